package scenarios_test

import (
	"fmt"
	"testing"

	"github.com/weir/weir/scenarios"
	"github.com/weir/weir/sim"
)

// predicted lists what the user's formulas say at every point.
func predicted(t *testing.T, s *scenarios.Scenario) []string {
	t.Helper()
	var lines []string
	for i := range s.Len() {
		p := point(t, s, i)
		for _, f := range p.Formulas {
			prediction, _ := f.Predict(p.Network.WithDefaults())
			for _, v := range prediction.Values {
				lines = append(lines, fmt.Sprint(i, " ", f.Name(), " ", v.Metric, " ", v.Value))
			}
		}
	}
	return lines
}

func TestExpressionFormulas(t *testing.T) {
	s := parse(t, web, "formulas.rate={metric: web.flow_rate, value: ${1500 / users} kb/s}",
		"formulas.base={metric: web.throughput, value: 1.5e6}")
	equal(t, predicted(t, s), []string{
		"0 mine web.active 20.3125", "0 rate web.flow_rate 60000", "0 base web.throughput 1.5e+06",
		"1 mine web.active 45.3125", "1 rate web.flow_rate 30000", "1 base web.throughput 1.5e+06",
	})
}

func TestFormulaRefusesAnotherNetwork(t *testing.T) {
	p := point(t, parse(t, web), 0)
	p.Network.Links[0].Rate *= 2
	if got, err := p.Formulas[0].Predict(p.Network); err == nil {
		t.Errorf("it predicts %v of a network that it does not describe", got.Values)
	}
}

func TestAgainst(t *testing.T) {
	s := parse(t, web, "formulas=", "users=[25, 50, 75]")
	for name, text := range map[string]string{
		"wide":        "users,web.flow_rate\n50,33500\n25,75500\n100,1\n",
		"spreadsheet": "My model\n\nUsers;Web.Flow_Rate (kb/s);Remarks\n25,0;75,5;x\n50;33,5;\n75;;none\n",
		"tidy":        "users,metric,value\n25,web.flow_rate,75.5 kb/s\n50.0000000001,web.flow_rate,33500\n",
		"results": "point,users,metric,unit,method,value,low,high,error,verdict\n" +
			"0,25,web.flow_rate,b/s,simulation,7,6,8,,\n0,25,web.flow_rate,b/s,model,75500,,,0.1,differs\n" +
			"1,50,web.flow_rate,b/s,model,33500,,,0.1,differs\n",
	} {
		t.Run(name, func(t *testing.T) {
			with, err := s.Against(write(t, t.TempDir(), "model.csv", text))
			if err != nil {
				t.Fatal(err)
			}
			want := []string{"0 model web.flow_rate 75500", "1 model web.flow_rate 33500"}
			equal(t, predicted(t, with), want)
			kept, err := scenarios.Parse("kept.yaml", with.Canonical(), with.Files())
			if err != nil {
				t.Fatal(err)
			}
			equal(t, predicted(t, kept), want)
		})
	}
}

func TestBadPredictions(t *testing.T) {
	s := parse(t, web)
	for text, want := range map[string]string{
		"user,web.active\n25,1\n":              `did you mean "users"?`,
		"users,web.activ\n25,1\n":              `did you mean "web.active"?`,
		"users,metric,value\n25,web.activ,1\n": `p.csv:2: there is no metric "web.activ"`,
		"users,value\n25,1\n":                  "the columns metric and value",
		"users,web.active\n26,1\n":             "no prediction matches any point, such as the one with users = 25",
		"web.active\n20\n45\n":                 "p.csv:3: web.active is 45 here and 20 on line 2",
		"users,web.active\n25,many\n":          `p.csv:2: column "web.active": "many" is no number`,
		"users,web.flow_rate (ms)\n25,1\n":     "is a time, not a rate",
	} {
		_, err := s.Against(write(t, t.TempDir(), "p.csv", text))
		refused(t, err, want)
	}
	_, err := s.Against("missing.csv")
	refused(t, err, "missing.csv: cannot read it")
}

func TestObjective(t *testing.T) {
	s := parse(t, web)
	for text, want := range map[string]scenarios.Objective{
		"web.flow_rate >= 100 kb/s": {Metric: "web.flow_rate", AtLeast: true, Value: 1e5},
		"t1.loss <= 1e-6":           {Metric: "t1.loss", Value: 1e-6},
		"T1.Congestion≤1%":          {Metric: "t1.congestion", Value: 0.01},
		"web.transfer_time < 2 min": {Metric: "web.transfer_time", Value: 120},
	} {
		got, err := s.Objective(text)
		equal(t, err, nil)
		equal(t, got, want)
	}
	for text, want := range map[string]string{
		"t1.loss = 1":          "write 'METRIC <= VALUE'",
		"t1.los <= 1":          `did you mean "t1.loss"?`,
		"t1.loss <= 5":         "never above 1",
		"web.flow_rate >= 100": "has no unit",
	} {
		_, err := s.Objective(text)
		refused(t, err, want)
	}
}

func TestTableOfPoints(t *testing.T) {
	table, err := scenarios.ReadTable(write(t, t.TempDir(), "points.csv", "Rate (Gb/s)\tUtilization\n0,4\t31,6%\n1,6\t0,3\n"))
	if err != nil {
		t.Fatal(err)
	}
	equal(t, table.Columns(), []string{"Rate", "Utilization"})
	rates, err := table.Numbers("rate", sim.BitsPerSecond)
	equal(t, err, nil)
	equal(t, rates, []float64{4e8, 1.6e9})
	shares, err := table.Numbers("utilization", sim.Number)
	equal(t, err, nil)
	equal(t, shares, []float64{0.316, 0.3})
	_, err = table.Numbers("utilisation", sim.Number)
	refused(t, err, "points.csv: ", `did you mean "Utilization"?`)
}

func TestPointWith(t *testing.T) {
	s := parse(t, web, "params={n: [1, 2], k: [10, 20], users: ${n * k}}")
	p, err := s.PointWith(1, "n", 5)
	equal(t, err, nil)
	equal(t, p.Values, []float64{5, 20, 100})
	prediction, err := p.Formulas[0].Predict(p.Network)
	equal(t, err, nil)
	equal(t, prediction.Values[0].Value, 95.3125)
	equal(t, s.Values(1), []float64{1, 20, 20})
	_, err = s.PointWith(1, "user", 5)
	refused(t, err, `did you mean "users"?`)
}

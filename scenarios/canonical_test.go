package scenarios_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/weir/weir/scenarios"
	"github.com/weir/weir/traffic"
)

// checkCanonical checks that the canonical text and the files are all that s is.
func checkCanonical(t *testing.T, s *scenarios.Scenario) {
	t.Helper()
	again, err := scenarios.Parse("canonical.yaml", s.Canonical(), s.Files())
	if err != nil {
		t.Fatalf("%v in\n%s", err, s.Canonical())
	}
	equal(t, string(again.Canonical()), string(s.Canonical()))
	equal(t, scenarios.Diff(s, again), nil)
	equal(t, again.Len(), s.Len())
	for _, i := range []int{0, s.Len() - 1} {
		got, want := point(t, again, i), point(t, s, i)
		equal(t, len(got.Formulas), len(want.Formulas))
		got.Formulas, want.Formulas = nil, nil
		got.Options, want.Options = got.Options.WithDefaults(), want.Options.WithDefaults()
		equal(t, got, want)
	}
}

func TestCanonicalLoadsToTheSamePoints(t *testing.T) {
	for _, b := range scenarios.Builtins() {
		checkCanonical(t, parse(t, b.Text))
	}
	checkCanonical(t, parse(t, everyKey))
	checkCanonical(t, parse(t, web, "users={from: 1, to: 9, step: 2}", "sources.web.idle=${users}min"))
	for _, name := range []string{`"<b>"`, `"=1+1"`, `"a: b # c"`, `'$(x) "y" \z'`, `"null"`, `"true"`, "007", "é", `"<<"`, `"“a”"`} {
		s := parse(t, edit("t1:", name+":"))
		checkCanonical(t, s)
		equal(t, point(t, s, 0).Network.Links[0].Name, strings.Trim(name, `"'`))
	}
}

func TestCanonicalSpellsOutTheRun(t *testing.T) {
	for override, want := range map[string]string{
		"run=":             "run:\n  seed: 1\n  precision: 0.02\n  confidence: 0.95\n  tolerance: 0.05\n  budget: 200000000\n",
		"run.duration=1 s": "run:\n  seed: 1\n  precision: 0.01\n  confidence: 0.95\n  tolerance: 0.05\n  duration: 1 s\n",
	} {
		text := string(parse(t, web, override).Canonical())
		equal(t, text[max(strings.LastIndex(text, "run:"), 0):], want)
	}
}

func TestDiff(t *testing.T) {
	other := parse(t, web, "users=[25, 60]", "links.t1.rate=2 Mb/s", "sources.web.peak=1 Mb/s", "formulas=")
	equal(t, scenarios.Diff(parse(t, web), other), []string{
		"params.users: was [25, 50], is [25, 60]",
		"links.t1.rate: was 1.5 Mb/s, is 2 Mb/s",
		"sources.web.peak: was not given, is 1 Mb/s",
		`formulas: was {mine: {metric: web.active, value: "${users - 4.6875}"}}, is not given`,
	})
	equal(t, scenarios.Diff(parse(t, web, "params={users: 1, a: 2}"), parse(t, web, "params={a: 2, users: 1}")),
		[]string{"params: the order was users, a, is a, users"})
}

func TestDataFilesTravelWithTheScenario(t *testing.T) {
	dir := t.TempDir()
	write(t, dir, "data/Log.csv", "url;size (kB)\na;1,5\nb;3\n")
	write(t, dir, "study/log.csv", "250\n500\n")
	path := write(t, dir, "study/web.yaml", edit(
		"pareto, mean: 200 kB, shape: 2.5", "empirical, file: ../data/Log.csv, column: size",
		"exponential, mean: 5 s", "empirical, file: log.csv, unit: ms"))
	s, err := scenarios.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	equal[traffic.Source](t, point(t, s, 0).Network.Sources[0].Traffic, traffic.OnOff{Count: 25,
		Idle: traffic.Empirical{Values: []float64{0.25, 0.5}}, Size: traffic.Empirical{Values: []float64{12e3, 24e3}}})
	equal(t, slices.Sorted(maps.Keys(s.Files())), []string{"2-log.csv", "log.csv"})
	checkCanonical(t, s)

	write(t, dir, "study/log.csv", "250\n501\n")
	changed, err := scenarios.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	equal(t, scenarios.Diff(s, changed), []string{"log.csv: its contents differ"})

	write(t, dir, "study/log.csv", "250\n-1\n")
	_, err = scenarios.Load(path)
	refused(t, err, "log.csv:2: -1 is negative")

	t.Chdir(dir + "/study")
	_, err = scenarios.Parse("kept.yaml", s.Canonical(), nil)
	refused(t, err, "log.csv: it is not among the scenario's data files")
}

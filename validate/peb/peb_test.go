package peb

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/weir/weir/internal/reference"
	"github.com/weir/weir/validate/internal/numeric"
)

func models() map[string]Model {
	return map[string]Model{"peb": PEB, "eb": EB, "wz": WZ, "mmkb": MMKB, "gem": GEM}
}

func solve(t *testing.T, m Model, s Switch, load float64) Result {
	t.Helper()
	r, err := m(s, load)
	if err != nil {
		t.Fatalf("%+v at load %g: %v", s, load, err)
	}
	return r
}

func near(t *testing.T, what any, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		t.Errorf("%v: got %.12g, want %.12g", what, got, want)
	}
}

func switchOf(row reference.Row) Switch {
	return Switch{row.Int("inputs"), row.Int("channels"), row.Int("buffer")}
}

// eachSwitch calls f with seeded switches of up to so many channels, and loads.
func eachSwitch(channels int, f func(s Switch, load float64)) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		k := 1 + r.IntN(channels)
		s := Switch{k + 1 + r.IntN(3*k), k, r.IntN(12)}
		f(s, s.MaxLoad()*(0.02+0.97*r.Float64()))
	}
}

func TestOpenLoopReference(t *testing.T) {
	for _, row := range reference.Table(t, "switch") {
		for name, model := range models() {
			if row[name] != "" {
				s, load := switchOf(row), row.Float("load")
				near(t, fmt.Sprint(name, s, load), solve(t, model, s, load).Loss, row.Float(name), 1e-7)
			}
		}
	}
}

func TestClosedLoopReference(t *testing.T) {
	for _, row := range reference.Table(t, "peb-tcp") {
		near(t, "RTT", HarmonicRTT(0.06, 0.18), row.Float("harmonic_rtt"), 1e-8)
		e, err := ClosedLoop(PEB, switchOf(row), Flows{row.Int("flows"), row.Float("harmonic_rtt"), row.Float("channel_rate") / 8320})
		if err != nil {
			t.Fatal(err)
		}
		near(t, row, e.Loss, row.Float("loss"), 1e-6)
		near(t, row, e.Utilization, row.Float("utilization"), 1e-6)
	}
}

func TestWithNoBufferPEBIsWZAndEBIsEngset(t *testing.T) {
	eachSwitch(60, func(s Switch, load float64) {
		s.Buffer = 0
		near(t, s, solve(t, WZ, s, load).Loss, solve(t, PEB, s, load).Loss, 1e-12)

		logTerm := func(i int) float64 {
			return numeric.LogChoose(float64(s.Inputs-1), float64(i)) - float64(i)*math.Log(s.MaxLoad()/load-1)
		}
		inverse := 0.0
		for i := range s.Channels + 1 {
			inverse += math.Exp(logTerm(i) - logTerm(s.Channels))
		}
		near(t, s, solve(t, EB, s, load).Loss, 1/inverse, 1e-10)
	})
}

func TestCarriedIsOfferedLessLost(t *testing.T) {
	eachSwitch(60, func(s Switch, load float64) {
		for _, model := range []Model{PEB, MMKB} {
			r := solve(t, model, s, load)
			near(t, s, r.Utilization, load*(1-r.Loss), 1e-10)
		}
	})
}

func TestLossRisesWithLoadAndFallsWithBuffer(t *testing.T) {
	eachSwitch(30, func(s Switch, load float64) {
		larger := Switch{s.Inputs, s.Channels, s.Buffer + 1}
		for _, model := range []Model{PEB, EB, WZ, MMKB} {
			loss := solve(t, model, s, load).Loss * (1 + 1e-12)
			if solve(t, model, s, load*0.9).Loss > loss || solve(t, model, larger, load).Loss > loss {
				t.Errorf("%+v at load %g: out of order", s, load)
			}
		}
		if solve(t, PEB, s, load).Loss > solve(t, EB, s, load).Loss*(1+1e-12) {
			t.Errorf("%+v at load %g: PEB exceeds EB", s, load)
		}
	})
}

func TestLimitsOfPEB(t *testing.T) {
	for name, model := range map[string]Model{"15": BinomialAsymptote, "16": Asymptote} {
		gap := math.Inf(1)
		for _, k := range []int{20, 200, 2000} {
			s := Switch{4 * k, k, 3}
			next := math.Abs(solve(t, model, s, 0.8).Loss/solve(t, PEB, s, 0.8).Loss - 1)
			if !(next < gap/5) {
				t.Errorf("(%s): the gap at %d channels is %g, after %g", name, k, next, gap)
			}
			gap = next
		}
		if gap > 1e-4 {
			t.Errorf("(%s) ends %g from PEB", name, gap)
		}
	}
	s := Switch{1e9, 8, 4}
	near(t, "many inputs", solve(t, PEB, s, 0.7).Loss, solve(t, MMKB, s, 0.7).Loss, 1e-6)
	near(t, "overload (19)", solve(t, PEB, Switch{80, 20, 1e6}, 1.5).Loss, 1.0/3, 1e-9)
	near(t, "M/M/1/10 at load 1", solve(t, MMKB, Switch{2, 1, 9}, 1).Loss, 1.0/11, 1e-12)
}

// denseGEM solves the whole chain of [GEM] as one linear system.
func denseGEM(s Switch, load float64) (float64, error) {
	k, spare, rate := s.Channels, s.Inputs-s.Channels, 1/(s.MaxLoad()/load-1)
	n := (k + 1) * (spare + 1)
	balance, discards := mat.NewDense(n, n, nil), mat.NewVecDense(n, nil)
	move := func(from, to int, rate float64) {
		if rate > 0 {
			balance.Set(to, from, rate)
			balance.Set(from, from, balance.At(from, from)-rate)
		}
	}
	for state := range n {
		i, j := state%(k+1), state/(k+1)
		birth := float64(s.Inputs-i-j) * rate
		move(state, state-1, float64(i))
		move(state, state-k-1, float64(j))
		if i < k {
			move(state, state+1, birth)
		} else {
			move(state, state+k+1, birth)
			discards.SetVec(state, birth)
		}
	}
	for state := range n {
		balance.Set(0, state, 1)
	}
	p := mat.NewVecDense(n, nil)
	p.SetVec(0, 1)
	err := p.SolveVec(balance, p)
	return mat.Dot(p, discards) / (load * float64(k)), err
}

func TestGEMSolvesItsChain(t *testing.T) {
	eachSwitch(5, func(s Switch, load float64) {
		s.Buffer = 0
		want, err := denseGEM(s, load)
		if err != nil {
			t.Fatal(err)
		}
		near(t, s, solve(t, GEM, s, load).Loss, want, 1e-7)
	})
}

func TestGEMTruncationIsNegligible(t *testing.T) {
	for _, s := range []Switch{{2000, 500, 0}, {600, 500, 0}, {3000, 10, 0}} {
		for _, load := range []float64{0.3, 0.8, 1, 1.19, 0.7 * s.MaxLoad(), 0.999 * s.MaxLoad()} {
			whole := gem{s, 1 / s.idle(load), 0, s.Inputs, make([]float64, s.Channels+1), make([]float64, s.Channels+1)}
			near(t, fmt.Sprint(s, load), solve(t, GEM, s, load).Loss, whole.meanDiscarding()/(load*float64(s.Channels)), 1e-10)
		}
	}
}

func TestExtremesGiveProbabilities(t *testing.T) {
	all := models()
	all["15"], all["16"] = BinomialAsymptote, Asymptote
	for _, s := range []Switch{
		{1, 1, 0}, {1, 9, 2}, {2, 1, 0}, {2, 1, math.MaxInt}, {1e6, 1, 0},
		{10001, 10000, 0}, {10001, 10000, 7}, {40000, 10000, 0}, {40000, 10000, 1e9},
	} {
		for _, load := range []float64{1e-100, 1e-9, 0.1, 1 - 1e-15, 1, s.MaxLoad() * (1 - 1e-15), s.MaxLoad()} {
			for name, model := range all {
				r, err := model(s, load)
				if err == nil && !(r.Loss >= 0 && r.Loss <= 1 && r.Utilization >= 0 && r.Utilization <= 1) {
					t.Errorf("%s of %+v at load %g: %+v", name, s, load, r)
				}
			}
		}
	}
	near(t, "ports that never idle", solve(t, GEM, Switch{8, 2, 0}, 4).Loss, 0.75, 1e-12)
	near(t, "a channel for each port", solve(t, PEB, Switch{4, 8, 2}, 0.3).Utilization, 0.3, 1e-12)
}

func TestBadInputIsRefused(t *testing.T) {
	for name, model := range models() {
		for s, load := range map[Switch]float64{
			{0, 1, 0}: 0.5, {2, 0, 0}: 0.5, {2, 1, -1}: 0.5, {2, 1, 0}: 2.1, {3, 1, 0}: 0, {4, 1, 0}: math.NaN(),
		} {
			if _, err := model(s, load); err == nil {
				t.Errorf("%s took %+v at load %g", name, s, load)
			}
		}
	}
	for _, f := range []Flows{{0, 0.1, 1e6}, {10, 0, 1e6}, {10, -1, -1}, {10, 0.1, math.Inf(1)}, {10, math.NaN(), 1}} {
		if _, err := ClosedLoop(PEB, Switch{2, 1, 2}, f); err == nil {
			t.Errorf("the closed loop took %+v", f)
		}
	}
}

func TestClosedLoopOverEachModel(t *testing.T) {
	eachSwitch(40, func(s Switch, share float64) {
		s.Buffer = 0
		f := Flows{Count: 100 * s.Channels, RTT: 0.1, PacketRate: 5e4 * (1 + 100*share)}
		for name, model := range models() {
			e, err := ClosedLoop(model, s, f)
			if err != nil {
				t.Fatal(name, s, err)
			}
			near(t, name, solve(t, model, s, e.Load).Loss, e.Loss, 1e-9)
			near(t, name, e.Window, math.Sqrt(1.5/e.Loss), 1e-12)
			near(t, name, float64(f.Count)*e.Window/f.RTT, e.Load*float64(s.Channels)*f.PacketRate, 1e-12)
		}
	})
}

func TestTheorem1(t *testing.T) {
	s := Switch{2, 1, 0}
	critical := math.Sqrt(1.5/solve(t, PEB, s, 2).Loss) / 2 // the μ at which P̃ is the loss with full inputs
	if e, err := ClosedLoop(PEB, s, Flows{1, 1, critical * 1.001}); err != nil || e.Load < 1.99 {
		t.Errorf("just inside the condition: %+v, %v", e, err)
	}
	if _, err := ClosedLoop(PEB, s, Flows{1, 1, critical * 0.999}); !errors.Is(err, ErrNoFixedPoint) {
		t.Errorf("just outside the condition: %v", err)
	}
	if _, err := ClosedLoop(WZ, Switch{2, 1, 10}, Flows{10, 0.1, 1e6}); !errors.Is(err, ErrNoFixedPoint) {
		t.Errorf("a model that never loses: %v", err)
	}
}

func BenchmarkModels(b *testing.B) {
	for _, name := range []string{"peb", "eb", "wz", "mmkb", "gem"} {
		for _, k := range []int{20, 10000} {
			s, model := Switch{4 * k, k, k / 4}, models()[name]
			if name == "gem" {
				s.Buffer = 0
			}
			run := func(label string, f func() error) {
				b.Run(fmt.Sprintf("%s/channels=%d/%s", name, k, label), func(b *testing.B) {
					for b.Loop() {
						if err := f(); err != nil {
							b.Fatal(err)
						}
					}
				})
			}
			for _, load := range []float64{0.95, 1.5} {
				run(fmt.Sprint("load=", load), func() error { _, err := model(s, load); return err })
			}
			run("tcp", func() error {
				_, err := ClosedLoop(model, Switch{4 * k, k, 0}, Flows{4000 * k, 0.109, 4e10 / 8320})
				return err
			})
		}
	}
}

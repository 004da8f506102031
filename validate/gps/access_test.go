package gps

import (
	"slices"
	"strings"
	"testing"
)

func mailAndWeb() Access {
	return Access{Line: Link{Capacity: 10}, PeakUp: 4, PeakDown: 3, Applications: []Application{
		{Visits: 1, Upload: true, Size: 5},
		{Visits: 0.25, Size: 8},
		{Visits: 0.5, Size: 2, Transfers: 4, Idle: 1.5},
	}}
}

// With exponential times the visits are a Markov chain, and Proposition 1 must
// balance the flow into and out of each state.
func TestProductFormBalancesTheChain(t *testing.T) {
	p := must(mailAndWeb().Solve())
	type state [4]int // uploads, bulk downloads, web downloads, idle web visits
	prob := func(x state) float64 { return must(p.Prob(x[:3], []int{0, 0, x[3]})) }
	down := func(x state) float64 { return min(3, 10/float64(x[1]+x[2])) }
	moves := []struct {
		by   state
		rate func(state) float64
	}{
		{state{1, 0, 0, 0}, func(state) float64 { return 1 }},
		{state{0, 1, 0, 0}, func(state) float64 { return 0.25 }},
		{state{0, 0, 1, 0}, func(state) float64 { return 0.5 }},
		{state{-1, 0, 0, 0}, func(x state) float64 { return min(4*float64(x[0]), 10) / 5 }},
		{state{0, -1, 0, 0}, func(x state) float64 { return float64(x[1]) * down(x) / 8 }},
		{state{0, 0, -1, 1}, func(x state) float64 { return float64(x[2]) * down(x) / 2 }},
		{state{0, 0, 1, -1}, func(x state) float64 { return float64(x[3]) / 1.5 * 0.75 }},
		{state{0, 0, 0, -1}, func(x state) float64 { return float64(x[3]) / 1.5 * 0.25 }},
	}
	for i := range 625 {
		x := state{i % 5, i / 5 % 5, i / 25 % 5, i / 125}
		in, out := 0.0, 0.0
		for _, m := range moves {
			from := x
			for j := range from {
				from[j] -= m.by[j]
			}
			if slices.Min(from[:]) >= 0 {
				in += prob(from) * m.rate(from)
			}
			out += prob(x) * m.rate(x)
		}
		near(t, "flow into a state", in, out, 1e-10)
	}
	near(t, "P(empty)", prob(state{}), p.Up.Prob(0)*p.Down.Prob(0)*0.049787068367863944, 1e-12)
	near(t, "idle visits", p.MeanIdle, 3, 1e-15)
	near(t, "web downloads", p.Classes[2].MeanActive(), p.Down.MeanActive()*4/6, 1e-15)
}

func TestAccessSaysWhatIsWrong(t *testing.T) {
	for want, spoil := range map[string]func(*Access){
		"upload: a load":           func(a *Access) { a.Applications[0].Visits = 2 },
		"download: peak":           func(a *Access) { a.PeakDown = -1 },
		"application 1: size":      func(a *Access) { a.Applications[1].Size = 0 },
		"application 2: transfers": func(a *Access) { a.Applications[2].Transfers = 0.5 },
	} {
		a := mailAndWeb()
		spoil(&a)
		if _, err := a.Solve(); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := must(mailAndWeb().Solve()).Prob([]int{1}, nil); err == nil {
		t.Error("too few counts were accepted")
	}
}

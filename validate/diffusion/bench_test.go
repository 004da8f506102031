package diffusion_test

import (
	"testing"

	"github.com/weir/weir/validate/diffusion"
)

func BenchmarkMillion(b *testing.B) {
	const n = 1e6
	s, o := tableScaling(), diffusion.OnOff{Sources: n, Ratio: 1}
	for _, c := range []struct {
		name  string
		solve func()
	}{
		{"onoff", func() { must(s.Node(n / 2).OnOff(o)).FlowRate() }},
		{"poisson", func() { must(s.Node(n).Poisson(n)).FlowRate() }},
		{"onoff-limit", func() { must(must(s.OnOff(0.5)).OnOffLaw(s.Node(n/2), o)) }},
		{"open-limit", func() { must(must(s.Open(3)).OpenLaw(s.Node(n), n)) }},
		{"scaled-chain", func() { must(s.Node(n).ScaledChain(n, diffusion.Peakedness(5, hyperOverlap(10)))) }},
		{"qbd-2", func() { must(s.Node(n).QBD(n, hyper(10))) }},
		{"qbd-100", func() { must(s.Node(n).QBD(n, coxian(100, 1))) }},
		{"phases-2", func() { must(must(s.Phases(5, hyper(10))).OpenLaw(s.Node(n), n)) }},
		{"phases-4", func() { must(s.Phases(5, coxian(4, 1))) }},
		{"phases-6", func() { must(s.Phases(5, coxian(6, 1))) }},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				c.solve()
			}
		})
	}
}

package validatetest_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/weir/weir/sim"
	"github.com/weir/weir/traffic"
	"github.com/weir/weir/validate"
	"github.com/weir/weir/validate/validatetest"
)

// recorder keeps the failures of a test instead of failing it.
type recorder struct {
	testing.TB
	failures string
}

func (r *recorder) Errorf(format string, args ...any) { r.failures += fmt.Sprintf(format, args...) }

func TestAgrees(t *testing.T) {
	// Processor sharing at load 1/2 has one transfer under way, on average.
	n := sim.Network{
		Links: []sim.Link{{Name: "l", Rate: 2}},
		Sources: []sim.Source{{Name: "s", Traffic: traffic.Renewal{
			Interarrival: traffic.Exponential{Mean: 1}, Size: traffic.Exponential{Mean: 1},
		}}},
	}
	for _, c := range []struct {
		metric sim.Metric
		value  float64
		err    error
		fails  string
	}{
		{"s.active", 1, nil, ""},
		{"s.active", 1.3, nil, "differs: mine gives s.active = 1.3"},
		{"s.active", math.NaN(), nil, "withheld"},
		{"s.active", 1, errors.New("too busy"), "does not apply: too busy"},
		{"l.loss", 0.1, nil, "gives none of the metrics"},
	} {
		r := &recorder{TB: t}
		f := validate.Func("mine", c.metric, func(sim.Network) (float64, error) { return c.value, c.err })
		validatetest.Agrees(r, f, n, sim.Options{Seed: 1}, 0.1)
		if !strings.Contains(r.failures, c.fails) || (r.failures == "") != (c.fails == "") {
			t.Errorf("%s = %g: got failures %q, want %q", c.metric, c.value, r.failures, c.fails)
		}
	}
}

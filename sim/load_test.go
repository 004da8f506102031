package sim

import (
	"testing"

	"github.com/weir/weir/traffic"
)

func TestBurstsCountTowardsTheLoadAsFarAsTheyAreCarried(t *testing.T) {
	second := traffic.Exponential{Mean: 1}
	for _, c := range []struct {
		name       string
		count      int
		peak, idle float64
		route      []string
		stable     bool
	}{
		{"most is discarded", 1, 50e6, 9, []string{"narrow"}, true},
		{"from upstream", 1, 4.5e6, 1e-9, []string{"wide", "narrow"}, false},
		{"from upstream, with room", 1, 3.5e6, 1e-9, []string{"wide", "narrow"}, true},
		{"seldom discarded", 1000, 9e3, 1, []string{"narrow"}, false},
	} {
		err := Network{
			Links: []Link{{Name: "wide", Rate: 100e6}, {Name: "narrow", Rate: 5e6}},
			Sources: []Source{
				{Name: "calls", Route: c.route, Peak: c.peak, Traffic: traffic.Bursts{Count: c.count, Busy: second, Idle: traffic.Exponential{Mean: c.idle}}},
				{Name: "files", Route: []string{"narrow"}, Traffic: traffic.Renewal{Interarrival: second, Size: traffic.Constant{Value: 1e6}}},
			},
		}.Validate()
		if (err == nil) != c.stable {
			t.Errorf("%s: %v", c.name, err)
		}
	}
}

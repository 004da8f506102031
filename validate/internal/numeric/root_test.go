package numeric

import (
	"math"
	"testing"
)

func TestRoot(t *testing.T) {
	for name, c := range map[string]struct {
		f     func(float64) float64
		want  float64
		calls int
	}{
		"smooth":    {func(x float64) float64 { return x*x - 2 }, math.Sqrt2, 20},
		"steep":     {func(x float64) float64 { return math.Pow(x, 200) - 1 }, 1, 100},
		"a jump":    {func(x float64) float64 { return math.Copysign(1, x-0.3) }, 0.3, 220},
		"tiny":      {func(x float64) float64 { return x - 1e-29 }, 1e-29, 20},
		"all above": {func(x float64) float64 { return x + 1 }, 0, 2},
		"all below": {func(x float64) float64 { return x - 9 }, 3, 2},
	} {
		calls := 0
		got := Root(0, 3, func(x float64) float64 { calls++; return c.f(x) })
		if math.Abs(got-c.want) > 1e-13*c.want || calls > c.calls {
			t.Errorf("%s: got %g in %d calls, want %g in %d", name, got, calls, c.want, c.calls)
		}
	}
}

package sim

import (
	"math"
	"testing"

	"github.com/weir/weir/traffic"
)

// runWorld returns one replication of n, advanced to the given time.
func runWorld(t testing.TB, n Network, seed uint64, until float64) *world {
	t.Helper()
	if err := n.Validate(); err != nil {
		t.Fatal(err)
	}
	w, err := newWorld(n, traffic.Seed{Run: seed})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := w.advance(until, math.MaxInt64); err != nil {
		t.Fatal(err)
	}
	return w
}

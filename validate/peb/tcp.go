package peb

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/weir/weir/validate/internal/numeric"
)

// MinWindow is the least window, in packets, at which three duplicate ACKs can
// reveal a loss. Below it TCP times out, and the square-root law (1) fails.
const MinWindow = 4

// ErrNoFixedPoint says that condition (32) of Theorem 1 fails.
var ErrNoFixedPoint = errors.New("the condition of Theorem 1 fails, so TCP and the switch have no fixed point")

// Flows is a population of greedy TCP flows.
type Flows struct {
	Count      int     // N
	RTT        float64 // the harmonic mean, in seconds
	PacketRate float64 // μ, the packets that one channel sends in a second
}

// Equilibrium is where TCP and a switch settle.
type Equilibrium struct {
	Result
	Load   float64 // offered per channel
	Window float64 // a flow's mean, √(1.5/P) packets; (1) needs [MinWindow] or more
}

// HarmonicRTT returns the harmonic mean of RTTs that are uniform from lo to
// hi, for 0 < lo ≤ hi.
func HarmonicRTT(lo, hi float64) float64 {
	if lo == hi {
		return lo
	}
	return (hi - lo) / math.Log1p((hi-lo)/lo)
}

// MaxWindow returns Mμ·RTT/N, the mean window at which the flows fill the
// inputs. The paper asks that it exceed [MinWindow].
func (f Flows) MaxWindow(s Switch) float64 {
	return float64(s.Inputs) * f.PacketRate * f.RTT / float64(f.Count)
}

// ClosedLoop returns the load at which the flows' rate N√(1.5/P)/RTT, (2), is
// the one that makes the model lose P. Theorem 1 says that there is just one if
// ports that never idle lose more than P̃ = 1.5(N/(Mμ·RTT))², and else none:
// the error is then [ErrNoFixedPoint].
//
// It searches on the load, where Algorithm 1 bisects P, so that a small loss
// comes out to as many digits as a large one.
func ClosedLoop(model Model, s Switch, f Flows) (Equilibrium, error) {
	saturated, err := model(s, s.MaxLoad())
	if err != nil {
		return Equilibrium{}, err
	}
	widest := f.MaxWindow(s)
	if !(f.Count > 0 && f.RTT > 0 && widest > 0 && widest < 1e50) {
		return Equilibrium{}, fmt.Errorf("it needs flows, an RTT and a packet rate that are finite and above 0, not %d, %g and %g",
			f.Count, f.RTT, f.PacketRate)
	}
	floor := 1.5 / (widest * widest)
	if saturated.Loss <= floor {
		return Equilibrium{}, fmt.Errorf("%w: with its inputs full the switch loses %.3g, and only a loss above %.3g holds the flows back",
			ErrNoFixedPoint, saturated.Loss, floor)
	}

	// In terms of the ports' activity p̂, (2) and (3) say that P·p̂² = P̃.
	logFloor := math.Log(floor)
	activity := math.Exp(numeric.Root(logFloor/2, 0, func(logActivity float64) float64 {
		r, e := model(s, s.MaxLoad()*math.Exp(logActivity))
		err = cmp.Or(err, e)
		return math.Log(max(r.Loss, tiny)) + 2*logActivity - logFloor
	}))
	if err != nil {
		return Equilibrium{}, err
	}
	load, loss := s.MaxLoad()*activity, min(floor/(activity*activity), 1)
	carried := load * (1 - loss)
	if carried > 1+1e-6 {
		return Equilibrium{}, fmt.Errorf("at its fixed point the flows would deliver %.4g times the capacity", carried)
	}
	return Equilibrium{Result{loss, min(carried, 1)}, load, widest * activity}, nil
}

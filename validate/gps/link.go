package gps

import (
	"cmp"
	"fmt"
	"math"
)

// slack keeps rounding from deciding a tie, such as three peaks of 0.1 on a
// link of 0.3.
const slack = 1e-12

// Link is a capacity that transfers share. It is congested while their peak
// rates add up to more than that.
type Link struct {
	Capacity   float64
	Efficiency float64 // the share of capacity delivered while congested; 0 means 1
}

func (l Link) congestedBy(demand float64) bool { return demand > l.Capacity*(1+slack) }

// places returns how many transfers with one peak rate fit without congestion.
func (l Link) places(peak float64) int { return int(min(l.Capacity*(1+slack)/peak, 1<<60)) }

// congestedRate returns what the link delivers while it is congested.
func (l Link) congestedRate() float64 { return cmp.Or(l.Efficiency, 1) * l.Capacity }

func (l Link) check() error {
	if !(l.Efficiency >= 0 && l.Efficiency <= 1) {
		return fmt.Errorf("efficiency is %g; give a share from 0 to 1", l.Efficiency)
	}
	return positive("capacity", l.Capacity)
}

// limit returns a peak rate, with +Inf for none.
func limit(peak float64) float64 { return cmp.Or(peak, math.Inf(1)) }

func positive(name string, x float64) error {
	if x > 0 && !math.IsInf(x, 1) {
		return nil
	}
	return fmt.Errorf("%s is %g; give a finite value above 0", name, x)
}

func nonNegative(name string, x float64) error {
	if x >= 0 && !math.IsInf(x, 1) {
		return nil
	}
	return fmt.Errorf("%s is %g; give a finite value of 0 or more", name, x)
}

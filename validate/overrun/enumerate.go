package overrun

import (
	"cmp"
	"math"
	"slices"
)

// maxTotals is the most totals that are listed for a group of several classes.
const maxTotals = 1 << 18

// atom is one value of a total rate.
type atom struct {
	total, prob float64
}

// split deals the laws into two groups with about as many totals each, and
// reports whether those are few enough to list.
func split(laws []binomial) (left, right []binomial, ok bool) {
	laws = slices.Clone(laws)
	slices.SortStableFunc(laws, func(a, b binomial) int { return cmp.Compare(len(b.probs), len(a.probs)) })
	var groups [2][]binomial
	totals := [2]int{1, 1}
	for _, law := range laws {
		i := 0
		if totals[1] < totals[0] {
			i = 1
		}
		groups[i] = append(groups[i], law)
		totals[i] *= len(law.probs)
		if len(groups[i]) > 1 && totals[i] > maxTotals {
			return nil, nil, false
		}
	}
	return groups[0], groups[1], true
}

// enumerate returns the sum in (3), E[exp(−tilt·(Λ − limit)); Λ > limit] under
// the tilted laws. As the left total rises, ever more right totals take Λ over
// the limit, so one sweep of both lists serves for all their pairs.
func enumerate(left, right []binomial, tilt, limit float64) Bracket {
	rights := atoms(right)
	next := len(rights) - 1
	least := rights[next].total // of the right totals taken so far
	taken := 0.0                // their probabilities, each times exp(−tilt·(total − least))
	sum := 0.0
	for _, a := range atoms(left) {
		for ; next >= 0 && a.total+rights[next].total > limit; next-- {
			r := rights[next]
			taken, least = taken*math.Exp(-tilt*(least-r.total))+r.prob, r.total
		}
		if taken > 0 {
			sum += a.prob * taken * math.Exp(-tilt*(a.total+least-limit))
		}
	}
	return Bracket{sum, sum, sum + lost(left) + lost(right)}
}

// atoms lists the totals of independent classes, in rising order.
func atoms(laws []binomial) []atom {
	list := []atom{{0, 1}}
	for _, law := range laws {
		next := make([]atom, 0, len(list)*len(law.probs))
		for _, a := range list {
			for i, p := range law.probs {
				next = append(next, atom{a.total + law.total(i), a.prob * p})
			}
		}
		list = next
	}
	slices.SortFunc(list, func(a, b atom) int { return cmp.Compare(a.total, b.total) })
	return list
}

func lost(laws []binomial) float64 {
	sum := 0.0
	for _, law := range laws {
		sum += law.lost()
	}
	return sum
}

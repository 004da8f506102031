package traffic

// Greedy is flows that never end.
type Greedy struct {
	Count int
}

// Flows implements [Source].
func (g Greedy) Flows() int { return g.Count }

// Validate implements [Source].
func (g Greedy) Validate() error { return checkCount(g.Count) }

package traffic

// Constant always takes one value.
type Constant struct {
	Value float64
}

// Rand implements [Dist].
func (c Constant) Rand(*Stream) float64 { return c.Value }

// Moments implements [Dist].
func (c Constant) Moments() (mean, scv float64) { return c.Value, 0 }

// Survival implements [Dist].
func (c Constant) Survival(x float64) float64 {
	if x < c.Value {
		return 1
	}
	return 0
}

// Validate implements [Dist].
func (c Constant) Validate() error { return atLeast("the value", c.Value, 0) }

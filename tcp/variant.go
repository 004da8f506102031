// Package tcp is TCP.
package tcp

// Variant is a way to recover from loss.
type Variant interface{ String() string }

// Variants returns every variant, each under the name that String gives.
func Variants() []Variant { return []Variant{Reno{}, NewReno{}, NewReno{Cautious: true}} }

// Reno is RFC 5681's fast recovery.
type Reno struct{}

func (Reno) String() string { return "reno" }

// NewReno is RFC 6582's fast recovery.
type NewReno struct{ Cautious bool }

func (n NewReno) String() string {
	if n.Cautious {
		return "newreno-opt1"
	}
	return "newreno"
}

// Growth is a window rule.
type Growth interface{}

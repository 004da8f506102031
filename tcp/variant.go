package tcp

// Variant is a way to recover from loss: [Reno] or [NewReno].
type Variant interface {
	// String returns its name in a scenario file.
	String() string
	// believes reports whether a third duplicate ACK means a new loss.
	believes(w *window) bool
	// recovers takes an ACK, during fast recovery, that has just advanced the
	// window by so many segments. It reports whether recovery is over; if not,
	// the next segment is taken to be lost too.
	recovers(w *window, acked int64) bool
}

// Variants returns every variant.
func Variants() []Variant { return []Variant{Reno{}, NewReno{}, NewReno{Cautious: true}} }

// window is the part of a sender that loss recovery may see. Sequence numbers
// and windows count segments.
type window struct {
	una  int64 // SND.UNA, the first that is not acknowledged
	nxt  int64 // SND.NXT, the next to send; a timeout moves it back
	high int64 // the first that was never sent

	cwnd float64
	// inflation is what fast recovery adds to cwnd for segments that have left
	// the network. It is kept apart so that pacing and growth do not see it.
	inflation int64
	ssthresh  float64
	recover   int64 // the highest sent when the last loss was found
}

// flightSize is the data that was sent and is not cumulatively acknowledged.
func (w *window) flightSize() float64 { return float64(w.high - w.una) }

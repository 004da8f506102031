package traffic

import (
	"crypto/sha256"
	"encoding/binary"
	"math/rand/v2"

	pcg "golang.org/x/exp/rand" //nolint:staticcheck // Deprecated, so frozen: a seed's draws never change.
)

// Seed identifies the randomness of one replication.
type Seed struct {
	Run         uint64
	Replication int
}

// Stream returns the draws of the random quantity with the given name. They
// depend on the seed and that name alone, not on which other streams exist.
func (s Seed) Stream(name string) *Stream {
	key := binary.BigEndian.AppendUint64(nil, s.Run)
	key = binary.BigEndian.AppendUint64(key, uint64(s.Replication))
	hash := sha256.Sum256(append(key, name...))

	stream := new(Stream)
	// PCGSource.Seed would fill both halves of the state with one word.
	_ = stream.source.UnmarshalBinary(hash[:16]) // fails only on fewer bytes
	stream.Rand = *rand.New(&stream.source)
	return stream
}

// Stream is a sequence of random draws. It is a [rand.Source], as gonum takes.
// It must not be copied, or shared between goroutines.
type Stream struct {
	rand.Rand
	source pcg.PCGSource
}

// Float64 returns a uniform draw from [0, 1).
func (s *Stream) Float64() float64 {
	return float64(s.source.Uint64()>>11) * 0x1p-53
}

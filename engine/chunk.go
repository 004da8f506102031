package engine

// chunkLen makes a chunk of one-word items fill four cache lines.
const chunkLen = 15

// chunk is a stretch of a [Line].
type chunk[T any] struct {
	next, prev *chunk[T]
	items      [chunkLen]timed[T]
}

type timed[T any] struct {
	at   Time
	item T
}

// pool holds the spare chunks of a scheduler's lines of one type. Were each
// line to keep its own, memory would follow the sum of their greatest lengths,
// which for TCP flows is several times what is ever in flight at once.
type pool[T any] struct {
	scheduler *Scheduler
	spare     *chunk[T]
}

func poolOf[T any](s *Scheduler) *pool[T] {
	for _, p := range s.pools {
		if p, ok := p.(*pool[T]); ok {
			return p
		}
	}
	p := &pool[T]{scheduler: s}
	s.pools = append(s.pools, p)
	return p
}

// take returns the chunk that was given last, which is likely to be in the cache.
func (p *pool[T]) take() *chunk[T] {
	c := p.spare
	if c == nil {
		return new(chunk[T])
	}
	p.spare = c.next
	return c
}

func (p *pool[T]) give(c *chunk[T]) { c.next, p.spare = p.spare, c }

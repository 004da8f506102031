package engine

import "unsafe"

// Prefetcher is a [Handler], or the [Sink] of a line, that can load its state
// into the cache. With very many timers each event would start by waiting for
// memory; asking for a batch just ahead of its events makes those waits overlap.
type Prefetcher interface {
	// Prefetch changes nothing. It returns any sum of what it has read, or the
	// compiler would leave the reads out.
	Prefetch() byte
}

// Touch reads a byte from each cache line of *p, for a [Prefetcher].
func Touch[T any](p *T) (sum byte) {
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(p)), unsafe.Sizeof(*p))
	for i := 0; i < len(bytes); i += 64 {
		sum += bytes[i]
	}
	return sum
}

func (s *Scheduler) prefetch(batch []entry) {
	for _, e := range batch {
		if p, ok := e.timer.Handler.(Prefetcher); ok {
			s.touched += p.Prefetch()
		}
	}
}

// Prefetch loads both ends of the line, and the sink.
func (l *lineHead[T]) Prefetch() byte {
	sum := byte(l.head.items[l.first].at + l.head.items[min(l.first+1, chunkLen-1)].at + l.tail.items[min(l.next, chunkLen-1)].at)
	if p, ok := l.sink.(Prefetcher); ok {
		sum += p.Prefetch()
	}
	return sum
}

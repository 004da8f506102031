package engine

import "fmt"

// Sink takes what comes out of a [Line].
type Sink[T any] interface {
	Receive(T)
}

// Line is a delay line. Items wait in a ring, and only the first has a timer,
// so the scheduler's work does not grow with what is in flight.
type Line[T any] struct {
	timer     Timer
	ring      Ring[timed[T]]
	last      Time // of the item at the back
	scheduler *Scheduler
	sink      Sink[T]
}

type timed[T any] struct {
	at   Time
	item T
}

// maxLine stops a queue that grows without end before it exhausts the machine.
const maxLine = 1 << 25

// Init readies an empty line that delivers to sink.
func (l *Line[T]) Init(s *Scheduler, sink Sink[T]) {
	*l = Line[T]{timer: Timer{Handler: (*lineHead[T])(l)}, scheduler: s, sink: sink}
}

// Len returns the number of items in flight.
func (l *Line[T]) Len() int { return l.ring.Len() }

// Push has item delivered at the given time. That takes constant time, plus a
// step for each item that it overtakes.
func (l *Line[T]) Push(at Time, item T) {
	r := &l.ring
	if r.full() && !l.grow() {
		return
	}
	i := r.tail
	r.tail++
	if at >= l.last {
		l.last = at
	} else {
		for ; i != r.head && r.at(i-1).at > at; i-- {
			*r.at(i) = *r.at(i - 1)
		}
	}
	*r.at(i) = timed[T]{at, item}
	if i == r.head {
		l.scheduler.Set(&l.timer, at)
	}
}

func (l *Line[T]) grow() bool {
	if l.Len() >= maxLine {
		l.scheduler.Fail(fmt.Errorf("more than %d items wait in one line, which may be growing without end", maxLine))
		return false
	}
	l.ring.grow()
	return true
}

// Clear discards everything in flight.
func (l *Line[T]) Clear() {
	l.ring.head, l.last = l.ring.tail, 0
	l.scheduler.Stop(&l.timer)
}

type lineHead[T any] Line[T]

func (l *lineHead[T]) Fire() {
	first := l.ring.Pop()
	if l.ring.Len() > 0 {
		l.scheduler.Set(&l.timer, l.ring.Front().at)
	}
	l.sink.Receive(first.item)
}

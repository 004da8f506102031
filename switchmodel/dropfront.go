package switchmodel

import "github.com/weir/weir/engine"

// DropFront makes room for a packet by discarding the one that has waited
// longest, so that its sender hears of the loss sooner.
type DropFront struct{}

// Validate implements [Discipline].
func (DropFront) Validate() error { return nil }

func (DropFront) rule(TrunkSpec) rule { return rule{fromFront: true} }

type heldPacket[T any] struct {
	packet  Packet[T]
	arrived engine.Time
}

// hold queues a packet whose departure cannot be known yet.
func (t *Trunk[T]) hold(p Packet[T]) {
	now := t.scheduler.Now()
	t.held.Push(heldPacket[T]{p, now})
	t.release()
	if t.Waiting() > t.size && t.held.Len() > 0 {
		oldest := t.held.Pop()
		t.counts.Queued += float64(now - oldest.arrived)
		t.discard(oldest.packet)
	}
}

// release starts held packets on the channels that are free.
func (t *Trunk[T]) release() {
	for t.held.Len() > 0 && t.channels.first.free <= t.scheduler.Now() {
		first := t.held.Pop()
		t.send(first.packet, first.arrived)
	}
	if t.held.Len() > 0 && !t.next.Pending() {
		t.scheduler.Set(&t.next, t.channels.first.free)
	}
}

type release[T any] Trunk[T]

func (r *release[T]) Fire() { (*Trunk[T])(r).release() }

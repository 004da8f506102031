package switchmodel

import "github.com/weir/weir/engine"

// input is the link from an edge router to a trunk: one channel at the trunk's
// rate, with an endless queue.
type input[T any] struct {
	line    engine.Line[Packet[T]]
	channel Channel
}

// Enter offers a packet now to one of the inputs, counted round and round from
// 0, or to the trunk itself if it has none.
func (t *Trunk[T]) Enter(index int, p Packet[T]) {
	if len(t.inputs) == 0 {
		t.Receive(p)
		return
	}
	in := &t.inputs[uint32(index)%uint32(len(t.inputs))]
	firstBit, arrival := in.channel.Send(t.scheduler.Now(), p.Bits*t.ticksPerBit)
	if t.forwarding == CutThrough {
		arrival = firstBit
	}
	in.line.Push(arrival, p)
}

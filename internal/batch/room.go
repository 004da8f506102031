package batch

import (
	"context"

	"golang.org/x/sync/semaphore"

	"github.com/weir/weir/sim"
)

// roomBytes is the memory that simulations side by side may take together.
const roomBytes = 16 << 30

// Room runs simulations, each once there is memory for it.
type Room struct{ bytes *semaphore.Weighted }

// NewRoom returns an empty room.
func NewRoom() Room { return Room{semaphore.NewWeighted(roomBytes)} }

// Simulate is the [Simulator] that computes.
func (r Room) Simulate(ctx context.Context, j Job) (*sim.Result, error) {
	leave, err := r.enter(ctx, j)
	if err != nil {
		return nil, err
	}
	defer leave()
	return sim.Run(ctx, j.Network, j.Options)
}

// Replicate computes one replication of a job.
func (r Room) Replicate(ctx context.Context, j Job, index int) (sim.Replication, error) {
	one := j
	one.Options.Replications = 1
	leave, err := r.enter(ctx, one)
	if err != nil {
		return sim.Replication{}, err
	}
	defer leave()
	return sim.RunReplication(ctx, j.Network, j.Options, index)
}

func (r Room) enter(ctx context.Context, j Job) (leave func(), err error) {
	need := int64(roomBytes)
	if bytes := j.Options.Memory(j.Network); bytes < roomBytes {
		need = int64(bytes)
	}
	return func() { r.bytes.Release(need) }, r.bytes.Acquire(ctx, need)
}

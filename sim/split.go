package sim

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/weir/weir/sim/internal/estimate"
)

// Splittable reports whether a run can be made one replication at a time, by
// [RunReplication] and [Combine]. It can if Replications, Warmup and Duration
// are all given, since no replication then waits on what another finds.
func (o Options) Splittable() bool { return o.lengthGiven() && o.Warmup != 0 }

// Replication is what one replication of a split run measured. It goes through
// JSON without loss.
type Replication struct {
	record record
}

// MarshalJSON implements [json.Marshaler].
func (p Replication) MarshalJSON() ([]byte, error) { return json.Marshal(p.record) }

// UnmarshalJSON implements [json.Unmarshaler].
func (p *Replication) UnmarshalJSON(data []byte) error {
	p.record = record{}
	return json.Unmarshal(data, &p.record)
}

func newSplitRun(n Network, o Options) (*run, error) {
	if !o.Splittable() {
		return nil, errors.New("only a run whose replications, warmup and duration are all given can be split")
	}
	return newRun(n, o)
}

// RunReplication runs the replication with the given index, counted from 0, of
// a run that is [Options.Splittable]. If ctx ends first, it returns ctx's error.
func RunReplication(ctx context.Context, n Network, o Options, index int) (Replication, error) {
	r, err := newSplitRun(n, o)
	if err != nil {
		return Replication{}, err
	}
	if index < 0 || index >= o.Replications {
		return Replication{}, fmt.Errorf("there is no replication %d: they are numbered from 0 to %d", index, o.Replications-1)
	}
	s := r.schedule(r.Warmup, r.Replications)
	r.crew.expect((s.warmup + r.Duration) * r.scale.eventRate)
	rec, err := r.replication(ctx, index, s)
	if err != nil {
		return Replication{}, err
	}
	if rec.Cut && ctx.Err() != nil {
		return Replication{}, ctx.Err()
	}
	r.crew.finish()
	return Replication{*rec}, nil
}

// Combine returns exactly what [Run] would, from all the replications of the
// run in any order.
func Combine(n Network, o Options, replications []Replication) (*Result, error) {
	r, err := newSplitRun(n, o)
	if err != nil {
		return nil, err
	}
	records := make([]*record, o.Replications)
	for _, p := range replications {
		i := p.record.Index
		if !r.owns(p.record) {
			return nil, fmt.Errorf("replication %d is not of this run", i)
		}
		if records[i] != nil {
			return nil, fmt.Errorf("replication %d is given twice", i)
		}
		records[i] = &p.record
	}
	if i := slices.Index(records, nil); i >= 0 {
		return nil, fmt.Errorf("replication %d is missing", i)
	}
	out := &outcome{stop: LengthFixed}
	out.collect(records, false)
	r.assess(out)
	return r.result(out), nil
}

// owns reports whether a record has the shape that this run would give it.
func (r *run) owns(rec record) bool {
	empty := func(cells []estimate.Ratio) bool { return len(cells) == 0 }
	return rec.Index >= 0 && rec.Index < r.Replications && (rec.Cut || rec.Duration == r.Duration) &&
		len(rec.Cells) == len(r.traits) && !slices.ContainsFunc(rec.Cells, empty)
}

package sim

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func splitRun(t *testing.T, n Network, o Options) (parts []Replication) {
	t.Helper()
	for i := range o.Replications {
		p, err := RunReplication(t.Context(), n, o, i)
		if err != nil {
			t.Fatal(err)
		}
		parts = append(parts, throughJSON(t, p))
	}
	return parts
}

func TestASplitRunCombinesToTheWhole(t *testing.T) {
	for _, n := range []Network{sharedLink(0.7), mixedNetwork(PacketLevel), dumbbell(3, 10, false), greedyFluid()} {
		for _, o := range []Options{
			{Seed: 7, Replications: 1, Warmup: 0.1, Duration: 6.3},
			{Seed: 8, Replications: 3, Warmup: NoWarmup, Duration: 7},
			{Seed: 9, Replications: 9, Warmup: 1, Duration: 100, Budget: 1000},
		} {
			parts := splitRun(t, n, o)
			slices.Reverse(parts)
			got, err := Combine(n, o, parts)
			if err != nil {
				t.Fatal(err)
			}
			if diff := cmp.Diff(mustRun(t, n, o), got); diff != "" {
				t.Errorf("%+v:\n%s", o, diff)
			}
		}
	}
}

func TestCombineRefusesAnIncompleteOrForeignSet(t *testing.T) {
	n, o := sharedLink(0.5), Options{Replications: 2, Warmup: 1, Duration: 10}
	parts := splitRun(t, n, o)
	longer := o
	longer.Duration++
	for name, set := range map[string][]Replication{
		"missing": parts[:1], "twice": {parts[0], parts[0], parts[1]}, "empty": {{}, parts[1]},
		"other network": splitRun(t, talkers(5), o), "other duration": splitRun(t, n, longer),
	} {
		if _, err := Combine(n, o, set); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func TestRunReplicationGivesAllOrNothing(t *testing.T) {
	n, o := sharedLink(0.5), Options{Replications: 2, Warmup: 1, Duration: 10}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := RunReplication(ctx, n, o, 0); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: got %v", err)
	}
	if _, err := RunReplication(t.Context(), n, o, 2); err == nil {
		t.Error("an index out of range: no error")
	}
	o.Duration = 0
	if _, err := RunReplication(t.Context(), n, o, 0); err == nil {
		t.Error("a free duration: no error")
	}
}

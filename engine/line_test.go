package engine

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

type recorder struct {
	s   *Scheduler
	got []timed[int]
}

func (r *recorder) Receive(item int) { r.got = append(r.got, timed[int]{r.s.Now(), item}) }

func TestLineDeliversInOrderOfTimeWithOneTimer(t *testing.T) {
	r, s := rand.New(rand.NewPCG(4, 4)), New(1)
	sink := recorder{s: s}
	var line Line[int]
	line.Init(s, &sink)
	var want []timed[int]
	for i := range 3000 {
		if _, err := s.Run(Time(i), 1000); err != nil {
			t.Fatal(err)
		}
		at := Time(i + 1 + i%500/4 + r.IntN(8)) // some overtake, now and then all
		line.Push(at, i)
		want = append(want, timed[int]{at, i})
		if s.Pending() != 1 {
			t.Fatalf("%d timers for %d items", s.Pending(), line.Len())
		}
	}
	runAll(t, s)
	slices.SortStableFunc(want, func(a, b timed[int]) int { return cmp.Compare(a.at, b.at) })
	if !slices.Equal(sink.got, want) {
		t.Errorf("delivered %v, want %v", sink.got, want)
	}
}

func TestClearedLineDeliversOnlyWhatComesAfter(t *testing.T) {
	s := New(1)
	sink := recorder{s: s}
	var line Line[int]
	line.Init(s, &sink)
	line.Push(5, 1)
	line.Push(50, 2)
	line.Clear()
	line.Push(9, 3)
	runAll(t, s)
	if want := []timed[int]{{9, 3}}; !slices.Equal(sink.got, want) {
		t.Errorf("delivered %v, want %v", sink.got, want)
	}
}

package engine

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

type handlerFunc func()

func (f handlerFunc) Fire() { f() }

func runAll(t testing.TB, s *Scheduler) {
	t.Helper()
	if _, err := s.Run(Never, math.MaxInt64); err != nil {
		t.Fatal(err)
	}
}

func TestTiesFireInOrderOfScheduling(t *testing.T) {
	s := New(1)
	var fired []int
	timers := make([]Timer, 500)
	order := rand.New(rand.NewPCG(1, 1)).Perm(len(timers))
	for _, i := range order {
		timers[i].Handler = handlerFunc(func() { fired = append(fired, i) })
		s.Set(&timers[i], 7)
	}
	runAll(t, s)
	if !slices.Equal(fired, order) {
		t.Errorf("fired %v, want %v", fired, order)
	}
}

func TestThePastIsRefused(t *testing.T) {
	s := New(1000)
	late := Timer{Handler: handlerFunc(func() { t.Error("an event fired in the past") })}
	s.Set(&Timer{Handler: handlerFunc(func() { s.Set(&late, 4) })}, 5)
	_, err := s.Run(100, 100)
	if err == nil || !strings.Contains(err.Error(), "0.004 s") {
		t.Errorf("got error %v, want one that names the time", err)
	}
}

func TestRunStopsAtItsTimeOrItsLimit(t *testing.T) {
	s := New(1)
	var tick Timer
	tick.Handler = handlerFunc(func() { s.Set(&tick, s.Now()+10) })
	s.Set(&tick, 10)
	for _, c := range []struct {
		until   Time
		limit   int64
		reached bool
		now     Time
		events  int64
	}{{30, 100, true, 30, 3}, {35, 100, true, 35, 3}, {1000, 2, false, 50, 5}, {60, 1, true, 60, 6}} {
		reached, err := s.Run(c.until, c.limit)
		if err != nil || reached != c.reached || s.Now() != c.now || s.Events() != c.events {
			t.Errorf("%+v: reached %v at %d after %d events, error %v", c, reached, s.Now(), s.Events(), err)
		}
	}
}

// TestAgainstASortedList sets, moves and stops timers at a pace that keeps
// changing, so that they pass through every tier and every rebuild.
func TestAgainstASortedList(t *testing.T) {
	type due struct {
		at    Time
		order int
	}
	for _, size := range []int{3, 300, 2500} {
		r := rand.New(rand.NewPCG(uint64(size), 2))
		s := New(1)
		timers, want := make([]Timer, size), make([]due, size)
		sets, usedWheel := 0, false
		set := func(i int) {
			scale := math.Pow(100, float64(s.Events()/11000%3+int64(r.IntN(10)/9)))
			sets++
			want[i] = due{s.Now() + Time(r.ExpFloat64()*scale*float64(size)/10), sets}
			s.Set(&timers[i], want[i].at)
		}
		for i := range timers {
			timers[i].Handler = handlerFunc(func() {
				for j, other := range want {
					if other.order > 0 && (other.at < want[i].at || other.at == want[i].at && other.order < want[i].order) {
						t.Fatalf("%d timers: %d fired at %+v before %d at %+v", size, i, want[i], j, other)
					}
				}
				if want[i].order == 0 || want[i].at != s.Now() {
					t.Fatalf("%d timers: %d fired at %d, want %+v", size, i, s.Now(), want[i])
				}
				want[i], usedWheel = due{}, usedWheel || s.wheel.count > 0
				if j := r.IntN(size); r.IntN(4) == 0 {
					s.Stop(&timers[j])
					want[j] = due{}
				}
				set(r.IntN(size))
				if r.IntN(8) > 0 {
					set(i)
				}
			})
			set(i)
		}
		if reached, err := s.Run(Never, 50_000); reached || err != nil {
			t.Fatalf("%d timers: ran dry (%v) or failed (%v)", size, reached, err)
		}
		pending := len(slices.DeleteFunc(want, func(d due) bool { return d.order == 0 }))
		if s.Pending() != pending || usedWheel != (size > fewTimers) {
			t.Errorf("%d timers: %d pending, want %d; used the wheel: %v", size, s.Pending(), pending, usedWheel)
		}
	}
}

func TestDeadlineExpiresOnlyWhenDue(t *testing.T) {
	s := New(1)
	var d Deadline
	var expired []Time
	d.Init(s, handlerFunc(func() { expired = append(expired, s.Now()) }))
	for at, step := range map[Time]func(){
		0:   func() { d.Set(10) },
		5:   func() { d.Set(20) }, // put off
		30:  func() { d.Set(90) },
		35:  func() { d.Set(40) }, // brought forward
		100: func() { d.Set(110) },
		105: d.Stop,
	} {
		s.Set(&Timer{Handler: handlerFunc(step)}, at)
	}
	runAll(t, s)
	if want := []Time{20, 40}; !slices.Equal(expired, want) || d.Running() {
		t.Errorf("expired at %v, want %v; still running: %v", expired, want, d.Running())
	}
}

func TestClockHoldsYearsToTheTick(t *testing.T) {
	s := New(1e9)
	const year = 365.25 * 86400
	if _, err := s.Run(s.Ticks(50*year), 1); err != nil {
		t.Fatal(err)
	}
	if got := s.After(200e-9) - s.Now(); got != 200 {
		t.Errorf("200 ns after 50 years is %d ticks", got)
	}
	if got := s.Ticks(math.Inf(1)); got != Never {
		t.Errorf("an endless time is %d ticks, want Never", got)
	}
}

// holder is the classic hold model: each event schedules itself again.
type holder struct {
	timer Timer
	s     *Scheduler
	r     *rand.PCG
}

func (h *holder) Fire() { h.s.Set(&h.timer, h.s.Now()+Time(h.r.Uint64()>>34)) }

func holdModel(t testing.TB, timers int) *Scheduler {
	s, r := New(1), rand.NewPCG(1, 3)
	holders := make([]holder, timers)
	for i := range holders {
		holders[i] = holder{Timer{Handler: &holders[i]}, s, r}
		holders[i].Fire()
	}
	if _, err := s.Run(Never, int64(40*timers)); err != nil {
		t.Fatal(err)
	}
	return s
}

func TestEventsDoNotAllocate(t *testing.T) {
	for _, timers := range []int{50, 1000} {
		s := holdModel(t, timers)
		if allocs := testing.AllocsPerRun(100, func() { _, _ = s.Run(Never, 1000) }); allocs > 0 {
			t.Errorf("%d timers: %g allocations in a thousand events", timers, allocs)
		}
	}
}

func BenchmarkHold(b *testing.B) {
	for _, timers := range []int{10, 100, 10_000, 100_000} {
		s := holdModel(b, timers)
		b.Run(fmt.Sprint("timers=", timers), func(b *testing.B) {
			b.ReportAllocs()
			if _, err := s.Run(Never, int64(b.N)); err != nil {
				b.Fatal(err)
			}
		})
	}
}

package sim

import "math"

// transferLog times the transfers of one source.
type transferLog struct {
	running   []started // by flow
	completed int64
	time      float64 // of those completed
	bits      float64
}

type started struct {
	at, bits float64
}

func (l *transferLog) start(flow int, now, bits float64) {
	for flow >= len(l.running) {
		l.running = append(l.running, started{})
	}
	l.running[flow] = started{now, bits}
}

// finish returns the transfer's size and how long it took.
func (l *transferLog) finish(flow int, now float64) (bits, time float64) {
	t := l.running[flow]
	l.completed++
	l.time += now - t.at
	l.bits += t.bits
	return t.bits, now - t.at
}

// report takes the length of the log's unit of time, and the source's solo rate.
func (l *transferLog) report(s *sheet, name string, unit, solo float64) {
	s.transfers += l.completed
	s.put(TransferTime, name, l.time*unit, float64(l.completed))
	s.put(Slowdown, name, l.time*unit, l.bits/solo)
}

// activity is the time that a source has spent with each number of flows active.
type activity []float64

func (a *activity) spend(active int, seconds float64) {
	for active >= len(*a) {
		*a = append(*a, 0)
	}
	(*a)[active] += seconds
}

// report returns the integral of the number active, and the time with any active.
func (a activity) report(s *sheet, name string) (area, busy float64) {
	law := histogram{}
	for n, seconds := range a {
		if seconds > 0 && n > 0 {
			area += float64(n) * seconds
			busy += seconds
		}
		if seconds > 0 && s.laws != nil {
			law[n] = ratio{float64(n) * seconds, seconds}
		}
	}
	s.put(Active, name, area, s.time)
	s.putLaw(Active, name, law)
	return area, busy
}

// rateLog is the time that one transfer of a source has spent at each rate.
type rateLog struct {
	objective float64
	bins      []ratio // by falling rate
	below     float64
}

// rateBin numbers rates downwards from top, in steps of about 1%.
func rateBin(rate, top float64) int {
	const perOctave, octaves = 6, 40 // 2^6 steps
	steps := (int64(math.Float64bits(top)) - int64(math.Float64bits(rate))) >> (52 - perOctave)
	return int(min(max(steps, 0), octaves<<perOctave))
}

func (l *rateLog) spend(bin int, rate, seconds float64) {
	for bin >= len(l.bins) {
		l.bins = append(l.bins, ratio{})
	}
	l.bins[bin].num += rate * seconds
	l.bins[bin].den += seconds
	if rate < l.objective*(1-1e-12) { // a share that meets it exactly may round either way
		l.below += seconds
	}
}

func (l *rateLog) report(s *sheet, name string) {
	law, total := histogram{}, ratio{}
	for i, bin := range l.bins {
		total.num += bin.num
		total.den += bin.den
		if bin.den > 0 && s.laws != nil {
			law[-i] = bin
		}
	}
	s.put(FlowRate, name, total.num, total.den)
	s.put(Below, name, l.below, total.den)
	s.putLaw(FlowRate, name, law)
}

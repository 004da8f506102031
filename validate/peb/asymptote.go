package peb

import (
	"fmt"
	"math"

	"github.com/weir/weir/validate/internal/numeric"
)

// BinomialAsymptote is (15), the limit of [PEB] as M and K grow with α = K/M
// and the activity p̂ fixed. It needs p̂ < α < 1: a load below 1, and M > K.
//
//	P ~ (1−α)^(B+1) α^(−B) · C(M,K) · p̂^(K+B) (1−p̂)^(M−K−B−1)
func BinomialAsymptote(s Switch, load float64) (Result, error) {
	return s.asymptote(load, func(m, k, p float64) float64 {
		return numeric.LogChoose(m, k) + k*math.Log(p) + (m-k)*math.Log1p(-p)
	})
}

// Asymptote is (16): [BinomialAsymptote] with Stirling's formula, where D is
// the Kullback-Leibler divergence of a coin of bias α from one of bias p̂.
//
//	P ~ √((1−α)/(2παM)) · (p̂(1−α)/(α(1−p̂)))^B · exp(−M·D) / (1−p̂)
func Asymptote(s Switch, load float64) (Result, error) {
	return s.asymptote(load, func(m, k, p float64) float64 {
		alpha := k / m
		divergence := alpha*math.Log(alpha/p) + (1-alpha)*(math.Log1p(-alpha)-math.Log1p(-p))
		return -m*divergence - math.Log(2*math.Pi*m*alpha*(1-alpha))/2
	})
}

// Headroom returns the standard deviations by which the channels exceed the
// mean number of busy ports. The asymptotes need it to be large.
func (s Switch) Headroom(load float64) float64 {
	m, p := float64(s.Inputs), s.activity(load)
	return (float64(s.Channels) - m*p) / math.Sqrt(m*p*(1-p))
}

// asymptote takes the logarithm of the chance that just k of m ports are busy.
func (s Switch) asymptote(load float64, logFull func(m, k, p float64) float64) (Result, error) {
	if err := s.check(load); err != nil {
		return Result{}, err
	}
	switch {
	case s.lossless():
		return Result{}, fmt.Errorf("it needs more inputs than channels, not %d for %d", s.Inputs, s.Channels)
	case load >= 1:
		return Result{}, fmt.Errorf("it needs a load below 1, not %.4g", load)
	}
	m, k, p := float64(s.Inputs), float64(s.Channels), s.activity(load)
	logIdle := math.Log1p(-k/m) - math.Log1p(-p)
	loss := math.Exp(logFull(m, k, p) + logIdle + float64(s.Buffer)*(logIdle+math.Log(load)))
	return Result{Loss: loss, Utilization: load * (1 - loss)}, nil
}

package expression

import (
	"math"

	"github.com/expr-lang/expr/ast"
	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/weir/weir/scenarios/internal/input"
)

// function is one that expressions may call.
type function struct {
	name  string
	arity int
	value func(x, y, z float64) float64
	cost  func(x float64) float64 // in steps, by the first argument; nil for a few
}

func of1(name string, f func(x float64) float64) function {
	return function{name, 1, func(x, _, _ float64) float64 { return f(x) }, nil}
}

func of2(name string, f func(x, y float64) float64) function {
	return function{name, 2, func(x, y, _ float64) float64 { return f(x, y) }, nil}
}

func (f function) costing(cost func(float64) float64) function {
	f.cost = cost
	return f
}

func functions() []function {
	iterative := func(float64) float64 { return 200 }
	return []function{
		of1("abs", math.Abs), of1("round", math.Round),
		of1("floor", func(x float64) float64 { return math.Floor(Snap(x)) }),
		of1("ceil", func(x float64) float64 { return math.Ceil(Snap(x)) }),
		of1("sqrt", math.Sqrt), of1("cbrt", math.Cbrt), of2("pow", math.Pow),
		of1("exp", math.Exp), of1("expm1", math.Expm1),
		of1("log", math.Log), of1("ln", math.Log), of1("log2", math.Log2), of1("log10", math.Log10), of1("log1p", math.Log1p),
		of1("sin", math.Sin), of1("cos", math.Cos), of1("tan", math.Tan), of1("atan", math.Atan),
		of1("sinh", math.Sinh), of1("cosh", math.Cosh), of1("tanh", math.Tanh),
		of1("gamma", math.Gamma), of1("lgamma", logGamma), of2("beta", mathext.Beta),
		of1("factorial", func(n float64) float64 { return math.Gamma(n + 1) }),
		of2("choose", binomial), of2("lchoose", logBinomial),
		of1("erf", math.Erf), of1("erfc", math.Erfc), of1("erfinv", math.Erfinv),
		of1("normpdf", distuv.UnitNormal.Prob), of1("normcdf", distuv.UnitNormal.CDF),
		of1("normsf", func(x float64) float64 { return distuv.UnitNormal.CDF(-x) }),
		of1("norminv", distuv.UnitNormal.Quantile),
		of2("gammainc", mathext.GammaIncReg).costing(iterative), of2("gammaincc", mathext.GammaIncRegComp).costing(iterative),
		{"betainc", 3, mathext.RegIncBeta, iterative},
		of2("erlang_b", erlangB).costing(math.Abs), of2("erlang_c", erlangC).costing(math.Abs),
	}
}

// Functions returns the names that an expression can call.
func Functions() []string {
	var names []string
	for _, f := range functions() {
		names = append(names, f.name)
	}
	return append(names, "min", "max", "sum", "prod")
}

func (c *compiler) call(name string, args []ast.Node) term {
	names := Functions()
	i := input.Match(name, names)
	if i < 0 {
		return c.fail("there is no function %q; %s", name, input.Suggest(name, names))
	}
	switch names[i] {
	case "sum":
		return c.series("sum", args, 0, operator("+"))
	case "prod":
		return c.series("prod", args, 1, operator("*"))
	case "min":
		return c.extreme(name, args, math.Min)
	case "max":
		return c.extreme(name, args, math.Max)
	}
	f := functions()[i]
	if len(args) != f.arity {
		return c.fail("%s has %d arguments; give it %d", f.name, len(args), f.arity)
	}
	c.size++
	terms := [3]term{constant(0), constant(0), constant(0)}
	for j, arg := range args {
		terms[j] = c.compile(arg)
	}
	return func(s *state) float64 { return f.apply(s, terms[0](s), terms[1](s), terms[2](s)) }
}

func (f function) apply(s *state, x, y, z float64) (value float64) {
	if math.IsNaN(x) || math.IsNaN(y) || math.IsNaN(z) || f.cost != nil && !s.spend(f.cost(x)) {
		return math.NaN()
	}
	defer func() {
		if recover() != nil { // gonum panics outside a function's domain
			value = math.NaN()
		}
	}()
	return f.value(x, y, z)
}

func (c *compiler) extreme(name string, args []ast.Node, pick func(a, b float64) float64) term {
	if len(args) < 2 {
		return c.fail("%s has %d arguments; give it 2 or more", name, len(args))
	}
	best := c.compile(args[0])
	for _, arg := range args[1:] {
		a, b := best, c.compile(arg)
		best = func(s *state) float64 { return pick(a(s), b(s)) }
	}
	return best
}

func logGamma(x float64) float64 {
	value, _ := math.Lgamma(x)
	return value
}

func logBinomial(n, k float64) float64 {
	if k < 0 || k > n {
		return math.Inf(-1)
	}
	return logGamma(n+1) - logGamma(k+1) - logGamma(n-k+1)
}

func binomial(n, k float64) float64 { return Snap(math.Exp(logBinomial(n, k))) }

// erlangB is the blocking probability of a whole number of servers under a load
// in erlangs, by B(0) = 1 and B(k) = a·B(k−1) / (k + a·B(k−1)).
func erlangB(servers, load float64) float64 {
	if servers = Snap(servers); servers < 0 || servers != math.Trunc(servers) || load < 0 {
		return math.NaN()
	}
	b := 1.0
	for k := 1.0; k <= servers && b > 0; k++ {
		b = load * b / (k + load*b)
	}
	return b
}

// erlangC is the probability of waiting, c·B / (c − a·(1 − B)), for a load a
// below the number of servers c. From there on everyone waits.
func erlangC(servers, load float64) float64 {
	b := erlangB(servers, load)
	if load >= servers && !math.IsNaN(b) {
		return 1
	}
	return servers * b / (servers - load*(1-b))
}

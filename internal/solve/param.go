package solve

import (
	"fmt"
	"math"
	"strconv"
)

// Params holds parameter values by name.
type Params map[string]float64

// Param declares a parameter.
type Param struct {
	Name    string `json:"name"`
	Symbol  string `json:"symbol"`
	TeX     string `json:"tex"`
	Meaning string `json:"meaning"`
	// Log marks a parameter whose size depends on the problem. Its slider spans decades around the default.
	Log bool `json:"log"`
	// Condition is the proved range in words.
	Condition string `json:"condition"`

	slider   Interval // unless Log
	zeroOK   bool
	fallback func(*Scale, Params) float64 // the default, given what is set and the parameters before it
	proved   func(*Scale, Params) Interval
}

// Interval is an open interval, unless Closed includes its lower end.
type Interval struct {
	Lo, Hi float64
	Closed bool
}

// Contains reports whether v lies in the interval.
func (i Interval) Contains(v float64) bool { return (v > i.Lo || i.Closed && v == i.Lo) && v < i.Hi }

// Proved returns the range in which the theorem holds, given the other parameters.
func (p *Param) Proved(sc *Scale, values Params) Interval { return p.proved(sc, values) }

// check refuses values for which the step is not even defined. Anything else runs, proved or not.
func (p *Param) check(v float64) error {
	switch {
	case math.IsNaN(v) || math.IsInf(v, 0):
		return fmt.Errorf("%s must be a finite number", p.Name)
	case p.zeroOK && v < 0:
		return fmt.Errorf("%s must not be negative, but is %g", p.Name, v)
	case !p.zeroOK && v <= 0:
		return fmt.Errorf("%s must be positive, but is %g", p.Name, v)
	}
	return nil
}

func within(lo, hi float64) func(*Scale, Params) Interval {
	return func(*Scale, Params) Interval { return Interval{Lo: lo, Hi: hi} }
}

func always(v float64) func(*Scale, Params) float64 { return func(*Scale, Params) float64 { return v } }

// tidy rounds a default to two digits, so that it reads well and survives being typed back in.
func tidy(v float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(min(max(v, 1e-100), 1e100), 'e', 1, 64), 64)
	return rounded
}

// positive declares a parameter that may be any positive number, with a default scaled to the problem.
func positive(name, symbol, tex, meaning string, fallback func(*Scale, Params) float64) Param {
	return Param{
		Name: name, Symbol: symbol, TeX: tex, Meaning: meaning, Log: true, Condition: symbol + " > 0",
		fallback: func(sc *Scale, set Params) float64 { return tidy(fallback(sc, set)) },
		proved:   within(0, math.Inf(1)),
	}
}

// fraction declares a parameter in (0, 1).
func fraction(name, symbol, tex, meaning string, value float64) Param {
	return Param{
		Name: name, Symbol: symbol, TeX: tex, Meaning: meaning, Condition: "0 < " + symbol + " < 1",
		slider: Interval{Lo: 0.01, Hi: 1.25}, fallback: always(value), proved: within(0, 1),
	}
}

func (p Param) orZero() Param {
	p.zeroOK = true
	return p
}

func betaParam(meaning string, fallback func(*Scale, Params) float64) Param {
	return positive("beta", "β", `\beta`, meaning, fallback)
}

// penaltyParam is β in an augmented operator. By default βAᵀA is about as steep as F.
func penaltyParam() Param {
	return betaParam("penalty on the coupling", func(sc *Scale, _ Params) float64 { return sc.Penalty() })
}

func gammaParam(value float64) Param {
	return Param{
		Name: "gamma", Symbol: "γ", TeX: `\gamma`, Meaning: "stretch of the step", Condition: "0 < γ < 2",
		slider: Interval{Lo: 0.05, Hi: 3}, zeroOK: true, fallback: always(value), proved: within(0, 2),
	}
}

func shrinkParam() Param { return fraction("mu", "μ", `\mu`, "shrinks a rejected β", 0.5) }

func firstWeightParam(fallback func(*Scale, Params) float64) Param {
	return positive("r", "r", "r", "proximal weight, first block", fallback)
}

func otherWeightParam() Param {
	s := positive("s", "s", "s", "proximal weight, other blocks", nil)
	s.fallback = func(_ *Scale, set Params) float64 { return set["r"] }
	return s
}

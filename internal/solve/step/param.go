package step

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

	Slider Interval `json:"-"` // unless Log
	ZeroOK bool     `json:"-"`
	Signed bool     `json:"-"` // any number will do
	// Default is given what is set and the parameters before this one.
	Default func(*Scale, Params) float64 `json:"-"`
	// Proved is the range in which the theorem holds, given the other parameters.
	Proved func(*Scale, Params) Interval `json:"-"`
}

// Interval is an open interval, unless Closed includes its lower end or ClosedAbove its upper.
type Interval struct {
	Lo, Hi              float64
	Closed, ClosedAbove bool
}

// Contains reports whether v lies in the interval.
func (i Interval) Contains(v float64) bool {
	return (v > i.Lo || i.Closed && v == i.Lo) && (v < i.Hi || i.ClosedAbove && v == i.Hi)
}

// Check refuses values for which the step is not even defined. Anything else runs, proved or not.
func (p *Param) Check(v float64) error {
	switch {
	case math.IsNaN(v) || math.IsInf(v, 0):
		return fmt.Errorf("%s must be a finite number", p.Name)
	case p.Signed:
	case p.ZeroOK && v < 0:
		return fmt.Errorf("%s must not be negative, but is %g", p.Name, v)
	case !p.ZeroOK && v <= 0:
		return fmt.Errorf("%s must be positive, but is %g", p.Name, v)
	}
	return nil
}

func Within(lo, hi float64) func(*Scale, Params) Interval {
	return func(*Scale, Params) Interval { return Interval{Lo: lo, Hi: hi} }
}

func Always(v float64) func(*Scale, Params) float64 { return func(*Scale, Params) float64 { return v } }

// Tidy rounds a default to two digits, so that it reads well and survives being typed back in.
func Tidy(v float64) float64 {
	if math.IsNaN(v) { // the problem's sizes overflowed, and the run will say so
		return 1
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(min(max(v, 1e-100), 1e100), 'e', 1, 64), 64)
	return rounded
}

// Positive declares a parameter that may be any positive number, with a default scaled to the problem.
func Positive(name, symbol, tex, meaning string, fallback func(*Scale, Params) float64) Param {
	return Param{
		Name: name, Symbol: symbol, TeX: tex, Meaning: meaning, Log: true, Condition: symbol + " > 0",
		Default: func(sc *Scale, set Params) float64 { return Tidy(fallback(sc, set)) },
		Proved:  Within(0, math.Inf(1)),
	}
}

// Fraction declares a parameter in (0, 1).
func Fraction(name, symbol, tex, meaning string, value float64) Param {
	return Param{
		Name: name, Symbol: symbol, TeX: tex, Meaning: meaning, Condition: "0 < " + symbol + " < 1",
		Slider: Interval{Lo: 0.01, Hi: 1.25}, Default: Always(value), Proved: Within(0, 1),
	}
}

func (p Param) OrZero() Param {
	p.ZeroOK = true
	return p
}

func Beta(meaning string, fallback func(*Scale, Params) float64) Param {
	return Positive("beta", "β", `\beta`, meaning, fallback)
}

// Penalty is β in an augmented operator. By default βAᵀA is about as steep as F.
func Penalty() Param {
	return Beta("penalty on the coupling", func(sc *Scale, _ Params) float64 { return sc.Penalty() })
}

func Gamma(value float64) Param {
	return Param{
		Name: "gamma", Symbol: "γ", TeX: `\gamma`, Meaning: "stretch of the step", Condition: "0 < γ < 2",
		Slider: Interval{Lo: 0.05, Hi: 3}, ZeroOK: true, Default: Always(value), Proved: Within(0, 2),
	}
}

func Shrink() Param { return Fraction("mu", "μ", `\mu`, "shrinks a rejected β", 0.5) }

func FirstWeight(fallback func(*Scale, Params) float64) Param {
	return Positive("r", "r", "r", "proximal weight, first block", fallback)
}

func OtherWeight() Param {
	s := Positive("s", "s", "s", "proximal weight, other blocks", nil)
	s.Default = func(_ *Scale, set Params) float64 { return set["r"] }
	return s
}

package formula

import (
	"math"

	"fejer/internal/vec"
)

// A program whose exponentials are extreme runs again with each register as a number times e^scale. So log(1 + exp(800)),
// a softmax and their kin come out right however they are written, and only a result that is itself too large overflows.

// extreme is the argument of exp beyond which a fourth power would leave floating point.
const extreme = 170

type wide struct{ number, scale float64 }

func (w wide) plain() float64 {
	if w.scale == 0 {
		return w.number
	}
	half := math.Exp(w.scale / 2)
	return times(times(w.number, half), half)
}

// tidy folds a moderate scale into the number.
func (w wide) tidy() wide {
	if w.number == 0 {
		return wide{}
	}
	if math.Abs(w.scale) < extreme/2 || !vec.Finite(w.scale) {
		return wide{number: w.plain()}
	}
	return w
}

func (w wide) log() float64 { return math.Log(w.number) + w.scale }

func (w wide) plus(other wide) wide {
	switch {
	case w.number == 0:
		return other
	case other.number == 0:
		return w
	case other.scale > w.scale:
		w, other = other, w
	}
	return wide{w.number + other.number*math.Exp(other.scale-w.scale), w.scale}
}

func (w wide) times(other wide) wide { return wide{w.number * other.number, w.scale + other.scale} }
func (w wide) over(other wide) wide  { return wide{w.number / other.number, w.scale - other.scale} }
func (w wide) raised(c float64) wide { return wide{raise(w.number, c), w.scale * c} }

// runWide fills in the values, the scales, and the partial derivatives between the registers' numbers.
func (l *Linear) runWide(x []float64) {
	l.wide = true
	for i := range l.p.code {
		in := &l.p.code[i]
		var a, b, value, byA, byB wide
		if in.code > loadVariable {
			a, b = wide{l.values[in.a], l.scales[in.a]}, wide{l.values[in.b], l.scales[in.b]}
		}
		if in.code == loadVariable {
			value, byA = wide{number: in.c * x[in.a]}, wide{number: in.c}
		} else {
			value, byA, byB = in.wide(a, b)
		}
		value = value.tidy()
		l.values[i], l.scales[i] = value.number, value.scale
		l.byA[i] = vec.FiniteOrZero(wide{byA.number, byA.scale + a.scale - value.scale}.plain())
		l.byB[i] = vec.FiniteOrZero(wide{byB.number, byB.scale + b.scale - value.scale}.plain())
	}
}

// wide returns the instruction's value and its derivatives by its operands.
func (in *instruction) wide(a, b wide) (value, byA, byB wide) {
	one, c := wide{number: 1}, wide{number: in.c}
	switch in.code {
	case shift:
		return a.plus(c), one, byB
	case scale:
		return a.times(c), c, byB
	case addScaled:
		return a.plus(b.times(c)), one, c
	case multiply:
		return a.times(b), b, a
	case divide:
		return a.over(b), one.over(b), wide{number: -1}.times(a).over(b).over(b)
	case fixedPower:
		return a.raised(in.c), a.raised(in.c - 1).times(c), byB
	case power:
		if a.number > 0 {
			value = wide{1, b.plain() * a.log()}
			return value, value.times(b).over(a), value.times(wide{number: a.log()})
		}
	case call:
		if value, slope, ok := wideCall(unaries[in.fn].name, a); ok {
			return value, slope, byB
		}
	}
	// The rest work on plain numbers, as a program of their own.
	var r [3]float64
	alone := [3]instruction{{c: a.plain()}, {c: b.plain()}, {c: in.c, b: 1, code: in.code, fn: in.fn}}
	execute(alone[:], r[:], nil)
	value.number = r[2]
	byA.number, byB.number = alone[2].partials(r[:], r[2])
	return value, byA, byB
}

func wideCall(name string, a wide) (value, slope wide, ok bool) {
	one, u := wide{number: 1}, a.plain()
	logarithm := func(of wide, unit float64) (wide, wide, bool) {
		return wide{number: unit * of.log()}, wide{number: unit}.over(of), true
	}
	switch {
	case name == "exp":
		return wide{1, u}, wide{1, u}, true
	case name == "cosh" && math.Abs(u) > extreme:
		return wide{0.5, math.Abs(u)}, wide{0.5 * sign(u), math.Abs(u)}, true
	case name == "sinh" && math.Abs(u) > extreme:
		return wide{0.5 * sign(u), math.Abs(u)}, wide{0.5, math.Abs(u)}, true
	case name == "log":
		return logarithm(a, 1)
	case name == "log2":
		return logarithm(a, math.Log2E)
	case name == "log10":
		return logarithm(a, math.Log10E)
	case name == "log1p" && a.scale > 0:
		return logarithm(a.plus(one), 1)
	case name == "sqrt":
		return a.raised(0.5), a.raised(-0.5).times(wide{number: 0.5}), true
	}
	return value, slope, false
}

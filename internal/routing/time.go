package routing

import (
	"math"

	"fejer/internal/formula"
	"fejer/internal/vec"

	"gonum.org/v1/gonum/integrate/quad"
)

// Time is a link's time at a flow v: Formula if there is one, and else Free + Rise·(v/Capacity)^Power.
type Time struct {
	Formula                     *formula.Program
	Free, Rise, Capacity, Power float64
}

// At returns the time and its slope.
func (t *Time) At(flow float64) (time, slope float64) {
	if t.Formula != nil {
		return t.Formula.ValueAndSlope([]float64{flow})
	}
	if t.Rise == 0 {
		return t.Free, 0
	}
	ratio := flow / t.Capacity
	var lower float64 // ratio^(Power − 1)
	switch {
	case t.Power == 4:
		lower = ratio * ratio * ratio
	case t.Power == 1:
		lower = 1
	case t.Power == 2:
		lower = ratio
	case ratio == 0:
		return t.Free, t.Rise * t.Power * math.Pow(0, t.Power-1) / t.Capacity
	default:
		lower = math.Exp((t.Power - 1) * math.Log(ratio)) // twice as fast as math.Pow
	}
	return t.Free + t.Rise*lower*ratio, t.Rise * t.Power * lower / t.Capacity
}

// Value returns the time alone.
func (t *Time) Value(flow float64) float64 {
	time, _ := t.At(flow)
	return time
}

// Integral returns the integral of the time from 0 to the flow.
func (t *Time) Integral(flow float64) float64 {
	switch {
	case flow == 0:
		return 0
	case t.Formula != nil:
		return quad.Fixed(t.Value, 0, flow, 24, quad.Legendre{}, 0)
	}
	return flow * (t.Free + (t.Value(flow)-t.Free)/(t.Power+1))
}

// Edge returns the first flow up to most at which the time has a pole, is not defined or falls below lowest.
// It is infinite if there is none.
func (t *Time) Edge(lowest, most float64) float64 {
	if t.Formula == nil {
		return math.Inf(1)
	}
	const perDoubling, doublings = 4, 30
	sound := func(s sample) bool { return s.time >= lowest && vec.Finite(s.time) }
	from := t.sample(0)
	for i := -perDoubling * doublings; i <= 1; i++ {
		to := t.sample(most * math.Exp2(float64(i)/perDoubling))
		ends := !sound(to)
		if ends {
			to, _ = t.narrow(from, to, func(_, b sample) bool { return !sound(b) })
		}
		if breaks(from, to) {
			// Whatever else breaks the curve, such as a step or a peak, does not grow without bound.
			if before, _ := t.narrow(from, to, breaks); before.time > 1e3*math.Abs(from.time) && before.slope*before.flow > 1e6*before.time {
				return before.flow
			}
		}
		// Far short of its overflow, a time such as exp(v) keeps all traffic away by itself.
		if ends && to.time < 1e300 {
			return to.flow
		} else if ends {
			break
		}
		from = to
	}
	return math.Inf(1)
}

type sample struct{ flow, time, slope float64 }

func (t *Time) sample(flow float64) sample {
	time, slope := t.At(flow)
	return sample{flow, time, slope}
}

// breaks reports whether the time rises less from a to b than its slopes there foretell, as it does across a pole.
func breaks(a, b sample) bool {
	least := min(a.slope, b.slope) * (b.flow - a.flow)
	return !vec.Finite(b.time) || a.slope >= 0 && (b.slope < 0 || b.time-a.time < least-1e-12*math.Abs(a.time))
}

// narrow halves an interval, keeping the first half if that holds the fault.
func (t *Time) narrow(a, b sample, faulty func(a, b sample) bool) (before, after sample) {
	for range 60 {
		middle := t.sample((a.flow + b.flow) / 2)
		if faulty(a, middle) {
			b = middle
		} else {
			a = middle
		}
	}
	return a, b
}

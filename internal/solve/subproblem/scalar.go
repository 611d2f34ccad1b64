package subproblem

import (
	"math"

	"fejer/internal/problem"
	"fejer/internal/solve/step"
	"fejer/internal/vec"
)

// solveByEntries solves a subproblem on a box that falls apart into one equation for each entry.
func (sub *VI) solveByEntries(z []float64) error {
	f, box := sub.blocks[0].F, sub.blocks[0].Set.(*problem.Box)
	kinks, _ := sub.blocks[0].Term.(*problem.Kinks)
	for i := range z {
		lower, upper := box.Lower[i], box.Upper[i]
		if kinks != nil {
			lower, upper = sub.pieceOf(kinks, z, i, lower, upper)
		}
		var err error
		switch {
		case kinks != nil && lower == upper:
			z[i] = lower
		case f.IsAffineAt(i):
			err = sub.affineEntry(z, i, lower, upper)
		default:
			err = sub.nonlinearEntry(z, i, lower, upper)
		}
		if err == nil && i%64 == 63 {
			err = sub.s.Interrupted()
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// pieceOf narrows an entry's bounds to the kink, or the stretch between two, that holds its solution.
// The term is linear there, and its slope goes into the pull.
func (sub *VI) pieceOf(kinks *problem.Kinks, z []float64, i int, lower, upper float64) (_, _ float64) {
	at, slopes := kinks.Of(i)
	lo, hi := 0, len(at)
	for lo < hi {
		k := (lo + hi) / 2
		g := math.NaN()
		if z[i] = at[k]; lower < at[k] && at[k] < upper {
			sub.s.Evaluated++
			f, _ := sub.blocks[0].F.At(i, z)
			g = f - sub.pull[i] + sub.weight(i)*(at[k]-sub.Center[i])
		}
		switch {
		case at[k] <= lower:
			lo = k + 1
		case at[k] >= upper:
			hi = k
		case g+slopes[k] > 0, math.IsNaN(g) && at[k] > sub.Center[i]:
			hi, upper = k, at[k]
		case !(g+slopes[k+1] >= 0):
			lo, lower = k+1, at[k]
		default:
			return at[k], at[k]
		}
	}
	sub.pull[i] -= slopes[lo]
	return lower, upper
}

func (sub *VI) affineEntry(z []float64, i int, lower, upper float64) error {
	sub.s.Evaluated++
	x := sub.Center[i]
	f, slope := sub.blocks[0].F.At(i, sub.Center)
	g := f - sub.pull[i]
	slope += sub.weight(i)
	switch root := x - g/slope; {
	case slope > 0 || slope < 0 && lower <= root && root <= upper:
		z[i] = vec.Clamp(root, lower, upper)
	case slope == 0 && g == 0:
		z[i] = vec.Clamp(x, lower, upper)
	case vec.Finite(lower) && g+slope*(lower-x) >= 0:
		z[i] = lower
	case vec.Finite(upper) && g+slope*(upper-x) <= 0:
		z[i] = upper
	default:
		return ErrNoSolution
	}
	return nil
}

// nonlinearEntry is Newton's method, kept inside a bracket by bisection.
func (sub *VI) nonlinearEntry(z []float64, i int, lower, upper float64) error {
	x, pull, weight := sub.Center[i], sub.pull[i], sub.weight(i)
	below, above := math.Inf(-1), math.Inf(1) // points seen on either side of the root
	defined, lastMove, moveBefore := math.NaN(), math.Inf(1), math.Inf(1)
	z[i] = vec.Clamp(x, lower, upper)
	for trial := range step.MaxTrials {
		sub.s.Evaluated++
		at := z[i]
		f, slope := sub.blocks[0].F.At(i, z)
		g := f - pull + weight*(at-x)
		switch {
		case math.IsNaN(g) && trial == 0:
			z[i] = problem.Inside(at, lower, upper)
			continue
		case math.IsNaN(g) && math.IsNaN(defined):
			return step.ErrUndefined
		case math.IsNaN(g): // outside the formula's domain, which is on the far side of the root
			g = math.Copysign(math.Inf(1), at-defined)
		case g > 0 && at == lower, g < 0 && at == upper, vec.Finite(g) && math.Abs(g) <= vec.Epsilon*(math.Abs(f)+math.Abs(pull)):
			return nil
		default:
			defined = at
		}
		if g > 0 {
			above = at
		} else {
			below = at
		}
		to := at - g/(slope+weight)
		if !vec.Finite(to) || !vec.Finite(slope) || slope+weight <= 0 {
			to = at - math.Copysign(max(1, math.Abs(at)), g)
		} else if math.Abs(to-at) <= 1e-14*math.Abs(at) {
			z[i] = vec.Clamp(to, lower, upper)
			return nil
		}
		to = vec.Clamp(to, lower, upper)
		if vec.Finite(above-below) && (to <= below || to >= above || math.Abs(to-at) > moveBefore/2) {
			if to = below + (above-below)/2; to == below || to == above {
				z[i] = defined
				return nil
			}
		}
		if math.Abs(to) > 1e150 {
			return ErrNoSolution
		}
		z[i], moveBefore, lastMove = to, lastMove, math.Abs(to-at)
	}
	return ErrUnsolved
}

package subproblem

import (
	"slices"

	"fejer/internal/solve/step"

	"gonum.org/v1/gonum/floats"
)

// Sweep solves the subproblems in turn, each seeing the newest others, and then moves the multipliers.
func Sweep(s *step.State, out, g []float64, subs []*VI, beta float64) error {
	copy(out, s.W)
	s.MultiplierStep(out, g, beta)
	for _, sub := range subs {
		if err := sub.solve(out, out[s.N:]); err != nil {
			return err
		}
		s.MultiplierStep(out, g, beta)
	}
	return nil
}

// DescribeInTurn tells a sweep: each span moves from where the last one left off.
func DescribeInTurn(s *step.State, r *step.Record, kind step.Kind, out []float64, subs []*VI, lines ...string) {
	from := slices.Clone(s.W)
	for i, sub := range subs {
		if sub.Lo == sub.Hi {
			continue
		}
		to := slices.Clone(from)
		copy(sub.Of(to), sub.Of(out))
		text := "Solve for " + sub.Name() + ", with the newest values of the blocks before it."
		if sub.Hi-sub.Lo == s.N {
			text = "Solve for all the variables together, at the current multipliers."
		} else if i == 0 {
			text = "Solve for " + sub.Name() + " first, holding the other blocks still."
		}
		r.Add(kind, lines[min(i, len(lines)-1)], from, to, text, step.Is(`\|\text{move}\|`, floats.Distance(from, to, 2)))
		from = to
	}
	s.DescribeMultipliers(r, kind, out)
}

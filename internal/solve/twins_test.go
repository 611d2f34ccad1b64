package solve_test

import (
	"slices"
	"testing"

	"fejer/internal/document"
	"fejer/internal/problem"
	"fejer/internal/solve"
	"fejer/internal/solve/methods"
	"fejer/internal/solve/script"
	"fejer/internal/solve/step"
	"fejer/internal/vec"
)

func TestTwinsTakeTheSameSteps(t *testing.T) {
	for _, m := range []*step.Method{methods.DADM, methods.PPDM, methods.IDM1} {
		twin := must(script.Read("twin", must(document.Parse(t.Context(), []byte(m.Text)))))
		for seed := range uint64(*plantedCount) {
			for _, plant := range []func(uint64, float64) (*problem.Problem, []float64){plant, plantMore} {
				p, _ := plant(seed, 0.2)
				if len(p.Blocks) > 2 {
					continue
				}
				var runs [2][]solve.Iterate
				for i, each := range []*step.Method{m, twin} {
					o := solve.Options{File: each, Params: provedParams(t, p, m, seed), Tolerance: 1e-4, MaxSteps: 15}
					must(must(solve.Prepare(t.Context(), p, o)).Run(t.Context(), func(it *solve.Iterate) error {
						runs[i] = append(runs[i], solve.Iterate{W: slices.Clone(it.W)})
						return nil
					}))
				}
				if !slices.EqualFunc(runs[0], runs[1], func(a, b solve.Iterate) bool { return vec.Distance(a.W, b.W) < 1e-7 }) {
					t.Errorf("%s, seed %d: %v, but the twin %v", m.ID, seed, runs[0][len(runs[0])-1].W, runs[1][len(runs[1])-1].W)
				}
			}
		}
	}
}

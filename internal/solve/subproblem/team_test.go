package subproblem_test

import (
	"context"
	"fmt"
	"math"
	"os"
	"slices"
	"testing"

	"fejer/internal/problem"
	"fejer/internal/problemfile"
	"fejer/internal/solve"
	"fejer/internal/solve/subproblem"
	"fejer/internal/sparse"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func iterates(t *testing.T, p *problem.Problem, o solve.Options) (all []float64) {
	must(must(solve.Prepare(t.Context(), p, o)).Run(t.Context(), func(it *solve.Iterate) error { all = append(all, it.W...); return nil }))
	return all
}

// twoHeavyBlocks is two tridiagonal blocks whose first entries must add up to 1.
func twoHeavyBlocks(n int) *problem.Problem {
	var entries []sparse.Entry
	for i := range n {
		if entries = append(entries, sparse.Entry{Row: i, Col: i, Value: 4}); i > 0 {
			entries = append(entries, sparse.Entry{Row: i, Col: i - 1, Value: 1}, sparse.Entry{Row: i - 1, Col: i, Value: -2})
		}
	}
	x := problem.Block{Name: "x", Hi: n, Set: problem.Orthant(n), F: problem.Affine(sparse.New(n, n, entries), slices.Repeat([]float64{-1}, n))}
	y := x
	y.Name, y.Lo, y.Hi = "y", n, 2*n
	return problem.New([]problem.Block{x, y}, []sparse.Entry{{Value: 1}, {Col: n, Value: 1}}, []float64{1})
}

func onCores(several bool, run func()) {
	defer func(usual int) { *subproblem.WorthACore = usual }(*subproblem.WorthACore)
	if *subproblem.WorthACore = 0; !several {
		*subproblem.WorthACore = math.MaxInt
	}
	run()
}

func TestBlocksOnSeparateCoresGiveIdenticalIterates(t *testing.T) {
	for _, p := range []*problem.Problem{must(problemfile.Parse(context.Background(), must(os.ReadFile("../testdata/problems/many-blocks.json")))), twoHeavyBlocks(400)} {
		for _, id := range []string{"ppdm", "psalm", "idm1", "idm2"} {
			var alone, together []float64
			onCores(false, func() { alone = iterates(t, p, solve.Options{Method: id, MaxSteps: 10}) })
			onCores(true, func() { together = iterates(t, p, solve.Options{Method: id, MaxSteps: 10}) })
			if !slices.Equal(alone, together) {
				t.Error(id)
			}
		}
	}
}

func BenchmarkBlocksOnCores(b *testing.B) {
	for _, n := range []int{500, 50_000} {
		plan := must(solve.Prepare(b.Context(), twoHeavyBlocks(n), solve.Options{Method: "ppdm", MaxSteps: 10}))
		for _, several := range []bool{false, true} {
			b.Run(fmt.Sprintf("n=%d/several=%t", n, several), func(b *testing.B) {
				onCores(several, func() {
					for b.Loop() {
						must(plan.Run(b.Context(), nil))
					}
				})
			})
		}
	}
}

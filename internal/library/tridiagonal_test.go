package library

import (
	"fmt"
	"strings"
	"testing"

	"fejer/internal/solve"
)

// tridiagonalFile is the problem of bench/siconos/siconos_bench.c as a problem file.
func tridiagonalFile(n int) []byte {
	var text strings.Builder
	fmt.Fprintf(&text, "blocks:\n- size: %d\n  set: orthant\n  operator:\n    offset: -1\n    matrix:\n      entries:\n", n)
	for i := 1; i <= n; i++ {
		if fmt.Fprintf(&text, "      - [%d, %d, 4]\n", i, i); i > 1 {
			fmt.Fprintf(&text, "      - [%d, %d, 1]\n      - [%d, %d, -2]\n", i, i-1, i-1, i)
		}
	}
	return []byte(text.String())
}

func solveUnaided(t testing.TB, source *Source) {
	o := solve.Options{Tolerance: solve.DefaultTolerance, MaxSteps: 100_000}
	result := must(must(solve.Prepare(t.Context(), source.Base, o)).Run(t.Context(), nil))
	// Far from both ends every entry is 1/3.
	if middle := result.Solution[source.Base.N/2]; result.Status != solve.Converged || middle < 0.333333 || middle > 0.333334 {
		t.Fatal(result.Message, middle)
	}
}

func TestASparseProblemOf100000VariablesLoadsAndSolves(t *testing.T) {
	if testing.Short() {
		t.Skip("skipped: too slow for a short run")
	}
	solveUnaided(t, must(ParseSource(t.Context(), "", tridiagonalFile(100_000))))
}

// Each solve chooses its method and allocates afresh. Reading the file is left out, as Siconos has none to read.
func BenchmarkTridiagonal(b *testing.B) {
	for _, n := range []int{1000, 100_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			source := must(ParseSource(b.Context(), "", tridiagonalFile(n)))
			for b.Loop() {
				solveUnaided(b, source)
			}
		})
	}
}

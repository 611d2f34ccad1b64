package sparse

import (
	"flag"
	"math"
	"os"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	if flag.Set("rapid.seed", "1") != nil || flag.Set("rapid.nofailfile", "true") != nil {
		os.Exit(1)
	}
	os.Exit(m.Run())
}

func drawVector(t *rapid.T, n int) []float64 {
	return rapid.SliceOfN(rapid.Float64Range(-10, 10), n, n).Draw(t, "vector")
}

func TestSparseAgreesWithGonum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rows, cols := rapid.IntRange(1, 6).Draw(t, "rows"), rapid.IntRange(1, 6).Draw(t, "cols")
		dense := mat.NewDense(rows, cols, nil)
		var entries []Entry
		for _, value := range drawVector(t, 12) {
			e := Entry{rapid.IntRange(0, rows-1).Draw(t, "i"), rapid.IntRange(0, cols-1).Draw(t, "j"), value}
			entries = append(entries, e)
			dense.Set(e.Row, e.Col, dense.At(e.Row, e.Col)+value)
		}
		s, x, got := New(rows, cols, entries), drawVector(t, cols), make([]float64, rows)
		var want mat.VecDense
		want.MulVec(dense, mat.NewVecDense(cols, x))
		var svd mat.SVD
		svd.Factorize(dense, mat.SVDNone)
		norm := svd.Values(nil)[0]
		if s.MulVec(got, x); !floats.EqualApprox(got, want.RawVector().Data, 1e-10) || !mat.Equal(s.Transposed(), dense.T()) ||
			math.Abs(s.Norm(t.Context())-norm) > 1e-10 || s.NormBound() < norm-1e-10 {
			t.Fatalf("%v", mat.Formatted(dense))
		}
	})
}

func TestAStencilMultipliesAsItsRowsDo(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const n = 100
		var entries []Entry
		for _, shift := range rapid.SliceOfNDistinct(rapid.IntRange(-10, 10), 1, 7, rapid.ID).Draw(t, "shifts") {
			for i := max(0, -shift); i < min(n, n-shift); i++ {
				entries = append(entries, Entry{i, i + shift, float64(shift) + 0.5})
			}
		}
		s := New(n, n, append(entries, Entry{rapid.IntRange(0, 20).Draw(t, "odd row"), 3, 7}))
		x, offset, got, want := drawVector(t, n), drawVector(t, n), drawVector(t, n), make([]float64, n)
		for _, added := range [][]float64{nil, offset} {
			s.MulAdd(got, x, added)
			if s.mulAddRows(want, x, added, 0, n); s.repeated.hi == 0 || !floats.EqualApprox(got, want, 1e-12) {
				t.Fatalf("got %v, want %v", got, want)
			}
		}
	})
}

package problem

import (
	"flag"
	"math"
	"os"
	"slices"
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

func TestProjectionsSatisfyTheirInequality(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 6).Draw(t, "n")
		size := rapid.Float64Range(0, 5).Draw(t, "size")
		for _, set := range []Set{Free(n), Orthant(n), UniformBox(n, -1, size), &Ball{drawVector(t, n), size}, &Simplex{size}} {
			v, z, other := drawVector(t, n), make([]float64, n), drawVector(t, n)
			set.Project(z, v)
			set.Project(other, other)
			normal := floats.SubTo(make([]float64, n), v, z)
			if floats.Dot(normal, other) > floats.Dot(normal, z)+1e-9 {
				t.Fatalf("%T: %v is not the nearest to %v", set, z, v)
			}
			if support, _ := set.Support(normal); math.Abs(support-floats.Dot(normal, z)) > 1e-9 {
				t.Fatalf("%T: the support along the normal is %v", set, support)
			}
			floats.Scale(-1, normal)
			if gap := set.Gap(z, normal, make([]float64, n)); gap > 1e-20 {
				t.Fatalf("%T: a solution has gap %v", set, gap)
			}
			if _, simplex := set.(*Simplex); simplex && (math.Abs(floats.Sum(z)-size) > 1e-12 || slices.Min(z) < 0) {
				t.Fatalf("%v is not on the simplex", z)
			}
		}
	})
}

func TestProjectionsSurviveHugePoints(t *testing.T) {
	z := make([]float64, 2)
	if (&Simplex{1}).Project(z, []float64{1e20, 1e20}); !slices.Equal(z, []float64{0.5, 0.5}) {
		t.Error(z)
	}
	if (&Ball{make([]float64, 2), 5}).Project(z, []float64{3e200, 4e200}); !floats.EqualApprox(z, []float64{3, 4}, 1e-12) {
		t.Error(z)
	}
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
		s, x, got := NewSparse(rows, cols, entries), drawVector(t, cols), make([]float64, rows)
		var want mat.VecDense
		want.MulVec(dense, mat.NewVecDense(cols, x))
		var svd mat.SVD
		svd.Factorize(dense, mat.SVDNone)
		norm := svd.Values(nil)[0]
		if s.MulVec(got, x); !floats.EqualApprox(got, want.RawVector().Data, 1e-10) || !mat.Equal(s.Transposed(), dense.T()) ||
			math.Abs(s.Norm()-norm) > 1e-10 || s.NormBound() < norm-1e-10 {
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
		s := NewSparse(n, n, append(entries, Entry{rapid.IntRange(0, 20).Draw(t, "odd row"), 3, 7}))
		x, offset, got, want := drawVector(t, n), drawVector(t, n), drawVector(t, n), make([]float64, n)
		for _, added := range [][]float64{nil, offset} {
			s.MulAdd(got, x, added)
			if s.mulAddRows(want, x, added, 0, n); s.repeated.hi == 0 || !floats.EqualApprox(got, want, 1e-12) {
				t.Fatalf("got %v, want %v", got, want)
			}
		}
	})
}

func TestTheOrthantsShortCutsAgreeWithABox(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 9).Draw(t, "n")
		fast, plain := Orthant(n), Orthant(n)
		plain.orthant = false
		w, d, got, want := drawVector(t, n), drawVector(t, n), make([]float64, n), make([]float64, n)
		fast.ProjectStep(got, w, 0.5, d)
		plain.ProjectStep(want, w, 0.5, d)
		if !fast.orthant || !slices.Equal(got, want) || math.Abs(fast.Gap(got, d, nil)-plain.Gap(got, d, nil)) > 1e-10 {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
	if !math.IsNaN(positivePart(math.NaN())) {
		t.Error("a NaN was projected away")
	}
}

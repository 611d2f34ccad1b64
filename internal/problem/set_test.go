package problem

import (
	"flag"
	"math"
	"os"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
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
		slant := drawVector(t, n)
		slant[0] += 11
		flat, _ := NewFlat([][]float64{slant}, []float64{size})
		sets := []Set{Free(n), Orthant(n), UniformBox(n, -1, size), &Ball{drawVector(t, n), size}, &Simplex{size}, &Diamond{drawVector(t, n), size}, NewHalfSpace(slant, size), flat}
		if n == 2 {
			sliver, _ := NewPolygon([][2]float64{{-5, 0}, {0, 0.1}, {5, 0}, {5, 0}, {1, -0.1 - size}, {-5, 0}})
			sets = append(sets, sliver)
		}
		for _, set := range sets {
			v, z, other := drawVector(t, n), make([]float64, n), drawVector(t, n)
			set.Project(z, v)
			set.Project(other, other)
			normal := floats.SubTo(make([]float64, n), v, z)
			if floats.Dot(normal, other) > floats.Dot(normal, z)+1e-9 {
				t.Fatalf("%T: %v is not the nearest to %v", set, z, v)
			}
			if support, _ := set.Support(normal); floats.Norm(normal, 2) > 1e-3 && math.Abs(support-floats.Dot(normal, z)) > 1e-9 {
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

package scene

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"fejer/internal/library"
	"fejer/internal/solve"
	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var gallery = must(library.New())

func TestTheSolutionLiesInEveryDrawnSetAndRow(t *testing.T) {
	for _, source := range gallery.Problems {
		p := source.Base
		if p.About.IsNetwork() {
			continue // a network's scene does not wait for a solution
		}
		for i := range min(p.N+p.M, 9) {
			for j := range i {
				s := must(New(t.Context(), p, []string{p.CoordinateName(i), p.CoordinateName(j)}, nil))
				must(json.Marshal(s))
				for _, layer := range s.Layers {
					if layer.Region != nil && !contains(layer.Region, layer.Solution) {
						t.Errorf("%s along %d and %d: %+v misses %v", source.ID, i, j, layer.Region, layer.Solution)
					}
				}
				for _, row := range s.Rows {
					miss := floats.Dot(row.Normal, s.Layers[len(s.Layers)-1].Solution) - float64(row.Offset)
					if row.Sign != ">=" && miss > 1e-6 || row.Sign != "<=" && miss < -1e-6 {
						t.Errorf("%s along %d and %d: %+v misses by %v", source.ID, i, j, row, miss)
					}
				}
			}
		}
	}
}

func contains(r *Region, point []float64) bool {
	return (r.Ball == nil || vec.Distance(point, r.Ball.Center) <= r.Ball.Radius+1e-6) &&
		!slices.ContainsFunc(r.HalfSpaces, func(h HalfSpace) bool { return floats.Dot(h.Normal, point) > float64(h.Offset)+1e-6 })
}

func TestTwoBlocksShareOnePicture(t *testing.T) {
	s := must(New(t.Context(), must(gallery.Find("two-discs")).Base, nil, nil))
	other := s.Layers[1]
	if other.Label != "b − y" || !slices.Equal(other.Region.Ball.Center, []float64{10, 10}) || !floats.EqualApprox(other.Solution, s.Layers[0].Solution, 1e-9) {
		t.Fatalf("%+v", other)
	}
}

func TestFields(t *testing.T) {
	if got := must(Field(t.Context(), must(gallery.Find("rotation")).Base, nil, []float64{1, 2})); !slices.Equal(got, []float64{-2, 1}) {
		t.Errorf("−F is %v", got)
	}
	if got := must(Field(t.Context(), must(gallery.Find("one-price")).Base, nil, []float64{5, 1})); !floats.EqualApprox(got, []float64{-2.2, -3}, 1e-12) {
		t.Errorf("−Q is %v", got)
	}
	if got := must(Field(t.Context(), must(gallery.Find("cournot5")).Base, nil, []float64{-1, 1})); !math.IsNaN(got[0]) || string(must(json.Marshal(got)))[:5] != "[null" {
		t.Errorf("outside the domain, −F is %v", got)
	}
}

func TestEverySignpostHasTheSolutionAhead(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, id := range []string{"spiral", "swirl", "duopoly", "one-price", "two-discs", "river-basin"} {
		p := must(gallery.Find(id)).Base
		v := must(newView(t.Context(), p, nil))
		inside := 0
		for range 200 {
			var point []float64
			for _, i := range v.axes {
				point = append(point, v.anchor[i]+3*random.NormFloat64())
			}
			arrow, ahead := must(Signposts(t.Context(), p, nil, point)), 0.0
			for a, i := range v.axes {
				ahead += arrow[a] * (v.anchor[i] - point[a])
			}
			if ahead < -1e-6 {
				t.Fatalf("%s: the arrow %v at %v has the solution behind it", id, arrow, point)
			} else if !math.IsNaN(ahead) {
				inside++
			}
		}
		if inside < 20 || (inside == 200) != (id == "spiral") {
			t.Errorf("%s: %d of 200 points were in the sets", id, inside)
		}
	}
}

// The farthest point of a set in any direction of the picture lies in its drawn shadow, and on the shadow's edge.
func TestAShadowIsTheSetSeenAlongTheAxes(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, set := range []string{
		"size: 2, set: {type: polygon, vertices: [[0, 0], [1, 3], [4, 1]]}",
		"size: 4, set: {type: l1ball, radius: 2, center: [1, 2, 3, 4]}",
		"size: 3, set: {type: halfspace, normal: [1, -2, 0], offset: 1}",
		"size: 3, set: {type: affine, matrix: [[1, 2, 3], [0, 1, -1]], rhs: [1, 2]}",
	} {
		p := must(library.ParseSource(t.Context(), "", []byte("blocks: [{"+set+"}]"))).Base
		region := must(New(t.Context(), p, []string{"x2", "x1"}, nil)).Layers[0].Region
		x, touched := make([]float64, p.N), 0
		for range 100 {
			copy(x, p.Start)
			x[0], x[1] = 1e3*random.NormFloat64(), 1e3*random.NormFloat64()
			p.Project(x, x)
			miss := func(h HalfSpace) float64 { return floats.Dot(h.Normal, []float64{x[1], x[0]}) - float64(h.Offset) }
			on := func(h HalfSpace) bool { return math.Abs(miss(h)) < 1e-9 }
			if !contains(region, []float64{x[1], x[0]}) || len(region.Planes) > 0 && !on(region.Planes[0]) {
				t.Fatalf("%s: %+v misses %v", set, region, x)
			} else if slices.ContainsFunc(slices.Concat(region.HalfSpaces, region.Planes), on) {
				touched++
			}
		}
		if touched < 35 {
			t.Errorf("%s: only %d far points are on the edge", set, touched)
		}
	}
}

func TestHeightsAndArrowsByHand(t *testing.T) {
	lasso, pennies := must(gallery.Find("lasso")).Base, must(gallery.Find("pennies")).Base
	if h := must(ObjectiveHeights(t.Context(), lasso, nil, []float64{3, 1, 3, -1})); !slices.Equal(h.Values, []float64{8, 10}) || math.Abs(float64(h.AtSolution)-5.375) > 1e-9 {
		t.Errorf("the lasso's objective is %+v", h)
	}
	divergence := must(DistanceHeights(t.Context(), pennies, solve.Options{Method: "mirror-prox"}, nil, []float64{0.8, 0.5}))
	if want := math.Log(0.5/0.8)/2 + math.Log(0.5/0.2)/2; math.Abs(divergence.Values[0]-want) > 1e-8 {
		t.Errorf("the divergence is %v, not %v", divergence.Values, want)
	}
	// The matcher's payoff is (2x − 1)(2y − 1).
	if got := must(FieldOnSets(t.Context(), pennies, nil, []float64{1, 0.75})); !floats.EqualApprox(got, []float64{1, -2}, 1e-9) {
		t.Errorf("the players are pulled by %v", got)
	}
}

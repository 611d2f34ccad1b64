package scene

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"fejer/internal/library"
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

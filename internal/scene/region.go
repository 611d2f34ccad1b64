package scene

import (
	"math"
	"slices"

	"fejer/internal/problem"
	"fejer/internal/report"
	"fejer/internal/vec"

	"gonum.org/v1/gonum/mat"
)

// Region is the shadow of a layer's sets on the axes: the points within all its half-spaces and its ball.
type Region struct {
	Label      string      `json:"label"`
	HalfSpaces []HalfSpace `json:"halfSpaces"`
	Ball       *Ball       `json:"ball,omitempty"`
	// Flat is the plane that a whole simplex lies in.
	Flat *HalfSpace `json:"flat,omitempty"`
	// Chances is set if some axis is part of a simplex whose other entries make up its sum.
	Chances bool `json:"chances,omitempty"`
	// Planes all hold an affine set, each with equality.
	Planes []HalfSpace `json:"planes,omitempty"`
	// Corners are those of a polygon or a diamond, for a view to frame.
	Corners []report.Numbers `json:"corners,omitempty"`
}

// HalfSpace is Normal·p ≤ Offset.
type HalfSpace struct {
	Normal report.Numbers `json:"normal"`
	Offset report.Number  `json:"offset" ts:"number"`
}

// Ball is round in the listed axes, and does not restrict a third.
type Ball struct {
	Axes   []int          `json:"axes"`
	Center report.Numbers `json:"center"`
	Radius float64        `json:"radius"`
}

// seen is a part of the problem as a layer shows it: its entry entries[k] lies along axes[k].
type seen struct {
	problem.Block
	layer         Layer
	axes, entries []int
}

// seenParts lists the parts of which a layer shows something.
func (v *view) seenParts(layer Layer) (all []seen) {
	for _, part := range v.p.Parts {
		s := seen{Block: part, layer: layer}
		for a, i := range layer.Coordinates {
			if part.Lo <= i && i < part.Hi {
				s.axes, s.entries = append(s.axes, a), append(s.entries, i-part.Lo)
			}
		}
		if len(s.axes) > 0 {
			all = append(all, s)
		}
	}
	return all
}

func (s seen) isWhole() bool { return len(s.axes) == s.Size() }

// bound says in the picture's coordinates that normal·(the shown entries) ≤ limit.
func (s seen) bound(normal []float64, limit float64) HalfSpace {
	h := HalfSpace{Normal: make([]float64, len(s.layer.Coordinates))}
	for k, a := range s.axes {
		h.Normal[a] = normal[k] / s.layer.Scale
		limit += h.Normal[a] * s.layer.Shift[a]
	}
	h.Offset = report.Number(limit)
	return h
}

// along is bound for sign times the k-th shown entry.
func (s seen) along(k int, sign, limit float64) HalfSpace {
	normal := make([]float64, len(s.axes))
	normal[k] = sign
	return s.bound(normal, limit)
}

// place puts a point of the part into the picture, with 0 on the axes of other parts.
func (s seen) place(x []float64) report.Numbers {
	point := make([]float64, len(s.layer.Coordinates))
	for k, a := range s.axes {
		point[a] = s.layer.Shift[a] + s.layer.Scale*x[s.entries[k]]
	}
	return point
}

// region returns nil if the sets do not restrict the layer at all.
func (v *view) region(layer Layer, label string) *Region {
	r := &Region{Label: label, HalfSpaces: []HalfSpace{}}
	for _, s := range v.seenParts(layer) {
		r.restrict(s)
		// One chance of two says all that there is to say.
		_, isSimplex := s.Set.(*problem.Simplex)
		if _, isBox := s.Set.(*problem.Box); !isBox && !s.isWhole() && (!isSimplex || s.Size() > len(s.axes)+1) {
			r.Label = "shadow of the " + label
		}
	}
	if len(r.HalfSpaces)+len(r.Planes) == 0 && r.Ball == nil {
		return nil
	}
	return r
}

func (r *Region) between(s seen, k int, lower, upper float64) {
	if vec.Finite(lower) {
		r.HalfSpaces = append(r.HalfSpaces, s.along(k, -1, -lower))
	}
	if vec.Finite(upper) {
		r.HalfSpaces = append(r.HalfSpaces, s.along(k, 1, upper))
	}
}

func (r *Region) restrict(s seen) {
	switch set := s.Set.(type) {
	case *problem.Box:
		for k, i := range s.entries {
			r.between(s, k, set.Lower[i], set.Upper[i])
		}
	case *problem.Ball:
		if center := set.Center[s.entries[0]]; len(s.axes) == 1 {
			r.between(s, 0, center-set.Radius, center+set.Radius)
		} else {
			r.Ball = &Ball{s.axes, s.place(set.Center), set.Radius * math.Abs(s.layer.Scale)}
		}
	case *problem.Simplex:
		for k := range s.axes {
			r.between(s, k, 0, math.Inf(1))
		}
		if top := s.bound(slices.Repeat([]float64{1}, len(s.axes)), set.Sum); s.isWhole() {
			r.Flat = &top
		} else {
			r.HalfSpaces, r.Chances = append(r.HalfSpaces, top), true
		}
	case *problem.HalfSpace:
		// A hidden variable in it could make up for anything.
		if normal := Pick(nil, set.Normal, s.entries); vec.Norm(normal) > 1-1e-14 {
			r.HalfSpaces = append(r.HalfSpaces, s.bound(normal, set.Offset))
		}
	case *problem.Polygon:
		r.restrictToPolygon(s, set)
	case *problem.Diamond:
		r.restrictToDiamond(s, set)
	case *problem.Flat:
		r.restrictToFlat(s, set)
	}
}

func (r *Region) restrictToPolygon(s seen, set *problem.Polygon) {
	if !s.isWhole() {
		lower, upper := math.Inf(1), math.Inf(-1)
		for _, corner := range set.Corners {
			lower, upper = min(lower, corner[s.entries[0]]), max(upper, corner[s.entries[0]])
		}
		r.between(s, 0, lower, upper)
		return
	}
	for i, side := range set.Sides {
		r.HalfSpaces = append(r.HalfSpaces, s.bound(Pick(nil, side.Normal, s.entries), side.Offset))
		if len(s.axes) == len(s.layer.Coordinates) {
			r.Corners = append(r.Corners, s.place(set.Corners[i][:]))
		}
	}
}

func (r *Region) restrictToDiamond(s seen, set *problem.Diamond) {
	center := Pick(nil, set.Center, s.entries)
	for signs := range 1 << len(s.axes) {
		normal := make([]float64, len(s.axes))
		for k := range normal {
			normal[k] = float64(1 - 2*(signs>>k&1))
		}
		r.HalfSpaces = append(r.HalfSpaces, s.bound(normal, set.Radius+vec.Dot(normal, center)))
	}
	for k := 0; k < 2*len(s.axes) && len(s.axes) == len(s.layer.Coordinates); k++ {
		corner := s.place(set.Center)
		corner[k/2] += float64(1-2*(k%2)) * set.Radius * s.layer.Scale
		r.Corners = append(r.Corners, corner)
	}
}

// restrictToFlat finds the directions in the picture along which the set has no extent: the null space of its projector there.
func (r *Region) restrictToFlat(s seen, set *problem.Flat) {
	n, point := len(s.axes), make([]float64, s.Size())
	set.Project(point, point)
	projector := mat.NewSymDense(n, nil)
	for k := range n {
		projector.SetSym(k, k, 1)
	}
	for _, row := range set.Rows {
		projector.SymRankOne(projector, -1, mat.NewVecDense(n, Pick(nil, row.Normal, s.entries)))
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(projector, true) {
		return
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	for k, value := range eigen.Values(nil) {
		if normal := mat.Col(nil, k, &vectors); value < 1e-13 {
			r.Planes = append(r.Planes, s.bound(normal, vec.Dot(normal, Pick(nil, point, s.entries))))
		}
	}
}

// drawnKinks is the most along one axis that a picture can take.
const drawnKinks = 24

// markKinks gives a layer the planes in which its terms bend, and the tip of a cone.
func (v *view) markKinks(layer *Layer) {
	for _, s := range v.seenParts(*layer) {
		switch term := s.Term.(type) {
		case *problem.Kinks:
			for k, i := range s.entries {
				at, _ := term.Of(i)
				for j := 0; j < len(at); j += 1 + (len(at)-1)/drawnKinks {
					layer.Kinks = append(layer.Kinks, s.along(k, 1, at[j]))
				}
			}
		case *problem.Distance:
			if len(s.axes) == len(layer.Coordinates) {
				layer.Tip = s.place(term.Center)
			} else if s.Size() == 1 {
				layer.Kinks = append(layer.Kinks, s.along(0, 1, term.Center[0]))
			}
		}
	}
}

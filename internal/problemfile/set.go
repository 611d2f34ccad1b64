package problemfile

import (
	"math"

	"fejer/internal/document"
	"fejer/internal/problem"
	"fejer/internal/vec"

	"gonum.org/v1/gonum/mat"
)

func (s *Scope) set(v *document.Value, n int) Varying[problem.Set] {
	return Vary(s, func() Varying[problem.Set] { return s.readSet(v, n) })
}

func fixed(set problem.Set) Varying[problem.Set] { return func(*Setting) problem.Set { return set } }

func (s *Scope) readSet(v *document.Value, n int) Varying[problem.Set] {
	if !v.Exists() {
		return fixed(problem.Free(n))
	}
	kind := v
	if v.IsMap() {
		kind = v.Only("type", "lower", "upper", "radius", "center", "sum", "normal", "offset", "matrix", "rhs", "vertices").Get("type").Required()
	}
	only := func(keys ...string) {
		if v.IsMap() {
			v.Only(append(keys, "type")...)
		} else if len(keys) > 0 {
			v.Fail("write the set as {type: %s, %s: …}", kind.Word(), keys[0])
		}
	}
	switch kind.Word() {
	case "free":
		only()
		return fixed(problem.Free(n))
	case "orthant":
		only()
		return fixed(problem.Orthant(n))
	case "box":
		only("lower", "upper")
		return s.box(v, n)
	case "ball":
		only("radius", "center")
		radius, center := s.extent(v.Get("radius").Required(), "radius"), s.Vector(v.Get("center"), n, 0)
		return func(at *Setting) problem.Set { return &problem.Ball{Radius: radius(at), Center: center(at)} }
	case "simplex":
		if !v.IsMap() {
			return fixed(&problem.Simplex{Sum: 1})
		}
		only("sum")
		sum := s.extent(v.Get("sum"), "sum")
		return func(at *Setting) problem.Set { return &problem.Simplex{Sum: sum(at)} }
	case "l1ball":
		only("radius", "center")
		radius, center := s.extent(v.Get("radius").Required(), "radius"), s.Vector(v.Get("center"), n, 0)
		return func(at *Setting) problem.Set { return &problem.Diamond{Radius: radius(at), Center: center(at)} }
	case "halfspace":
		only("normal", "offset")
		return s.halfSpace(v, n)
	case "affine":
		only("matrix", "rhs")
		return s.flat(v, n)
	case "polygon":
		only("vertices")
		return s.polygon(v.Get("vertices").Required(), n)
	}
	kinds := []string{"free", "orthant", "box", "ball", "simplex", "halfspace", "affine", "polygon", "l1ball"}
	kind.Fail("unknown set %.60q%s", kind.Text(), document.Suggest(kind.Word(), kinds))
	return nil
}

func (s *Scope) extent(v *document.Value, what string) Varying[float64] {
	number, place := s.NumberOr(v, 1), PlaceOf(v)
	return func(at *Setting) float64 {
		value := number.At(at)
		if value < 0 {
			place.Fail("the set is empty: its %s, %g, is negative", what, value)
		}
		return value
	}
}

func (s *Scope) box(v *document.Value, n int) Varying[problem.Set] {
	lower, upper, place := s.Vector(v.Get("lower"), n, math.Inf(-1)), s.Vector(v.Get("upper"), n, math.Inf(1)), PlaceOf(v)
	return func(at *Setting) problem.Set {
		box := problem.NewBox(lower(at), upper(at))
		for i, lower := range box.Lower {
			if upper := box.Upper[i]; lower > upper || math.IsInf(lower, 1) || math.IsInf(upper, -1) {
				place.Fail("the set is empty: entry %d has lower bound %g and upper bound %g", i+1, lower, upper)
			}
		}
		return box
	}
}

func (s *Scope) halfSpace(v *document.Value, n int) Varying[problem.Set] {
	normal, offset, place := s.Vector(v.Get("normal").Required(), n, 0), s.NumberOr(v.Get("offset"), 0), PlaceOf(v.Get("normal"))
	return func(at *Setting) problem.Set {
		half := problem.NewHalfSpace(normal(at), offset.At(at))
		if !vec.Finite(half.Offset) {
			place.Fail("the normal of a half-space must not be zero")
		}
		return half
	}
}

func (s *Scope) flat(v *document.Value, n int) Varying[problem.Set] {
	given := v.Get("matrix").Required()
	matrix, place := s.matrix(given, n, 0), PlaceOf(v)
	count, _ := matrix(s.base).Dims()
	if count*count*n > maxFlatWork {
		given.Fail("%s of %d entries are too many for a set; write them as constraints", plural(count, "row"), n)
	}
	s.reserve(16 * count * n)
	rhs := s.Vector(v.Get("rhs"), count, 0)
	return func(at *Setting) problem.Set {
		m, rows := matrix(at), make([][]float64, count)
		for i := range rows {
			rows[i] = mat.Row(nil, i, m)
		}
		flat, contradiction := problem.NewFlat(rows, rhs(at))
		if flat == nil {
			place.Fail("the set is empty: no point meets row %d together with those before it", contradiction+1)
		}
		if !vec.Finite(flat.Extent()) {
			place.Fail("the set lies too far out to compute with")
		}
		return flat
	}
}

func (s *Scope) polygon(v *document.Value, n int) Varying[problem.Set] {
	if n != 2 {
		v.Fail("a polygon lies in the plane, but this block has size %d", n)
	}
	if v.Len() < 3 || v.Len() > maxCorners {
		v.Fail("a polygon has from 3 to %d corners, as in [[0, 0], [1, 0], [0, 1]]", maxCorners)
	}
	vertices, place := s.matrix(v, 2, 0), PlaceOf(v)
	return func(at *Setting) problem.Set {
		m := vertices(at)
		count, _ := m.Dims()
		corners := make([][2]float64, count)
		for i := range corners {
			mat.Row(corners[i][:], i, m)
		}
		polygon, dent := problem.NewPolygon(corners)
		switch {
		case dent >= 0:
			place.Fail("the polygon is not convex at corner %d; list the corners in order round it", dent+1)
		case polygon == nil:
			place.Fail("the corners enclose no area")
		}
		return polygon
	}
}

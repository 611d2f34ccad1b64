package problemfile

import (
	"math"

	"fejer/internal/document"
	"fejer/internal/problem"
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
		kind = v.Only("type", "lower", "upper", "radius", "center", "sum").Get("type").Required()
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
	}
	kind.Fail("unknown set %.60q%s", kind.Text(), document.Suggest(kind.Word(), []string{"free", "orthant", "box", "ball", "simplex"}))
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

package problemfile

import (
	"math"

	"fejer/internal/document"
	"fejer/internal/problem"
)

func (s *Scope) set(v *document.Value, n int) problem.Set {
	if !v.Exists() {
		return problem.Free(n)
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
		return problem.Free(n)
	case "orthant":
		only()
		return problem.Orthant(n)
	case "box":
		only("lower", "upper")
		return s.box(v, n)
	case "ball":
		only("radius", "center")
		return &problem.Ball{Radius: s.extent(v.Get("radius").Required(), "radius"), Center: s.Vector(v.Get("center"), n, 0)}
	case "simplex":
		if !v.IsMap() {
			return &problem.Simplex{Sum: 1}
		}
		only("sum")
		return &problem.Simplex{Sum: s.extent(v.Get("sum"), "sum")}
	}
	kind.Fail("unknown set %.60q%s", kind.Text(), document.Suggest(kind.Word(), []string{"free", "orthant", "box", "ball", "simplex"}))
	return nil
}

func (s *Scope) extent(v *document.Value, what string) float64 {
	value := s.NumberOr(v, 1)
	if value < 0 {
		v.Fail("the set is empty: its %s, %g, is negative", what, value)
	}
	return value
}

func (s *Scope) box(v *document.Value, n int) *problem.Box {
	box := problem.NewBox(s.Vector(v.Get("lower"), n, math.Inf(-1)), s.Vector(v.Get("upper"), n, math.Inf(1)))
	for i, lower := range box.Lower {
		if upper := box.Upper[i]; lower > upper || math.IsInf(lower, 1) || math.IsInf(upper, -1) {
			v.Fail("the set is empty: entry %d has lower bound %g and upper bound %g", i+1, lower, upper)
		}
	}
	return box
}

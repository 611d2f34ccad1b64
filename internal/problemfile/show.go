package problemfile

import (
	"math"
	"slices"
	"strings"

	"fejer/internal/document"
	"fejer/internal/problem"
)

// ReadShow reads how the page first presents p.
func (s *Scope) ReadShow(v *document.Value, p *problem.Problem) problem.Show {
	v.Only("order", "axes", "ranges", "labels", "angles", "method", "params")
	show := problem.Show{
		Order:  s.NumberOr(v.Get("order"), math.MaxInt32),
		Method: v.Get("method").Word(),
		Ranges: map[int][2]float64{}, Labels: map[int]string{}, Params: map[string]float64{},
	}
	for _, axis := range v.Get("axes").Items() {
		i := mustCoordinate(p, axis, axis.Unquoted())
		if slices.Contains(show.Axes, i) {
			axis.Fail("this axis is named twice")
		}
		show.Axes = append(show.Axes, i)
	}
	if n := len(show.Axes); n == 1 || n > 3 {
		v.Get("axes").Fail("a picture has two or three axes")
	}
	if angles := v.Get("angles"); angles.Exists() {
		show.Angles = s.Vector(angles, 2, 0)
	}
	for _, field := range v.Get("ranges").Fields() {
		ends := s.Vector(field.Required(), 2, 0)
		if ends[0] >= ends[1] {
			field.Fail("a range is [low, high]")
		}
		show.Ranges[mustCoordinate(p, field, field.Key)] = [2]float64(ends)
	}
	for _, field := range v.Get("labels").Fields() {
		show.Labels[mustCoordinate(p, field, field.Key)] = field.Text()
	}
	for _, field := range v.Get("params").Fields() {
		show.Params[strings.ToLower(field.Key)] = s.Number(field)
	}
	return show
}

func mustCoordinate(p *problem.Problem, v *document.Value, name string) int {
	i, ok := p.Coordinate(name)
	if !ok {
		v.Fail("unknown coordinate %.60q; name a variable, or a multiplier as lambda1, lambda2, …", name)
	}
	return i
}

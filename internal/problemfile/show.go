package problemfile

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"fejer/internal/document"
	"fejer/internal/problem"
)

// Described ends a Reader: it adds the title, the description, the sliders and the show to each problem that build makes.
func (s *Scope) Described(root *document.Value, build Varying[*problem.Problem]) (*problem.Problem, Varying[*problem.Problem]) {
	base := build(s.base)
	// Cloned, so that they do not keep the whole text in memory.
	title := strings.Clone(cmp.Or(root.Get("title").Text(), "Untitled problem"))
	description := strings.Clone(root.Get("description").Text())
	show := s.show(root.Get("show"), base)
	warnings := s.warnings
	describe := func(at *Setting, p *problem.Problem) *problem.Problem {
		p.About.Title, p.About.Description, p.About.Sliders, p.About.Show = title, description, at.sliders, show(at, p)
		p.About.Warnings = warnings
		return p
	}
	return describe(s.base, base), func(at *Setting) *problem.Problem { return describe(at, build(at)) }
}

// coordinate is the name of an entry of w. It is looked up in each problem, as a network's size can follow a slider.
type coordinate struct {
	name  string
	place Place
}

func (c coordinate) in(p *problem.Problem) int {
	i, ok := p.Coordinate(c.name)
	if !ok {
		c.place.Fail("unknown coordinate %.60q; name a variable, or a multiplier as lambda1, lambda2, …", c.name)
	}
	return i
}

// show reads how the page first presents the problem.
func (s *Scope) show(v *document.Value, base *problem.Problem) func(*Setting, *problem.Problem) problem.Show {
	v.Only("order", "group", "levels", "axes", "ranges", "labels", "angles", "method", "params")
	order, method := s.NumberOr(v.Get("order"), math.MaxInt32), v.Get("method").Word()
	group, noLevels := strings.Clone(v.Get("group").Text()), v.Get("levels").Exists() && !v.Get("levels").Bool()
	var settings []func(*Setting, *problem.Problem, *problem.Show)
	var seen []int
	for _, axis := range v.Get("axes").Items() {
		c := coordinate{axis.Unquoted(), PlaceOf(axis)}
		if slices.Contains(seen, c.in(base)) {
			axis.Fail("this axis is named twice")
		}
		if seen = append(seen, c.in(base)); len(seen) > 3 {
			break
		}
		settings = append(settings, func(_ *Setting, p *problem.Problem, show *problem.Show) { show.Axes = append(show.Axes, c.in(p)) })
	}
	if n := len(seen); n == 1 || n > 3 {
		v.Get("axes").Fail("a picture has two or three axes")
	}
	if v.Get("angles").Exists() {
		angles := s.Vector(v.Get("angles"), 2, 0)
		settings = append(settings, func(at *Setting, _ *problem.Problem, show *problem.Show) { show.Angles = angles(at) })
	}
	for _, field := range v.Get("ranges").Fields() {
		c, ends := coordinate{field.Key, PlaceOf(field)}, s.Vector(field.Required(), 2, 0)
		settings = append(settings, func(at *Setting, p *problem.Problem, show *problem.Show) {
			ends := [2]float64(ends(at))
			if ends[0] >= ends[1] {
				c.place.Fail("a range is [low, high]")
			}
			show.Ranges[c.in(p)] = ends
		})
	}
	for _, field := range v.Get("labels").Fields() {
		c, label := coordinate{field.Key, PlaceOf(field)}, field.Text()
		settings = append(settings, func(_ *Setting, p *problem.Problem, show *problem.Show) { show.Labels[c.in(p)] = label })
	}
	for _, field := range v.Get("params").Fields() {
		name, value := strings.ToLower(field.Key), s.Number(field)
		settings = append(settings, func(at *Setting, _ *problem.Problem, show *problem.Show) { show.Params[name] = value.At(at) })
	}
	return func(at *Setting, p *problem.Problem) problem.Show {
		show := problem.Show{Order: order.At(at), Group: group, NoLevels: noLevels, Method: method, Ranges: map[int][2]float64{}, Labels: map[int]string{}, Params: map[string]float64{}}
		for _, set := range settings {
			set(at, p, &show)
		}
		return show
	}
}

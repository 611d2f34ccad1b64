package library

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"fejer/internal/document"
	"fejer/internal/problem"
	"fejer/internal/problemfile"
	"fejer/internal/solve"
	"fejer/internal/solve/methods"
	"fejer/internal/solve/step"
	"fejer/internal/traffic"

	lru "github.com/hashicorp/golang-lru/v2"
)

// Source is a problem file, from which problems are built as its sliders move.
type Source struct {
	ID   string
	Text string
	File string // its name, if it was given on the command line
	// Base has every slider at the file's own value.
	Base *problem.Problem

	build builder
	// Requests that share a problem also share its reference solution and its measurements.
	recent *lru.Cache[string, *problem.Problem]
}

type builder func(sliders map[string]float64) (*problem.Problem, error)

// ParseSource reads a problem file.
func ParseSource(id string, data []byte) (*Source, error) {
	doc, err := document.Parse(data)
	if err != nil {
		return nil, err
	}
	return sourceOf(id, doc)
}

func sourceOf(id string, doc *document.Document) (*Source, error) {
	if doc.Has("lesson") {
		return nil, errors.New("this is a lesson, not a problem; open it with: viz FILE")
	}
	build := problemfile.Build
	if doc.Has("roads") {
		build = traffic.Build
	}
	return newSource(id, doc.Text, func(sliders map[string]float64) (*problem.Problem, error) { return build(doc, sliders) })
}

func newSource(id, text string, build builder) (*Source, error) {
	base, err := build(nil)
	if err != nil {
		return nil, err
	}
	s := &Source{ID: id, Text: text, Base: base}
	// A large file's tree takes far more memory than its problem, so it is kept only if there is something to move.
	if len(base.About.Sliders) > 0 || s.takesLimits() {
		s.build = build
	}
	s.recent, err = lru.New[string, *problem.Problem](4)
	return s, err
}

func (s *Source) takesLimits() bool { return s.Base.About.IsNetwork() }

// with returns the problem with some sliders moved.
func (s *Source) with(sliders map[string]float64) (*problem.Problem, error) {
	if len(sliders) == 0 {
		return s.Base, nil
	}
	key := fmt.Sprint(sliders)
	if p, ok := s.recent.Get(key); ok {
		return p, nil
	}
	p, err := s.build(sliders)
	if err == nil {
		s.recent.Add(key, p)
	}
	return p, err
}

// SliderPrefix marks a name as a slider's, where a method has a parameter of the same name.
const SliderPrefix = "problem."

// Settings is a run as a user asks for it.
type Settings struct {
	solve.Options
	// Set holds the method's parameters and the problem's sliders together.
	Set map[string]float64
	// Move replaces entries of the start, by the name of their coordinate.
	Move map[string]float64
}

// Prepare plans the run that the settings ask for.
func (s *Source) Prepare(ctx context.Context, settings Settings) (*solve.Plan, error) {
	p, o, err := s.Apply(settings)
	if err != nil {
		return nil, err
	}
	return solve.Prepare(ctx, p, o)
}

// Apply builds the problem that the settings ask for, and the options to run on it.
func (s *Source) Apply(settings Settings) (*problem.Problem, solve.Options, error) {
	o := settings.Options
	params, sliders, err := s.split(o.Method, settings.Set)
	if err != nil {
		return nil, o, err
	}
	p, err := s.with(sliders)
	if err != nil {
		return nil, o, err
	}
	o.Params = params
	if o.Start == nil {
		o.Start = p.Start
	}
	if len(settings.Move) > 0 {
		o.Start = slices.Clone(o.Start)
	}
	for name, value := range settings.Move {
		i, ok := p.Coordinate(name)
		if !ok || i >= len(o.Start) {
			return nil, o, fmt.Errorf("the start has no coordinate %.60q", name)
		}
		o.Start[i] = value
	}
	return p, o, nil
}

// split sorts names into parameters and sliders. A bare name that is both belongs to the method.
func (s *Source) split(methodID string, set map[string]float64) (params step.Params, sliders map[string]float64, err error) {
	var sliderNames, paramNames []string
	for _, slider := range s.Base.About.Sliders {
		sliderNames = append(sliderNames, slider.Name)
	}
	candidates, owner := methods.All, "any method"
	if methodID != "" && methodID != solve.Automatic {
		m, err := methods.Find(methodID)
		if err != nil {
			return nil, nil, err
		}
		candidates, owner = []*step.Method{m}, m.ID
	}
	for _, m := range candidates {
		paramNames = append(paramNames, m.ParamNames()...)
	}
	params, sliders = step.Params{}, map[string]float64{}
	for name, value := range set {
		bare, prefixed := strings.CutPrefix(name, SliderPrefix)
		isSlider := slices.Contains(sliderNames, bare) || s.takesLimits() && strings.HasPrefix(bare, traffic.LimitPrefix)
		isParam := slices.Contains(paramNames, name)
		switch {
		case isParam && (len(candidates) == 1 || !isSlider):
			params[name] = value
		case isSlider:
			if _, alsoPrefixed := set[SliderPrefix+name]; !alsoPrefixed {
				sliders[bare] = value
			}
		case prefixed:
			return nil, nil, fmt.Errorf("the problem has no slider %.60q%s", bare, document.Suggest(bare, sliderNames))
		default:
			known := slices.Compact(slices.Sorted(slices.Values(slices.Concat(paramNames, sliderNames))))
			return nil, nil, fmt.Errorf("%.60q is neither a parameter of %s nor a slider of the problem%s", name, owner, document.Suggest(name, known))
		}
	}
	return params, sliders, nil
}

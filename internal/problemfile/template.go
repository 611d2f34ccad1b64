package problemfile

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"fejer/internal/document"
	"fejer/internal/fair"
	"fejer/internal/formula"
	"fejer/internal/problem"
	"fejer/internal/vec"
)

// Template is a file that has been read, checked and differentiated once. Moving a slider only puts other numbers in,
// and what no moved slider reaches is shared with Base. It is safe for concurrent use.
type Template struct {
	// Base has every slider at the file's own value.
	Base *problem.Problem

	build   Varying[*problem.Problem]
	sliders sliders
	bytes   int
	// A slider that sets a size or an index changes what the file says, and for that alone it is read again.
	structural []int
	again      func(context.Context, map[string]float64) (*Template, error)
}

// Reader reads a document whose sliders are in the scope. It returns the problem at their values, and at any others.
type Reader func(s *Scope, root *document.Value) (*problem.Problem, Varying[*problem.Problem])

// ReadWith makes a template of a document.
func ReadWith(ctx context.Context, doc *document.Document, read Reader) (*Template, error) {
	return readAt(ctx, doc, read, nil)
}

func readAt(ctx context.Context, doc *document.Document, read Reader, named map[string]float64) (_ *Template, err error) {
	defer catch(&err)
	ctx, refund := fair.Scope(ctx)
	defer refund()
	return document.Read(doc, func(root *document.Value) *Template {
		if !root.IsMap() {
			root.Fail("a problem file is a mapping with a list of blocks")
		}
		CheckFormat(root)
		root.Only("format", "title", "description", "sliders", "blocks", "constraints", "b", "lambda", "roads", "show")
		s := newScope(ctx, named)
		s.warnings = doc.Warnings
		s.readSliders(root.Get("sliders"))
		t := &Template{sliders: s.sliders}
		t.Base, t.build = read(s, root)
		s.base.Check()
		t.bytes = t.Base.Bytes() + s.formulaBytes
		if t.structural = s.structural; len(t.structural) > 0 {
			t.bytes += doc.Bytes()
			t.again = func(ctx context.Context, named map[string]float64) (*Template, error) {
				return readAt(ctx, doc, read, named)
			}
		}
		return t
	})
}

// Bytes is about what the template holds in memory.
func (t *Template) Bytes() int { return t.bytes }

// At returns the problem with some sliders moved. A name with a dot in it is no slider's, and is left to the Reader.
func (t *Template) At(ctx context.Context, named map[string]float64) (_ *problem.Problem, err error) {
	defer catch(&err)
	ctx, refund := fair.Scope(ctx)
	defer refund()
	var names []string
	for _, slider := range t.Base.About.Sliders {
		names = append(names, slider.Name)
	}
	for _, name := range slices.Sorted(maps.Keys(named)) {
		if !slices.Contains(names, name) && !strings.Contains(name, ".") {
			t.sliders.place.Fail("the problem has no slider %.60q%s", name, document.Suggest(name, names))
		}
		if !vec.Finite(named[name]) {
			t.sliders.place.Fail("slider %s must be a finite number", name)
		}
	}
	at := &Setting{Context: ctx, Named: named}
	for _, slider := range t.sliders.each {
		at.add(slider(at))
	}
	if slices.ContainsFunc(t.structural, func(i int) bool { return at.sliders[i].Value != t.Base.About.Sliders[i].Value }) {
		other, err := t.again(ctx, named)
		if err != nil {
			return nil, err
		}
		return other.Base, nil
	}
	at.Must(fair.Charge(ctx, t.bytes))
	p := t.build(at)
	return p, fair.Interrupted(ctx)
}

// Setting is the sliders' values while one problem is built.
type Setting struct {
	Context context.Context
	Named   map[string]float64 // what was asked for

	sliders []problem.Slider
	binder  formula.Binder
}

func (at *Setting) add(slider problem.Slider) {
	at.sliders, at.binder.Values = append(at.sliders, slider), append(at.binder.Values, slider.Value)
}

// Must ends the reading or the building with this error, if there is one.
func (at *Setting) Must(err error) {
	if err != nil {
		panic(stop{err})
	}
}

// Check gives way to other work, and ends the reading or the building if it has been cancelled.
func (at *Setting) Check() { at.Must(fair.Interrupted(at.Context)) }

type stop struct{ error }

// catch is deferred. Unwinding to it spares every reader of every field its own error handling, as in document.Read.
func catch(err *error) {
	switch failure := recover().(type) {
	case nil:
	case stop:
		*err = failure.error
	case *document.Error:
		*err = failure
	default:
		panic(failure)
	}
}

// Place is where something stood in a file, for a mistake that only some values of the sliders bring out.
type Place document.Error

// PlaceOf returns a value's place. Unlike the value, it does not keep the document in memory.
func PlaceOf(v *document.Value) Place { return Place(v.Place()) }

// Fail ends the reading or the building with an error at this place.
func (p Place) Fail(format string, args ...any) {
	panic(&document.Error{Line: p.Line, Field: p.Field, Message: fmt.Sprintf(format, args...)})
}

// Varying is a part of a problem that may depend on the sliders. What it returns must not be changed.
type Varying[T any] func(*Setting) T

// Vary reads a part and builds it at the file's values. It is built again only if a slider that it read has moved.
func Vary[T any](s *Scope, read func() Varying[T]) Varying[T] {
	before := len(s.used)
	build := read()
	base := build(s.base)
	used := slices.Compact(slices.Sorted(slices.Values(s.used[before:])))
	if s.used = append(s.used[:before], used...); len(used) == 0 {
		return func(*Setting) T { return base }
	}
	values := s.base.binder.Values
	return func(at *Setting) T {
		if slices.ContainsFunc(used, func(i int) bool { return at.binder.Values[i] != values[i] }) {
			at.Check()
			return build(at)
		}
		return base
	}
}

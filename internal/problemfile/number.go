package problemfile

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"fejer/internal/document"
	"fejer/internal/formula"
	"fejer/internal/vec"
)

// Number is a number or a constant formula.
type Number struct {
	Value   float64 // with the sliders at the file's own values
	sliding *sliding
}

type sliding struct {
	Formula
	text     string
	extended bool
}

// At returns the number's value.
func (n Number) At(at *Setting) float64 {
	s := n.sliding
	if s == nil {
		return n.Value
	}
	value, _ := at.binder.Bind(s.node).Value()
	if !allowed(value, s.extended) {
		s.place.Fail("%s is not a finite number", s.text)
	}
	return value
}

func allowed(value float64, extended bool) bool {
	return vec.Finite(value) || extended && !math.IsNaN(value)
}

var yamlInfinity = strings.NewReplacer(".inf", "inf", ".Inf", "inf", ".INF", "inf")

// number reads a number, which may be infinite if it is extended.
func (s *Scope) number(v *document.Value, extended bool) (n Number) {
	text := v.Required().Unquoted()
	var err error
	if n.Value, err = strconv.ParseFloat(text, 64); strings.EqualFold(text, ".nan") {
		n.Value = math.NaN()
	} else if err != nil {
		s.admit(text)
		node, err := formula.Parse(yamlInfinity.Replace(text), s.resolver(Variables{}))
		if err != nil {
			v.Fail("%v", err)
		}
		if node = node.Simplify(); node.Slides() {
			n.sliding = &sliding{s.keep(node, v), fmt.Sprintf("%.60s", text), extended}
		}
		n.Value, _ = s.base.binder.Bind(node).Value()
	}
	if !allowed(n.Value, extended) {
		v.Fail("%.60s is not a finite number", text)
	}
	return n
}

// Number reads a finite number.
func (s *Scope) Number(v *document.Value) Number { return s.number(v, false) }

// NumberOr reads a number that may be absent.
func (s *Scope) NumberOr(v *document.Value, absent float64) Number {
	if !v.Exists() {
		return Number{Value: absent}
	}
	return s.Number(v)
}

// structure reads a number on which the shape of the problem depends.
func (s *Scope) structure(v *document.Value) float64 {
	before := len(s.used)
	value := s.Number(v).Value
	for _, i := range s.used[before:] {
		if !slices.Contains(s.structural, i) {
			s.structural = append(s.structural, i)
		}
	}
	return value
}

// Count reads a whole number from 1 to limit, which counts what.
func (s *Scope) Count(v *document.Value, limit int, what string) int {
	value := s.structure(v)
	if value < 1 || value != math.Floor(value) {
		v.Fail("expected a whole number from 1 up, not %g", value)
	}
	if value > float64(limit) {
		v.Fail("%.0f is more than the limit of %d %s", value, limit, what)
	}
	return int(value)
}

// Vector reads a list of n numbers, or one number for every entry. Entries may be infinite if absent is.
func (s *Scope) Vector(v *document.Value, n int, absent float64) Varying[[]float64] {
	return Vary(s, func() Varying[[]float64] {
		if !v.IsList() {
			all := s.entry(v, absent, true)
			return func(at *Setting) []float64 { return slices.Repeat([]float64{all.At(at)}, n) }
		}
		values, moving := s.list(make([]float64, 0, n), v, n, absent)
		return func(at *Setting) []float64 {
			if len(moving) == 0 {
				return values
			}
			moved := slices.Clone(values)
			for _, m := range moving {
				moved[m.col] = m.At(at)
			}
			return moved
		}
	})
}

func (s *Scope) entry(v *document.Value, absent float64, mayLack bool) Number {
	if extended := !vec.Finite(absent); v.Exists() || !mayLack && !extended {
		return s.number(v, extended)
	}
	return Number{Value: absent}
}

// movingEntry is an entry of a vector or a matrix that reads a slider.
type movingEntry struct {
	row, col int
	Number
}

// list reads n numbers into room. Those that read a slider are listed apart, and are 0 among the values.
func (s *Scope) list(room []float64, v *document.Value, n int, absent float64) (values []float64, moving []movingEntry) {
	if v.Len() != n {
		hint := ""
		if v.Len() > n {
			hint = " (a comma separates entries, so write decimals with a point)"
		}
		v.Fail("expected %s, found %d%s", plural(n, "number"), v.Len(), hint)
	}
	values, plain := v.AppendNumbers(room[:0])
	if plain {
		return values, nil
	}
	for i, item := range v.All() {
		if i%4096 == 4095 {
			s.base.Check()
		}
		number := s.entry(item, absent, false)
		if number.sliding != nil {
			moving, number.Value = append(moving, movingEntry{col: i, Number: number}), 0
		}
		values = append(values, number.Value)
	}
	return values, moving
}

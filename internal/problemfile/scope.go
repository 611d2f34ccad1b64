package problemfile

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"fejer/internal/document"
	"fejer/internal/formula"
	"fejer/internal/problem"
	"fejer/internal/vec"
)

// Scope holds the names that a file's formulas may use, and reads the numbers that may depend on them.
type Scope struct {
	Sliders []problem.Slider
	blocks  []problem.Block
}

var namePattern = regexp.MustCompile(`^\pL[\pL0-9_]{0,39}$`)

func checkName(v *document.Value, name string) {
	if !namePattern.MatchString(name) {
		v.Fail("a name is a letter followed by letters, digits or _ (40 at most), not %.60q", name)
	}
}

// ReadScope reads a file's sliders, and moves those named in values.
func ReadScope(v *document.Value, values map[string]float64) *Scope {
	s := &Scope{}
	fields := v.Fields()
	if len(fields) > MaxBlocks {
		v.Fail("more than the limit of %d sliders", MaxBlocks)
	}
	var names []string
	for _, field := range fields {
		slider := s.slider(field)
		if value, ok := values[slider.Name]; ok {
			slider.Value = value
		}
		s.Sliders, names = append(s.Sliders, slider), append(names, slider.Name)
	}
	for _, name := range sortedKeys(values) {
		if !slices.Contains(names, name) {
			v.Fail("the problem has no slider %.60q%s", name, document.Suggest(name, names))
		}
		if !vec.Finite(values[name]) {
			v.Fail("slider %s must be a finite number", name)
		}
	}
	return s
}

func (s *Scope) slider(v *document.Value) problem.Slider {
	checkName(v, v.Key)
	slider := problem.Slider{Name: v.Key, TeX: formula.NameTeX(v.Key)}
	value := v
	if v.IsMap() {
		value = v.Only("value", "min", "max", "label").Get("value")
	}
	slider.Value = s.Number(value.Required())
	slider.Default, slider.Min, slider.Max = slider.Value, min(0, 2*slider.Value), max(1, 2*slider.Value)
	if v.IsMap() {
		slider.Label = v.Get("label").Text()
		slider.Min, slider.Max = s.NumberOr(v.Get("min"), slider.Min), s.NumberOr(v.Get("max"), slider.Max)
	}
	if slider.Min > slider.Max || !vec.Finite(slider.Max-slider.Min) {
		v.Fail("min %g and max %g do not make a range", slider.Min, slider.Max)
	}
	return slider
}

// resolver knows the sliders and the variables of own, or with own nil those of every block.
func (s *Scope) resolver(own *problem.Block) formula.Resolver {
	return func(name string) (*formula.Node, error) {
		if node, ok := s.constant(name); ok {
			return node, nil
		}
		var owner *problem.Block
		var index int
		for k := range s.blocks {
			b := &s.blocks[k]
			i, ok := b.Variable(name)
			if !ok && strings.Contains(name, "_") {
				i, ok = b.Variable(strings.ReplaceAll(name, "_", ""))
			}
			if ok && owner != nil {
				return nil, fmt.Errorf("%s could belong to block %s or to block %s; rename one of them", name, owner.Name, b.Name)
			} else if ok {
				owner, index = b, i
			}
		}
		switch {
		case owner == nil:
			return nil, s.unknown(name, own)
		case own == nil:
			return formula.Variable(owner.VariableName(index), owner.Lo+index), nil
		case owner != own:
			return nil, fmt.Errorf("%s belongs to block %s; an operator reads only its own block's variables", name, owner.Name)
		}
		return formula.Variable(owner.VariableName(index), index), nil
	}
}

func (s *Scope) constant(name string) (*formula.Node, bool) {
	for _, spelling := range []string{name, strings.ReplaceAll(name, "_", "")} {
		for _, slider := range s.Sliders {
			if slider.Name == spelling {
				return formula.Constant(slider.Name, slider.Value), true
			}
		}
	}
	return nil, false
}

func (s *Scope) unknown(name string, own *problem.Block) error {
	var known []string
	for k := range s.blocks {
		switch b := &s.blocks[k]; {
		case own != nil && b != own:
		case b.Size() == 1:
			known = append(known, b.Name)
		default:
			known = append(known, b.VariableName(0)+" to "+b.VariableName(b.Size()-1))
		}
	}
	for _, slider := range s.Sliders {
		known = append(known, slider.Name)
	}
	if len(known) == 0 {
		return fmt.Errorf("%w %.40q where a number should stand", formula.ErrUnknown, name)
	}
	return fmt.Errorf("%w %.40q; the variables and sliders here are %.200s", formula.ErrUnknown, name, strings.Join(known, ", "))
}

// Extended reads a number or a constant formula that may be infinite.
func (s *Scope) Extended(v *document.Value) float64 {
	text := v.Required().Unquoted()
	value, err := strconv.ParseFloat(text, 64)
	if err != nil {
		text = strings.NewReplacer(".inf", "inf", ".Inf", "inf", ".INF", "inf").Replace(text)
		if strings.EqualFold(text, ".nan") {
			v.Fail("%s is not a finite number", text)
		}
		node, err := formula.Parse(text, (&Scope{Sliders: s.Sliders}).resolver(nil))
		if err != nil {
			v.Fail("%v", err)
		}
		value, _ = node.Value()
	}
	if math.IsNaN(value) {
		v.Fail("%.60s is not a finite number", text)
	}
	return value
}

// Number reads a finite number or constant formula.
func (s *Scope) Number(v *document.Value) float64 {
	value := s.Extended(v)
	if !vec.Finite(value) {
		v.Fail("%.60s is not a finite number", v.Text())
	}
	return value
}

// NumberOr reads a number that may be absent.
func (s *Scope) NumberOr(v *document.Value, absent float64) float64 {
	if !v.Exists() {
		return absent
	}
	return s.Number(v)
}

// Count reads a whole number from 1 to limit, which counts what.
func (s *Scope) Count(v *document.Value, limit int, what string) int {
	value := s.Number(v)
	if value < 1 || value != math.Floor(value) {
		v.Fail("expected a whole number from 1 up, not %g", value)
	}
	if value > float64(limit) {
		v.Fail("%.0f is more than the limit of %d %s", value, limit, what)
	}
	return int(value)
}

// Vector reads a list of n numbers, or one number for every entry. Entries may be infinite if absent is.
func (s *Scope) Vector(v *document.Value, n int, absent float64) []float64 {
	read := func(v *document.Value) float64 {
		switch {
		case vec.Finite(absent):
			return s.Number(v)
		case v.Exists():
			return s.Extended(v)
		}
		return absent
	}
	if !v.Exists() {
		return slices.Repeat([]float64{absent}, n)
	}
	if !v.IsList() {
		return slices.Repeat([]float64{read(v)}, n)
	}
	items := v.Items()
	if len(items) != n {
		hint := ""
		if len(items) > n {
			hint = " (a comma separates entries, so write decimals with a point)"
		}
		v.Fail("expected %s, found %d%s", plural(n, "number"), len(items), hint)
	}
	values := make([]float64, n)
	for i, item := range items {
		values[i] = read(item)
	}
	return values
}

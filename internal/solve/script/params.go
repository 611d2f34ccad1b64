package script

import (
	"context"
	"slices"

	"fejer/internal/document"
	"fejer/internal/formula"
	"fejer/internal/problem"
	"fejer/internal/problemfile"
	"fejer/internal/solve/step"
	"fejer/internal/solve/subproblem"
	"fejer/internal/vec"
)

const maxParams = 20

// measure finds one of the numbers that come from the problem.
func measure(ctx context.Context, p *problem.Problem, name string, split bool) (value float64) {
	x, y := subproblem.Halves(ctx, p)
	switch {
	case name == "L":
		return step.LipschitzOfQ(ctx, p)
	case name == "mass":
		for _, part := range p.Parts {
			if simplex, ok := part.Set.(*problem.Simplex); ok {
				value = max(value, simplex.Sum)
			}
		}
		return value
	case name == matrixNorms[kindY]:
		return y.Norm(ctx)
	case name == matrixNorms[kindX] && split:
		return x.Norm(ctx)
	}
	return step.ScaleOf(ctx, p).Coupling
}

// numberCode is a formula in the parameters and the problem's numbers.
type numberCode struct {
	*program
	code     []instruction
	result   slot
	measured []string // the problem's numbers that it reads
	constant bool
}

func (c *compiler) numberCode(p *program, e *formula.Syntax) numberCode {
	c.known = map[known]value{}
	n := numberCode{program: p, result: c.fit(c.expression(e), number, e).slot, constant: !e.Mentions(func(name string) bool { return c.names[name].fixed != "" })}
	for name, mention := range map[string]string{"L": "L", "normA": "normA", "mass": "mass", matrixNorms[kindX]: "A", matrixNorms[kindY]: "B"} {
		if e.Mentions(func(found string) bool { return found == mention }) {
			n.measured, n.constant = append(n.measured, name), false
		}
	}
	n.code = c.take()
	return n
}

// at evaluates the formula. For a default, a measure that is 0 gives way to the problem's scale.
func (n numberCode) at(sc *step.Scale, params step.Params, forDefault bool) float64 {
	m := machine{program: n.program, num: slices.Clone(n.numbers)}
	for name, at := range n.params {
		m.num[at] = params[name]
	}
	for _, name := range n.measured {
		value := measure(sc.Ctx, sc.P, name, n.split)
		if value == 0 && forDefault {
			value = map[bool]float64{true: sc.Slope, false: 1}[name == "L"]
		}
		m.num[n.measures[name]] = value
	}
	_ = m.run(n.code) // numbers alone cannot fail
	return m.num[n.result]
}

func (c *compiler) parameters(v *document.Value, p *program, constants map[string]variable) []step.Param {
	fields := v.Fields()
	if len(fields) > maxParams {
		v.Fail("more than the limit of %d parameters", maxParams)
	}
	c.scope = scope{names: constants, known: map[known]value{}}
	c.absent = func(name string) string {
		if point, _ := c.pointOf(name); point != "" || name == "k" || name == "b" || name != "norm" && slices.Contains(functionNames, name) {
			return "cannot stand here: a parameter is made of L, normA, mass and the parameters before it"
		}
		return ""
	}
	params, defaults := make([]step.Param, len(fields)), make([]numberCode, len(fields))
	for i, field := range fields {
		given := field
		if field.IsMap() {
			given = field.Only("value", "proved", "meaning", "slider").Get("value")
		}
		name := c.parameterName(field)
		syntax, _ := c.formula(given.Required())
		c.code = nil
		defaults[i], p.params[name] = c.numberCode(p, syntax), c.input(name, number, "a parameter, which a step only reads")
		params[i] = step.Param{Name: name, Symbol: formula.Symbol(name), TeX: nameTeX(name)}
	}
	for i, field := range fields {
		c.declare(&params[i], field, p, defaults[i])
	}
	return params
}

func (c *compiler) parameterName(field *document.Value) string {
	sides, _, err := formula.ParseChain(field.Key, func(string) bool { return true })
	if err != nil || len(sides) != 1 || sides[0].Op != formula.IsName || len(field.Key) > 40 {
		field.Fail("a parameter's name is a letter followed by letters, digits or _")
	}
	name := sides[0].Name
	if _, isConstant := formula.NamedConstant(name); c.names[name].fixed != "" || c.has(name) && !isConstant || name == "k" || slices.Contains(functionNames, name) {
		field.Fail("the name %s is taken", name)
	}
	return name
}

// declare works out a parameter's default, its proved range and its slider.
func (c *compiler) declare(param *step.Param, field *document.Value, p *program, usual numberCode) {
	option := func(key string) *document.Value {
		if !field.IsMap() {
			return nil
		}
		return field.Get(key)
	}
	claim := condition{name: param.Name}
	if v := option("proved"); v != nil && v.Exists() {
		claim, param.Condition = c.provedRange(v, p, param.Name)
	}
	if v := option("meaning"); v != nil {
		param.Meaning = v.Text()
	}
	param.Proved = claim.interval
	param.Default = func(sc *step.Scale, set step.Params) float64 {
		value := vec.FiniteOrZero(usual.at(sc, set, true))
		if len(usual.measured) == 0 || value <= 1e-99 {
			return value
		}
		// Rounded down, it stays on the safe side of a bound such as β ≤ 1/L.
		tidy := step.Tidy(value)
		for share := 0.995; tidy > value; share -= 0.005 {
			tidy = step.Tidy(share * value)
		}
		return tidy
	}
	lo, hi := claim.constantEnds()
	param.Signed, param.ZeroOK = lo < 0, lo == 0 && (claim.holdsAtZero() || usual.constant && vec.Finite(hi))
	first := 1.0
	if usual.constant {
		first = usual.at(nil, nil, true)
	}
	if param.Check(first) != nil && vec.Finite(first) {
		param.Signed = true
	} else if !vec.Finite(first) {
		field.Fail("the value is not a finite number")
	}
	switch v := option("slider"); {
	case v != nil && v.Exists():
		s := problemfile.NoSliders()
		ends := s.Vector(v, 2, 0)(s.Base())
		if param.Slider = (step.Interval{Lo: ends[0], Hi: ends[1]}); ends[0] >= ends[1] {
			v.Fail("a slider is [low, high]")
		}
	case usual.constant && vec.Finite(hi-lo) && lo < hi:
		param.Slider = step.Interval{Lo: min(first, lo-(hi-lo)/2), Hi: max(first, hi+(hi-lo)/2)}
		if !param.Signed {
			param.Slider.Lo = max(param.Slider.Lo, min(first, hi/50))
		}
	case usual.constant && first <= 0:
		param.Slider = step.Interval{Lo: max(min(2*first, -1), min(lo, first)), Hi: 1}
	default:
		param.Log = true
	}
}

package formula

import (
	"math"
	"slices"
	"sync"
)

// Program is a list of formulas as straight-line code, in which instruction i writes register i.
// It does not allocate after its first use, and is safe for concurrent use.
type Program struct {
	code      []instruction
	results   []result
	separable bool
	chain     bool
	shared    *shared // made when it is first needed, as most programs are tiny
	once      sync.Once
}

type result struct {
	row, at int32
	factor  float64
}

type opcode uint8

// A and B stand for the registers a and b.
const (
	loadConstant opcode = iota // c
	loadVariable               // c·x[a]
	shift                      // A + c
	scale                      // c·A
	fixedPower                 // A^c
	call                       // fn(A)
	addScaled                  // A + c·B
	multiply
	divide
	power
	minimum
	maximum
)

func (code opcode) isBinary() bool { return code >= addScaled }

type instruction struct {
	c    float64
	a, b int32
	code opcode
	fn   uint8
}

// Operations is what one evaluation costs.
func (p *Program) Operations() int { return len(p.code) }

// Bytes is about what the program takes in memory, in use.
func (p *Program) Bytes() int { return 100 + 16*len(p.results) + 90*len(p.code) }

// IsSeparable reports whether result i reads x[i] alone, for every i.
func (p *Program) IsSeparable() bool { return p.separable }

// Scaled returns the program for x ↦ rows ∘ f(cols ∘ x). Rows starts at its first result's row 0.
func (p *Program) Scaled(rows, cols []float64) *Program {
	scaled := &Program{code: slices.Clone(p.code), results: slices.Clone(p.results), separable: p.separable, chain: p.chain}
	for i, in := range p.code {
		if in.code == loadVariable {
			scaled.code[i].c *= cols[in.a]
		}
	}
	for i, r := range p.results {
		scaled.results[i].factor *= rows[r.row]
	}
	return scaled
}

// execute reports whether it met an extreme exponential, after which the registers cannot be trusted.
func execute(code []instruction, r, x []float64) (tooWide bool) {
	r = r[:len(code)]
	for i := range code {
		var v float64
		switch in := &code[i]; in.code {
		case loadConstant:
			v = in.c
		case loadVariable:
			v = in.c * x[in.a]
		case shift:
			v = r[in.a] + in.c
		case scale:
			v = in.c * r[in.a]
		case fixedPower:
			v = raise(r[in.a], in.c)
		case call:
			fn := unaries[in.fn]
			v, tooWide = fn.unary(r[in.a]), tooWide || fn.grows && math.Abs(r[in.a]) > extreme
		case addScaled:
			v = r[in.a] + in.c*r[in.b]
		case multiply:
			v = r[in.a] * r[in.b]
		case divide:
			v = r[in.a] / r[in.b]
		case power:
			v = math.Pow(r[in.a], r[in.b])
			tooWide = tooWide || r[in.a] > 0 && (v > 1e75 || v < 1e-75)
		case minimum:
			v = min(r[in.a], r[in.b])
		case maximum:
			v = max(r[in.a], r[in.b])
		}
		r[i] = v
	}
	return tooWide
}

// raise multiplies small whole powers out: math.Pow is several times slower.
func raise(base, exponent float64) float64 {
	switch exponent {
	case 1:
		return base
	case 2:
		return base * base
	case 3:
		return base * base * base
	case 4:
		return (base * base) * (base * base)
	}
	return math.Pow(base, exponent)
}

// A program up to these lengths keeps its registers on the stack.
const (
	tiny  = 16
	small = 128
)

// AddTo adds each result at x to its entry of dst.
func (p *Program) AddTo(dst, x []float64) {
	var onStack [small]float64
	r := onStack[:]
	if len(p.code) > small {
		l := p.borrow()
		defer l.Release()
		r = l.values
	}
	if execute(p.code, r, x) {
		l := p.borrow()
		defer l.Release()
		l.runWide(x)
		for _, result := range p.results {
			dst[result.row] += l.gain(result, l.values[result.at])
		}
		return
	}
	for _, result := range p.results {
		dst[result.row] += result.factor * r[result.at]
	}
}

// Value returns the result of a program that has one.
func (p *Program) Value(x []float64) float64 {
	if p.chain {
		if value, _, ok := p.followChain(x, false); ok {
			return value
		}
	}
	var r [tiny]float64
	if len(p.code) > tiny || execute(p.code, r[:], x) {
		var value [1]float64
		p.AddTo(value[:], x)
		return value[0]
	}
	return p.results[0].factor * r[p.results[0].at]
}

// ValueAndSlope returns the result of a program that has one and reads one variable, and its derivative.
func (p *Program) ValueAndSlope(x []float64) (value, slope float64) {
	if p.chain {
		if value, slope, ok := p.followChain(x, true); ok {
			return value, slope
		}
	}
	var values, slopes [tiny]float64
	r, d := values[:], slopes[:]
	if len(p.code) > tiny {
		l := p.borrow()
		defer l.Release()
		r, d = l.values, l.work
	}
	if execute(p.code, r, x) {
		l := p.Linearize(x)
		defer l.Release()
		l.Entries(func(_, _ int, entry float64) { slope += entry })
		return l.gain(p.results[0], l.values[p.results[0].at]), slope
	}
	for i := range p.code {
		in := &p.code[i]
		byA, byB := in.partials(r, r[i])
		if d[i] = byA; in.code > loadVariable {
			d[i] = times(byA, d[in.a]) + times(byB, d[in.b])
		}
	}
	last := p.results[0]
	return last.factor * r[last.at], last.factor * d[last.at]
}

// times lets a zero win over an infinity, so that a branch which plays no part cannot spoil a slope.
func times(a, b float64) float64 {
	if a == 0 || b == 0 {
		return 0
	}
	return a * b
}

// partials returns the derivatives of the instruction's value by its operands.
func (in *instruction) partials(r []float64, value float64) (byA, byB float64) {
	switch in.code {
	case loadConstant:
		return 0, 0
	case loadVariable, scale:
		return in.c, 0
	case shift:
		return 1, 0
	case fixedPower:
		return in.c * raise(r[in.a], in.c-1), 0
	case call:
		return unaries[in.fn].slopeAt(r[in.a], value), 0
	case addScaled:
		return 1, in.c
	case multiply:
		return r[in.b], r[in.a]
	case divide:
		return 1 / r[in.b], -value / r[in.b]
	case power:
		return r[in.b] * math.Pow(r[in.a], r[in.b]-1), value * math.Log(r[in.a])
	}
	first := (1 + sign(r[in.a]-r[in.b])) / 2
	if in.code == minimum {
		first = 1 - first
	}
	return first, 1 - first
}

package script

import (
	"fmt"
	"math"
	"slices"

	"fejer/internal/formula"
)

func (c *compiler) expression(e *formula.Syntax) value {
	switch e.Op {
	case formula.IsNumber:
		v := c.constant(e.Value)
		v.zero = e.Value == 0
		return v
	case formula.IsName:
		return c.lookUp(e)
	case formula.IsSum:
		return c.sum(e)
	case formula.IsNegation:
		return c.negate(c.expression(e.Args[0]))
	case formula.IsProduct:
		return c.product(c.expression(e.Args[0]), c.expression(e.Args[1]), e.Args[1])
	case formula.IsQuotient:
		return c.quotient(e)
	case formula.IsPower:
		return c.power(e)
	}
	return c.call(e)
}

func (c *compiler) constant(x float64) value {
	return c.remembered(known{terms: fmt.Sprint(math.Float64bits(x))}, func() value {
		v := c.fresh(number, true)
		c.numbers[v.slot] = x
		return v
	})
}

// fit returns v, with nothing left to multiply, if it is of this kind.
func (c *compiler) fit(v value, k kind, at *formula.Syntax) value { return c.plain(c.fitted(v, k, at)) }

func (c *compiler) fitted(v value, k kind, at *formula.Syntax) value {
	switch {
	case v.kind == k:
	case v.zero:
		return c.fresh(k, true)
	case v.guess != "" && k.isVector():
		c.hints[v.guess] = k
		panic(newHint{})
	default:
		c.fail(at, "this is %v, where %v is needed", v.kind, k)
	}
	return v
}

// plain carries out the multiplication that a vector waits for.
func (c *compiler) plain(v value) value {
	if v.kind.isVector() && (v.factor != nil || v.negated) {
		return c.combine([]value{v})
	}
	return v
}

func (c *compiler) combine(vectors []value) value {
	key, terms := "", make([]term, len(vectors))
	for i, v := range vectors {
		if terms[i] = (term{v.slot, none, 1}); v.negated {
			terms[i].sign = -1
		}
		if key += fmt.Sprint(";", v.id, v.negated); v.factor != nil {
			terms[i].factor, key = v.factor.slot, key+fmt.Sprint("*", v.factor.id)
		}
	}
	return c.remembered(known{op: opCombine, terms: key}, func() value {
		sum, first := c.fresh(vectors[0].kind, true), slot(len(c.terms))
		c.terms = append(c.terms, terms...)
		c.code = append(c.code, instruction{op: opCombine, dst: sum.slot, a: first, b: slot(len(c.terms))})
		return sum
	})
}

func (c *compiler) sum(e *formula.Syntax) value {
	values, minus := make([]value, len(e.Args)), make([]bool, len(e.Args))
	k := number
	for i, a := range e.Args {
		if minus[i] = a.Op == formula.IsNegation && i > 0; minus[i] {
			a = a.Args[0]
		}
		if values[i] = c.expression(a); values[i].kind == matrix {
			c.fail(a, "matrices cannot be added; multiply each by its vector first")
		}
		if k == number {
			k = values[i].kind
		}
	}
	for i, v := range values {
		if v.kind != k && !v.zero && v.guess == "" {
			c.fail(e.Args[i], "%v cannot be added to %v", v.kind, k)
		}
		values[i] = c.fitted(v, k, e.Args[i])
		values[i].negated = values[i].negated != minus[i]
	}
	if k != number {
		return c.combine(values)
	}
	total := values[0]
	for i, v := range values[1:] {
		total = c.emit(map[bool]opcode{false: opAdd, true: opSubtract}[minus[i+1]], 0, number, total, v)
	}
	return total
}

// guessing passes on that a number may yet turn out to be a vector.
func guessing(result value, from ...value) value {
	for _, v := range from {
		if v.guess != "" {
			result.guess = v.guess
		}
	}
	return result
}

func (c *compiler) negate(v value) value {
	if v.kind == number {
		return guessing(c.emit(opNegate, 0, number, v), v)
	}
	v.negated = !v.negated
	return v
}

func (c *compiler) scale(v, factor value) value {
	if v.factor != nil {
		factor = c.emit(opMultiply, 0, number, *v.factor, factor)
	}
	v.factor = &factor
	return v
}

// withFactorOf moves onto v what a matrix waits to be multiplied by.
func (c *compiler) withFactorOf(m, v value) value {
	if v.negated = v.negated != m.negated; m.factor != nil {
		return c.scale(v, *m.factor)
	}
	return v
}

func (l link) ends() (from, to kind) {
	if l.transposed {
		return kindLambda, l.part
	}
	return l.part, kindLambda
}

func (c *compiler) product(a, b value, right *formula.Syntax) value {
	switch {
	case a.kind == number && b.kind == number:
		return guessing(c.emit(opMultiply, 0, number, a, b), a, b)
	case a.kind == number:
		return c.scale(b, a)
	case b.kind == number && (a.kind != matrix || !b.zero && b.guess == ""):
		return c.scale(a, b)
	case a.kind != matrix && b.kind == matrix:
		c.fail(right, "a matrix stands before its vector, as in A'*lambda")
	case a.kind != matrix:
		c.fail(right, "two vectors cannot be multiplied; write dot(u, v)")
	}
	from, _ := a.chain[len(a.chain)-1].ends()
	if b.kind == matrix {
		if _, to := b.chain[0].ends(); to != from {
			c.fail(right, "this matrix gives %v, where %v is needed", to, from)
		}
		b.chain = slices.Concat(a.chain, b.chain)
		return c.withFactorOf(a, b)
	}
	b = c.fit(b, from, right)
	for _, l := range slices.Backward(a.chain) {
		_, to := l.ends()
		b = c.emit(map[bool]opcode{false: opApply, true: opTranspose}[l.transposed], l.part, to, b)
	}
	return c.withFactorOf(a, b)
}

func (c *compiler) quotient(e *formula.Syntax) value {
	a, b := c.expression(e.Args[0]), c.expression(e.Args[1])
	switch b = c.fit(b, number, e.Args[1]); a.kind {
	case number:
		return guessing(c.emit(opDivide, 0, number, a, b), a)
	case matrix:
		return c.scale(a, c.emit(opDivide, 0, number, c.constant(1), b))
	}
	return c.emit(opShrink, 0, a.kind, c.plain(a), b)
}

func (c *compiler) power(e *formula.Syntax) value {
	base, exponent := e.Args[0], e.Args[1]
	squared := exponent.Op == formula.IsNumber && exponent.Value == 2
	if squared && base.Op == formula.IsCall && base.Name == "norm" && len(base.Args) == 1 {
		if v := c.plain(c.expression(base.Args[0])); v.kind.isVector() {
			return c.emit(opDot, 0, number, v, v)
		}
	}
	v := c.expression(base)
	if v.kind != number {
		c.fail(base, "this is %v, which has no powers; for a squared length write norm(…)^2", v.kind)
	}
	if squared {
		return c.emit(opMultiply, 0, number, v, v)
	}
	return c.emit(opPower, 0, number, v, c.fit(c.expression(exponent), number, exponent))
}

package formula

import "math"

// isChain reports whether the program loads one variable and hands it from function to function, as in 3·atan(x − 2).
// Most terms that people write are such, and they need no registers.
func (p *Program) isChain() bool {
	if len(p.results) != 1 || int(p.results[0].at) != len(p.code)-1 || p.code[0].code != loadVariable {
		return false
	}
	for i, in := range p.code[1:] {
		if in.code < shift || in.code.isBinary() || int(in.a) != i {
			return false
		}
	}
	return true
}

// followChain returns the result, and its slope if that is wanted. It gives up at an extreme exponential.
func (p *Program) followChain(x []float64, wantSlope bool) (value, slope float64, ok bool) {
	value, slope = p.code[0].c*x[p.code[0].a], p.code[0].c
	for i := 1; i < len(p.code); i++ {
		switch in, u := &p.code[i], value; in.code {
		case shift:
			value += in.c
		case scale:
			value, slope = in.c*u, times(in.c, slope)
		case fixedPower:
			if value = raise(u, in.c); wantSlope {
				slope = times(in.c*raise(u, in.c-1), slope)
			}
		default:
			fn := unaries[in.fn]
			if fn.grows && math.Abs(u) > extreme {
				return 0, 0, false
			}
			if value = fn.unary(u); wantSlope {
				slope = times(fn.slopeAt(u, value), slope)
			}
		}
	}
	factor := p.results[0].factor
	return factor * value, factor * slope, true
}

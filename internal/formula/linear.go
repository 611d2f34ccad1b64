package formula

import (
	"slices"
	"sync"

	"fejer/internal/vec"
)

// Linear is a program's Jacobian at a point. A product with it costs no more than the program, however dense it is.
// A slope that is not finite, such as that of √x at 0, is left out: line searches make up for it, and it would spoil the rest.
type Linear struct {
	p                *Program
	values, byA, byB []float64
	work             []float64
	// If wide is set, register i stands for values[i]·exp(scales[i]).
	scales []float64
	wide   bool
}

// shared is what the users of a long program have in common.
type shared struct {
	mu    sync.Mutex
	spare []*Linear
	// reach lists, for each result, the instructions that it depends on, last first. It is nil if the Jacobian is dense.
	reach func() [][]int32
}

func (p *Program) share() *shared {
	p.once.Do(func() { p.shared = &shared{reach: sync.OnceValue(p.findReach)} })
	return p.shared
}

func (p *Program) borrow() *Linear {
	s := p.share()
	s.mu.Lock()
	defer s.mu.Unlock()
	if last := len(s.spare) - 1; last >= 0 {
		l := s.spare[last]
		s.spare = s.spare[:last]
		return l
	}
	n := len(p.code)
	all := make([]float64, 5*n)
	return &Linear{p, all[:n], all[n : 2*n], all[2*n : 3*n], all[3*n : 4*n], all[4*n:], false}
}

// Release gives the storage back to the program.
func (l *Linear) Release() {
	s := l.p.shared
	s.mu.Lock()
	defer s.mu.Unlock()
	s.spare = append(s.spare, l)
}

// Linearize returns the Jacobian at x, to be released after use.
func (p *Program) Linearize(x []float64) *Linear {
	l := p.borrow()
	if l.wide = execute(p.code, l.values, x); l.wide {
		l.runWide(x)
		return l
	}
	for i := range p.code {
		byA, byB := p.code[i].partials(l.values, l.values[i])
		l.byA[i], l.byB[i] = vec.FiniteOrZero(byA), vec.FiniteOrZero(byB)
	}
	return l
}

// gain turns a number in the units of a result's register into the result's own.
func (l *Linear) gain(r result, number float64) float64 {
	if l.wide {
		return wide{r.factor * number, l.scales[r.at]}.plain()
	}
	return r.factor * number
}

// AddProduct adds Jv to dst.
func (l *Linear) AddProduct(dst, v []float64) {
	d := l.work
	for i := range l.p.code {
		switch in := &l.p.code[i]; {
		case in.code == loadConstant:
			d[i] = 0
		case in.code == loadVariable:
			d[i] = l.byA[i] * v[in.a]
		case in.code.isBinary():
			d[i] = l.byA[i]*d[in.a] + l.byB[i]*d[in.b]
		default:
			d[i] = l.byA[i] * d[in.a]
		}
	}
	for _, r := range l.p.results {
		dst[r.row] += vec.FiniteOrZero(l.gain(r, d[r.at]))
	}
}

// AddTransposedProduct adds Jᵀu to dst.
func (l *Linear) AddTransposedProduct(dst, u []float64) {
	clear(l.work)
	for _, r := range l.p.results {
		l.work[r.at] += l.gain(r, u[r.row])
	}
	for i := len(l.p.code) - 1; i >= 0; i-- {
		if col, value := l.passBack(int32(i)); value != 0 {
			dst[col] += value
		}
	}
}

// passBack hands an instruction's weight on to its operands. For a variable it returns the weight instead, and else column −1.
func (l *Linear) passBack(i int32) (col int, value float64) {
	in, weight := &l.p.code[i], l.work[i]
	switch l.work[i] = 0; {
	case in.code == loadVariable:
		return int(in.a), vec.FiniteOrZero(weight * l.byA[i])
	case weight != 0 && in.code != loadConstant:
		l.work[in.a] += weight * l.byA[i]
		l.work[in.b] += times(weight, l.byB[i])
	}
	return -1, 0
}

// Entries calls add for the entries, row by row. Those at the same place add up.
// Unless the Jacobian is dense, the places are the same at every point.
func (l *Linear) Entries(add func(row, col int, value float64)) {
	reach := l.p.shared.reach()
	clear(l.work)
	for k, r := range l.p.results {
		visit := func(i int32) {
			if col, value := l.passBack(i); col >= 0 && (value != 0 || reach != nil) {
				add(int(r.row), col, value)
			}
		}
		l.work[r.at] = l.gain(r, 1)
		for i := r.at; reach == nil && i >= 0; i-- {
			visit(i)
		}
		if reach != nil {
			for _, i := range reach[k] {
				visit(i)
			}
		}
	}
}

// IsDense reports whether listing the Jacobian's entries costs many times what the program does.
func (p *Program) IsDense() bool { return p.share().reach() == nil }

func (p *Program) findReach() [][]int32 {
	left := 4096 + 8*len(p.code)
	reach, seenFor := make([][]int32, len(p.results)), make([]int32, len(p.code))
	var found []int32
	for k, r := range p.results {
		note := func(i int32) {
			if seenFor[i] != int32(k+1) {
				seenFor[i], found = int32(k+1), append(found, i)
			}
		}
		found = found[:0]
		note(r.at)
		for next := 0; next < len(found); next++ {
			if in := &p.code[found[next]]; in.code > loadVariable {
				if note(in.a); in.code.isBinary() {
					note(in.b)
				}
			}
		}
		if left -= len(found); left < 0 {
			return nil
		}
		slices.Sort(found)
		slices.Reverse(found)
		reach[k] = slices.Clone(found)
	}
	return reach
}

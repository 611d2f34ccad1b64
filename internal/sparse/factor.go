package sparse

import (
	"context"
	"math"

	"fejer/internal/fair"

	"gonum.org/v1/gonum/floats"
)

// factors is L·D·U with unit triangles, in the order of its analysis and with no pivoting. That exists under every
// symmetric ordering if, once some rows are negated, the matrix has a positive definite symmetric part.
type factors struct {
	*analysis
	lower, upper []float64 // the same slice, for a symmetric matrix
	pivots       []float64

	position, at []int32 // of each row within the panel being formed; of the rows of an update
	// waiting lists, for each panel, the earlier ones that still have to update it, and reached says how far each has got.
	waiting, nextWaiting, reached []int32
	scaled, moved                 []float64
}

func newFactors(a *analysis, symmetric bool) *factors {
	n := len(a.order)
	f := &factors{analysis: a, lower: make([]float64, a.stored), pivots: make([]float64, n), moved: make([]float64, n), scaled: make([]float64, widestPanel*widestPanel)}
	if f.upper = f.lower; !symmetric {
		f.upper = make([]float64, a.stored)
	}
	f.position, f.at = make([]int32, n), make([]int32, n)
	f.waiting, f.nextWaiting, f.reached = make([]int32, len(a.panels)), make([]int32, len(a.panels)), make([]int32, len(a.panels))
	return f
}

func (f *factors) isSymmetric() bool { return &f.lower[0] == &f.upper[0] }

// compute factorizes the matrix with these values, plus shift on its diagonal. A pivot is expected to have the sign of its
// shift, and at least that size. One that is smaller gets that size, and if keepSigns is set also that sign.
func (f *factors) compute(ctx context.Context, values, shift []float64, keepSigns bool) error {
	symmetric, turn := f.isSymmetric(), fair.From(ctx)
	if clear(f.lower); !symmetric {
		clear(f.upper)
	}
	for k, slot := range f.slots {
		if slot >= 0 {
			f.lower[slot] += values[k]
		} else if !symmetric {
			f.upper[^slot] += values[k]
		}
	}
	for k := range f.waiting {
		f.waiting[k] = -1
	}
	for k := range f.panels {
		p := &f.panels[k]
		if turn.Pace(); (p.width > 8 || k%64 == 0) && ctx.Err() != nil {
			return context.Cause(ctx)
		}
		for at, row := range p.rows {
			f.position[row] = int32(at) * p.width
		}
		for earlier := f.waiting[k]; earlier >= 0; {
			next := f.nextWaiting[earlier]
			f.update(p, earlier)
			earlier = next
		}
		f.finish(p, shift, keepSigns)
		f.await(int32(k), p.width)
	}
	return nil
}

// await puts a panel in line for the one that holds its row at this place.
func (f *factors) await(k, reached int32) {
	if rows := f.panels[k].rows; int(reached) < len(rows) {
		target := f.panelOf[rows[reached]]
		f.reached[k], f.nextWaiting[k], f.waiting[target] = reached, f.waiting[target], k
	}
}

// update subtracts from a panel what an earlier one contributes to it.
func (f *factors) update(target *panel, k int32) {
	p := &f.panels[k]
	width, rows := int(p.width), p.rows[f.reached[k]:]
	from, inside := p.offset+int(f.reached[k])*width, 1
	for inside < len(rows) && rows[inside] < target.first+target.width {
		inside++
	}
	if f.await(k, f.reached[k]+int32(inside)); width == 1 {
		f.updateByColumn(target, rows, inside, from, f.pivots[p.first])
		return
	}
	at := f.at[:len(rows)]
	for i, row := range rows {
		at[i] = f.position[row] - target.first
	}
	pivots := f.pivots[p.first:][:width]
	for _, side := range [2][2][]float64{{f.lower, f.upper}, {f.upper, f.lower}} {
		for i := range inside {
			scaled, other := f.scaled[i*width:][:width], side[1][from+i*width:][:width]
			for j, pivot := range pivots {
				scaled[j] = pivot * other[j]
			}
		}
		subtractProducts(side[0][target.offset:], at, rows[:inside], side[0][from:], f.scaled, width)
		if f.isSymmetric() {
			break
		}
	}
}

// updateByColumn is update for a panel of one column, the commonest kind.
func (f *factors) updateByColumn(target *panel, rows []int32, inside, from int, pivot float64) {
	lower, upper, symmetric := f.lower[from:][:len(rows)], f.upper[from:][:len(rows)], f.isSymmetric()
	for j, col := range rows[:inside] {
		offset, l, u := target.offset+int(col-target.first), pivot*lower[j], pivot*upper[j]
		for i := j; i < len(rows); i++ {
			at := offset + int(f.position[rows[i]])
			if f.lower[at] -= lower[i] * u; !symmetric {
				f.upper[at] -= upper[i] * l
			}
		}
	}
}

// finish factorizes a panel that has had all its updates.
func (f *factors) finish(p *panel, shift []float64, keepSigns bool) {
	width, symmetric := int(p.width), f.isSymmetric()
	size := width * len(p.rows)
	lower, upper, pivots := f.lower[p.offset:][:size], f.upper[p.offset:][:size], f.pivots[p.first:][:width]
	for i := range width {
		row, col := lower[i*width:][:i], upper[i*width:][:i]
		if substitute(row, upper, pivots); !symmetric {
			substitute(col, lower, pivots)
		}
		least := shift[f.order[int(p.first)+i]]
		pivot := lower[i*width+i] + least
		for k, l := range row {
			pivot -= l * pivots[k] * col[k]
		}
		if keepSigns {
			pivot = math.Copysign(pivot, least)
		}
		pivots[i] = math.Copysign(max(math.Abs(pivot), math.Abs(least)), pivot)
	}
	if width == 1 {
		if floats.Scale(1/pivots[0], lower[1:]); !symmetric {
			floats.Scale(1/pivots[0], upper[1:])
		}
		return
	}
	if substituteAll(lower[width*width:], upper, pivots); !symmetric {
		substituteAll(upper[width*width:], lower, pivots)
	}
}

// solve sets x to the solution for this right side. The two may be the same slice.
func (f *factors) solve(x, b []float64) {
	y := f.moved
	for position, i := range f.order {
		y[position] = b[i]
	}
	for k := range f.panels {
		p := &f.panels[k]
		width, values := int(p.width), f.lower[p.offset:]
		if width == 1 {
			own, values := y[p.first], values[1:len(p.rows)]
			for i, row := range p.rows[1:] {
				y[row] -= values[i] * own
			}
			continue
		}
		own := y[p.first:][:width]
		for i, row := range p.rows[1:] {
			known := own[:min(i+1, width)]
			entries, sum := values[(i+1)*width:][:len(known)], 0.0
			for j, value := range known {
				sum += entries[j] * value
			}
			y[row] -= sum
		}
	}
	floats.Div(y, f.pivots)
	for k := len(f.panels) - 1; k >= 0; k-- {
		p := &f.panels[k]
		width, values := int(p.width), f.upper[p.offset:]
		if width == 1 {
			own, values := y[p.first], values[1:len(p.rows)]
			for i, row := range p.rows[1:] {
				own -= values[i] * y[row]
			}
			y[p.first] = own
			continue
		}
		own := y[p.first:][:width]
		for i := len(p.rows) - 1; i > 0; i-- {
			unknown, value := own[:min(i, width)], y[p.rows[i]]
			for j, entry := range values[i*width:][:len(unknown)] {
				unknown[j] -= entry * value
			}
		}
	}
	for position, i := range f.order {
		x[i] = y[position]
	}
}

package problem

import (
	"context"
	"math"

	"fejer/internal/fair"
	"fejer/internal/sparse"
	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

// units holds the unit of each variable and the factor of each row, and the factor of the whole operator.
type units struct {
	each     []float64
	operator float64
}

// datum is one number of a problem. In other units its logarithm moves by those of up to two of each, and perhaps the operator's.
type datum struct {
	first, second int32 // second may be the unknown that is always 0
	inOperator    bool
	weight, log   float64
}

// How much each kind of number counts. The matrices come first, and the rest settle what they leave open.
const (
	matrixWeight = 1
	vectorWeight = 0.1
	startWeight  = 0.01
	// sampled is how many entries stand for a long row.
	sampled = 12
)

// fitUnits makes the logarithms of the problem's numbers least in the sum of squares, after Curtis and Reid, "On the
// automatic scaling of matrices for Gaussian elimination". Unlike balancing, that gives one answer from any first units.
func (p *Problem) fitUnits(ctx context.Context, slopes []*sparse.Matrix, values []float64, far bool) units {
	size := p.N + p.M
	nothing, unknown := int32(size+1), make([]int32, size)
	for i := range unknown {
		unknown[i] = int32(i)
	}
	room := 4*p.N + p.M + min(p.A.Nonzeros(), sampled*p.M)
	for k, b := range p.Blocks {
		room += min(slopes[k].Nonzeros(), sampled*b.Size())
	}
	data := make([]datum, 0, room)
	note := func(first, second int32, inOperator bool, weight, number float64) {
		if number = math.Abs(number); number > 0 && vec.Finite(number) {
			data = append(data, datum{first, second, inOperator, weight, math.Log2(number)})
		}
	}
	noteLength := func(i int, weight, length float64) {
		if far || math.Abs(length) < Far {
			note(unknown[i], nothing, false, weight, 1/length)
		}
	}
	noteRows := func(m *sparse.Matrix, firstRow, firstCol int, inOperator bool) {
		rows, _ := m.Dims()
		for i := range rows {
			cols, entries := m.Row(i)
			stride := 1 + len(cols)/sampled
			for k := i % stride; k < len(cols); k += stride {
				note(unknown[firstRow+i], unknown[firstCol+int(cols[k])], inOperator, matrixWeight, entries[k])
			}
		}
	}
	for _, b := range p.Parts {
		round := b.isRound()
		for i := b.Lo; i < b.Hi; i++ {
			if round {
				unknown[i] = int32(b.Lo)
			}
			b.lengths(i-b.Lo, func(weight, length float64) { noteLength(i, weight, length) })
			noteLength(i, startWeight, p.Start[i])
			note(unknown[i], nothing, true, vectorWeight, values[i])
			switch term := b.Term.(type) {
			case *Kinks:
				note(unknown[i], nothing, true, vectorWeight, term.steepestAt(i-b.Lo))
			case *Distance:
				note(unknown[i], nothing, true, vectorWeight, term.Weight)
			}
		}
	}
	for k, b := range p.Blocks {
		noteRows(slopes[k], b.Lo, b.Lo, true)
	}
	noteRows(p.A, p.N, 0, false)
	for i, b := range p.B {
		note(int32(p.N+i), nothing, false, vectorWeight, b)
	}
	logs := leastSquares(ctx, data, size)
	u := units{make([]float64, size), math.Exp2(logs[size])}
	for i, k := range unknown {
		u.each[i] = math.Exp2(logs[k])
	}
	return u
}

// lengths tells the lengths along variable i that a part's set and term hold.
func (b *Block) lengths(i int, note func(weight, length float64)) {
	switch set := b.Set.(type) {
	case *Box:
		note(vectorWeight, set.Lower[i])
		note(vectorWeight, set.Upper[i])
	case *Simplex:
		note(matrixWeight, set.Sum/float64(b.Size()))
	case *HalfSpace:
		note(vectorWeight, set.Offset/set.Normal[i])
	case *Flat:
		for k := 0; k < len(set.given); k += 1 + len(set.given)/sampled {
			note(vectorWeight, set.rhs[k]/set.given[k][i])
		}
	case *Polygon:
		note(matrixWeight, set.width(i))
	default:
		note(matrixWeight, set.Extent())
	}
	switch term := b.Term.(type) {
	case *Kinks:
		if at, _ := term.Of(i); len(at) > 0 {
			note(vectorWeight, max(-at[0], at[len(at)-1]))
		}
	case *Distance:
		note(vectorWeight, term.Center[i])
	}
}

// leastSquares runs conjugate gradients on the normal equations. Unknown size is the operator's, and the next stays 0.
func leastSquares(ctx context.Context, data []datum, size int) []float64 {
	vector := func() []float64 { return make([]float64, size+2) }
	logs, residual, diagonal, direction, image := vector(), vector(), vector(), vector(), vector()
	spread := func(dst []float64, d *datum, amount float64) {
		dst[d.first] += amount
		if dst[d.second] += amount; d.inOperator {
			dst[size] += amount
		}
	}
	for i := range data {
		spread(residual, &data[i], -data[i].weight*data[i].log)
		spread(diagonal, &data[i], data[i].weight)
	}
	for i, d := range diagonal {
		if diagonal[i] = 0; d > 0 && i <= size {
			diagonal[i] = 1 / d
		}
	}
	// A factor of two is as good as exact, so a large problem is given fewer steps.
	for steps, before := 0, 0.0; steps < max(12, min(200, 3_000_000/(1+len(data)))) && fair.Interrupted(ctx) == nil; steps++ {
		now := vec.Dot(residual, floats.MulTo(image, residual, diagonal))
		if floats.Norm(image, math.Inf(1)) < 1e-4 {
			break
		}
		if steps > 0 {
			floats.Scale(now/before, direction)
		}
		floats.Add(direction, image)
		clear(image)
		for i := range data {
			d := &data[i]
			sum := direction[d.first] + direction[d.second]
			if d.inOperator {
				sum += direction[size]
			}
			spread(image, d, d.weight*sum)
		}
		curvature := vec.Dot(direction, image)
		if !(curvature > 0) {
			break
		}
		floats.AddScaled(logs, now/curvature, direction)
		floats.AddScaled(residual, -now/curvature, image)
		before = now
	}
	return logs
}

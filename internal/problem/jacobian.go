package problem

import (
	"context"

	"fejer/internal/formula"
	"fejer/internal/sparse"
	"fejer/internal/vec"
)

// nonlinearSlopes calls add for the entries of the nonlinear terms' Jacobian at x, row by row.
// One that is not finite, such as the slope of √x at 0, is left out.
func (o *Operator) nonlinearSlopes(x []float64, add func(row, col int, value float64)) {
	if o.mixed != nil {
		l := o.mixed.Linearize(x)
		defer l.Release()
		l.Entries(add)
	}
	for i, own := range o.own {
		if own != nil {
			_, slope := own.ValueAndSlope(x)
			add(i, i, vec.FiniteOrZero(slope))
		}
	}
}

// Slopes calls add for the entries of the Jacobian at x. Those at the same place add up.
func (o *Operator) Slopes(x []float64, add func(row, col int, value float64)) {
	for i := range o.Offset {
		cols, values := o.Matrix.Row(i)
		for k, j := range cols {
			add(i, int(j), values[k])
		}
	}
	o.nonlinearSlopes(x, add)
}

// AddJacobian adds the Jacobian at x to a dense row-major matrix.
func (o *Operator) AddJacobian(dst []float64, stride int, x []float64) {
	for i := range o.Offset {
		cols, values := o.Matrix.Row(i)
		for k, j := range cols {
			dst[i*stride+int(j)] += values[k]
		}
	}
	o.nonlinearSlopes(x, func(row, col int, value float64) { dst[row*stride+col] += value })
}

// IsSymmetric reports whether the Jacobian is known to be symmetric everywhere.
func (o *Operator) IsSymmetric() bool { return o.mixed == nil && o.Matrix.IsSymmetric() }

// IsDense reports whether the Jacobian is large, and its entries far outnumber the operator's operations.
func (o *Operator) IsDense() bool {
	return o.mixed != nil && len(o.Offset) > listedLimit && o.mixed.IsDense()
}

// listedLimit is the most variables for which a Jacobian is listed although it is far denser than its formulas.
const listedLimit = 200

// Jacobian returns the Jacobian at x: as a *sparse.Matrix, unless it is dense.
func (o *Operator) Jacobian(x []float64) sparse.Linear {
	switch {
	case o.IsAffine():
		return o.Matrix
	case o.IsDense():
		return implicitJacobian{o.Matrix, o.mixed.Linearize(x)}
	}
	rows, done := sparse.NewBuilder(len(x), o.Matrix.Nonzeros()+len(x)), 0
	closeUpTo := func(row int) {
		for ; done < row; done++ {
			rows.AddRow(o.Matrix, done, 0)
			rows.EndRow()
		}
	}
	o.nonlinearSlopes(x, func(row, col int, value float64) {
		closeUpTo(row)
		rows.Add(col, value)
	})
	closeUpTo(len(x))
	return rows.Matrix()
}

type implicitJacobian struct {
	affine *sparse.Matrix
	rest   *formula.Linear
}

func (j implicitJacobian) Dims() (rows, cols int) { return j.affine.Dims() }

func (j implicitJacobian) MulVec(dst, x []float64) {
	j.affine.MulVec(dst, x)
	j.rest.AddProduct(dst, x)
}

func (j implicitJacobian) MulTransposed(dst, y []float64) {
	j.affine.MulTransposed(dst, y)
	j.rest.AddTransposedProduct(dst, y)
}

// Steepness returns the norm of the Jacobian at x.
func (o *Operator) Steepness(ctx context.Context, x []float64) float64 {
	jacobian := o.Jacobian(x)
	if listed, ok := jacobian.(*sparse.Matrix); ok {
		return listed.Norm(ctx)
	}
	return vec.FiniteOrZero(sparse.EstimateNorm(ctx, jacobian))
}

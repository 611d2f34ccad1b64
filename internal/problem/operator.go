package problem

import (
	"context"
	"slices"

	"fejer/internal/fair"
	"fejer/internal/formula"
	"fejer/internal/sparse"
	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

// Operator is x ↦ Matrix·x + Offset + nonlinear terms, on one block. It is safe for concurrent use.
type Operator struct {
	Matrix *sparse.Matrix
	Offset []float64
	// Potential, if set, is the objective as its file states it, less any term. With Maximizes the file states minus that.
	Potential func(x []float64) float64
	Maximizes bool

	// The nonlinear terms are in own, by row, if each reads only its own variable, and else in mixed.
	own      []*formula.Program
	mixed    *formula.Program
	diagonal []float64 // of Matrix, if that is all of it
}

// Affine returns x ↦ Mx + offset. A nil matrix is zero.
func Affine(matrix *sparse.Matrix, offset []float64) *Operator {
	n := len(offset)
	if matrix == nil {
		matrix = sparse.New(n, n, nil)
	}
	o := &Operator{Matrix: matrix, Offset: offset, diagonal: make([]float64, n)}
	for i := range n {
		cols, values := matrix.Row(i)
		switch {
		case len(cols) == 1 && int(cols[0]) == i:
			o.diagonal[i] = values[0]
		case len(cols) > 0:
			o.diagonal = nil
			return o
		}
	}
	return o
}

// FromFormulas returns the operator whose entry i is formulas[i], which are simplified and have no sliders.
// Its matrix gets about most entries at the most, unless the formulas spell out more. Its errors are those of ctx.
func FromFormulas(ctx context.Context, formulas []*formula.Node, most int) (*Operator, error) {
	n := len(formulas)
	offset, rows := make([]float64, n), sparse.NewBuilder(n, 0)
	var nonlinear []*formula.Node
	err := formula.SplitAll(formulas, most, func(i int, parts formula.Parts) error {
		offset[i] = parts.Constant
		for _, c := range parts.Linear {
			rows.Add(c.Index, c.Value)
		}
		if rows.EndRow(); len(parts.Nonlinear) > 0 {
			if nonlinear == nil {
				nonlinear = make([]*formula.Node, n)
			}
			nonlinear[i] = formula.Sum(parts.Nonlinear...)
		}
		return fair.Interrupted(ctx)
	})
	if err != nil {
		return nil, err
	}
	o := Affine(rows.Matrix(), offset)
	if nonlinear != nil {
		o.compile(formula.NewCompiler(ctx), nonlinear)
	}
	return o, fair.Interrupted(ctx)
}

func (o *Operator) compile(compiler *formula.Compiler, nonlinear []*formula.Node) {
	if o.mixed = compiler.Compile(nonlinear); !o.mixed.IsSeparable() {
		return
	}
	o.mixed, o.own = nil, make([]*formula.Program, len(nonlinear))
	for i, term := range nonlinear {
		if term != nil {
			o.own[i] = compiler.Compile(nonlinear[i : i+1])
		}
	}
}

// scaled returns x ↦ rows ∘ F(d ∘ x).
func (o *Operator) scaled(rows, d []float64) *Operator {
	scaled := Affine(o.Matrix.Scaled(rows, d), floats.MulTo(make([]float64, len(d)), o.Offset, rows))
	if o.mixed != nil {
		scaled.mixed = o.mixed.Scaled(rows, d)
	}
	scaled.own = slices.Clone(o.own)
	for i, own := range o.own {
		if own != nil {
			scaled.own[i] = own.Scaled(rows[i:], d)
		}
	}
	return scaled
}

// Plus returns x ↦ F(x) + slope·x + offset.
func (o *Operator) Plus(slope float64, offset []float64) *Operator {
	n := len(offset)
	rows := sparse.NewBuilder(n, o.Matrix.Nonzeros()+n)
	for i := range n {
		rows.AddRow(o.Matrix, i, 0)
		rows.Add(i, slope)
		rows.EndRow()
	}
	sum := Affine(rows.Matrix(), floats.AddTo(make([]float64, n), o.Offset, offset))
	sum.own, sum.mixed = o.own, o.mixed
	return sum
}

// widened returns the operator with further variables, more entries in its matrix, and this offset.
func (o *Operator) widened(entries []sparse.Entry, offset []float64) *Operator {
	n := len(offset)
	wide := Affine(sparse.New(n, n, append(o.Matrix.Entries(), entries...)), offset)
	if wide.mixed = o.mixed; o.own != nil {
		wide.own = append(slices.Clone(o.own), make([]*formula.Program, n-len(o.own))...)
	}
	return wide
}

// bytes is about what the operator takes in memory.
func (o *Operator) bytes() int {
	bytes := o.Matrix.Bytes() + 24*len(o.Offset)
	if o.mixed != nil {
		bytes += o.mixed.Bytes()
	}
	for _, own := range o.own {
		if own != nil {
			bytes += own.Bytes()
		}
	}
	return bytes
}

// IsAffine reports whether the operator has no nonlinear term.
func (o *Operator) IsAffine() bool { return o.own == nil && o.mixed == nil }

// IsZero reports whether the operator is zero everywhere.
func (o *Operator) IsZero() bool {
	return o.IsAffine() && o.Matrix.Nonzeros() == 0 && vec.Norm(o.Offset) == 0
}

// IsSeparable reports whether entry i reads x[i] alone, for every i.
func (o *Operator) IsSeparable() bool { return o.diagonal != nil && o.mixed == nil }

// Apply sets dst to the operator's value at x.
func (o *Operator) Apply(dst, x []float64) {
	if o.Matrix.Nonzeros() == 0 {
		copy(dst, o.Offset)
	} else {
		o.Matrix.MulAdd(dst, x, o.Offset)
	}
	if o.mixed != nil {
		o.mixed.AddTo(dst, x)
	}
	for i, own := range o.own {
		if own != nil {
			dst[i] += own.Value(x)
		}
	}
}

// Diagonal returns the diagonal of a separable operator's matrix.
func (o *Operator) Diagonal() []float64 { return o.diagonal }

// IsAffineAt reports whether entry i of a separable operator has no nonlinear term.
func (o *Operator) IsAffineAt(i int) bool { return o.own == nil || o.own[i] == nil }

// At returns entry i of a separable operator and its slope.
func (o *Operator) At(i int, x []float64) (value, slope float64) {
	value, slope = o.diagonal[i]*x[i]+o.Offset[i], o.diagonal[i]
	if o.IsAffineAt(i) {
		return value, slope
	}
	curved, curvedSlope := o.own[i].ValueAndSlope(x)
	return value + curved, slope + curvedSlope
}

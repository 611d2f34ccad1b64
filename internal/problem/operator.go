package problem

import (
	"fmt"

	"fejer/internal/formula"
	"fejer/internal/sparse"
	"fejer/internal/vec"
)

// MaxOperations bounds an operator's formulas together with their derivatives.
const MaxOperations = 20_000_000

var errTooManyOperations = fmt.Errorf("the formulas and their derivatives pass the limit of %d operations", MaxOperations)

// Operator is x ↦ Matrix·x + Offset + nonlinear terms, on one block. It is safe for concurrent use.
type Operator struct {
	Matrix *sparse.Matrix
	Offset []float64

	terms     []term
	partials  []partial
	diagonal  []float64 // of Matrix, if separable
	own       []scalar  // by row, if separable and not affine
	separable bool
}

type term struct {
	row   int
	node  *formula.Node
	value formula.Func
}

type partial struct {
	row, col int
	value    formula.Func
}

type scalar struct{ value, slope formula.Func }

// Affine returns x ↦ Mx + offset. A nil matrix is zero.
func Affine(matrix *sparse.Matrix, offset []float64) *Operator {
	n := len(offset)
	if matrix == nil {
		matrix = sparse.New(n, n, nil)
	}
	o := &Operator{Matrix: matrix, Offset: offset, separable: true, diagonal: make([]float64, n)}
	for i := range n {
		cols, values := matrix.Row(i)
		switch {
		case len(cols) == 1 && int(cols[0]) == i:
			o.diagonal[i] = values[0]
		case len(cols) > 0:
			o.separable, o.diagonal = false, nil
			return o
		}
	}
	return o
}

// FromFormulas returns the operator whose entry i is formulas[i].
func FromFormulas(formulas []*formula.Node) (*Operator, error) {
	n := len(formulas)
	offset := make([]float64, n)
	var entries []sparse.Entry
	var terms []term
	operations := 0
	for i, f := range formulas {
		if operations += f.Size(); operations > MaxOperations {
			return nil, errTooManyOperations
		}
		parts := f.Split()
		offset[i] = parts.Constant
		for _, c := range parts.Linear {
			entries = append(entries, sparse.Entry{Row: i, Col: c.Index, Value: c.Value})
		}
		for _, node := range parts.Nonlinear {
			terms = append(terms, term{row: i, node: node})
		}
	}
	o := Affine(sparse.New(n, n, entries), offset)
	return o, o.compile(terms, MaxOperations)
}

// Gradient returns the gradient of an objective in n variables.
func Gradient(objective *formula.Node, n int) (*Operator, error) {
	parts := objective.Split()
	slopes := make([][]*formula.Node, n)
	for _, c := range parts.Linear {
		slopes[c.Index] = append(slopes[c.Index], formula.Number(c.Value))
	}
	operations := 0
	for _, node := range parts.Nonlinear {
		variables := node.Variables()
		if operations += len(variables) * node.Size(); operations > MaxOperations {
			return nil, errTooManyOperations
		}
		for _, j := range variables {
			slopes[j] = append(slopes[j], node.Derivative(j))
		}
	}
	formulas := make([]*formula.Node, n)
	for j := range formulas {
		formulas[j] = formula.Sum(slopes[j]...)
	}
	return FromFormulas(formulas)
}

func (o *Operator) compile(terms []term, limit int) error {
	operations := 0
	for _, t := range terms {
		variables := t.node.Variables()
		if operations += len(variables) * t.node.Size(); operations > limit {
			return errTooManyOperations
		}
		t.value = t.node.Compile()
		o.terms = append(o.terms, t)
		for _, j := range variables {
			slope := t.node.Derivative(j)
			if operations += slope.Size(); operations > limit {
				return errTooManyOperations
			}
			o.partials = append(o.partials, partial{t.row, j, slope.Compile()})
			o.separable = o.separable && j == t.row
		}
	}
	if o.separable && len(terms) > 0 {
		rows := make([][]*formula.Node, len(o.Offset))
		for _, t := range terms {
			rows[t.row] = append(rows[t.row], t.node)
		}
		o.own = make([]scalar, len(rows))
		for i, nodes := range rows {
			if sum := formula.Sum(nodes...); len(nodes) > 0 {
				o.own[i] = scalar{sum.Compile(), sum.Derivative(i).Compile()}
			}
		}
	}
	return nil
}

// IsAffine reports whether the operator has no nonlinear term.
func (o *Operator) IsAffine() bool { return len(o.terms) == 0 }

// IsZero reports whether the operator is zero everywhere.
func (o *Operator) IsZero() bool {
	return o.IsAffine() && o.Matrix.Nonzeros() == 0 && vec.Norm(o.Offset) == 0
}

// IsSeparable reports whether entry i reads x[i] alone, for every i.
func (o *Operator) IsSeparable() bool { return o.separable }

// Apply sets dst to the operator's value at x.
func (o *Operator) Apply(dst, x []float64) {
	if o.Matrix.Nonzeros() == 0 {
		copy(dst, o.Offset)
	} else {
		o.Matrix.MulAdd(dst, x, o.Offset)
	}
	for _, t := range o.terms {
		dst[t.row] += t.value(x)
	}
}

// Diagonal returns the diagonal of a separable operator's matrix.
func (o *Operator) Diagonal() []float64 { return o.diagonal }

// IsAffineAt reports whether entry i of a separable operator has no nonlinear term.
func (o *Operator) IsAffineAt(i int) bool { return o.own == nil || o.own[i].value == nil }

// At returns entry i of a separable operator and its slope.
func (o *Operator) At(i int, x []float64) (value, slope float64) {
	value, slope = o.diagonal[i]*x[i]+o.Offset[i], o.diagonal[i]
	if o.IsAffineAt(i) {
		return value, slope
	}
	return value + o.own[i].value(x), slope + o.own[i].slope(x)
}

// AddJacobian adds the Jacobian at x to a dense row-major matrix.
func (o *Operator) AddJacobian(dst []float64, stride int, x []float64) {
	for i := range o.Offset {
		cols, values := o.Matrix.Row(i)
		for k, j := range cols {
			dst[i*stride+int(j)] += values[k]
		}
	}
	for _, p := range o.partials {
		dst[p.row*stride+p.col] += finiteOrZero(p.value(x))
	}
}

// Jacobian returns the Jacobian at x.
func (o *Operator) Jacobian(x []float64) *sparse.Matrix {
	if o.IsAffine() {
		return o.Matrix
	}
	entries := o.Matrix.Entries()
	for _, p := range o.partials {
		entries = append(entries, sparse.Entry{Row: p.row, Col: p.col, Value: finiteOrZero(p.value(x))})
	}
	return sparse.New(len(x), len(x), entries)
}

// A slope such as that of √x at 0 is left out. Line searches make up for it; an infinity would spoil the matrix.
func finiteOrZero(v float64) float64 {
	if !vec.Finite(v) {
		return 0
	}
	return v
}

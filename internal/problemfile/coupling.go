package problemfile

import (
	"slices"

	"fejer/internal/document"
	"fejer/internal/formula"
	"fejer/internal/problem"
	"fejer/internal/sparse"
	"fejer/internal/vec"
)

type coupling struct {
	rows   Varying[system]
	signs  []string
	slacks int
}

// system is Ax = b.
type system struct {
	a *sparse.Matrix
	b []float64
}

func (c coupling) withSlack(blocks []problem.Block) []problem.Block {
	if c.slacks == 0 {
		return blocks
	}
	n := blocks[len(blocks)-1].Hi
	slack := problem.Block{Name: problem.SlackName, Lo: n, Hi: n + c.slacks, Set: problem.Orthant(c.slacks), F: problem.Affine(nil, make([]float64, c.slacks))}
	return append(blocks, slack)
}

func (r *reader) coupling(root *document.Value, specs []*document.Value) coupling {
	constraints, b := root.Get("constraints"), root.Get("b")
	hasMatrix := slices.ContainsFunc(specs, func(spec *document.Value) bool { return spec.Get("A").Exists() })
	switch {
	case constraints.Exists() && (!constraints.IsList() || constraints.Len() > 0) && (hasMatrix || b.Exists()):
		constraints.Fail("give the coupling either as constraints or as A and b, not both")
	case hasMatrix || b.Exists():
		return r.matrixCoupling(b, specs)
	}
	var c coupling
	c.rows = Vary(r.Scope, func() Varying[system] { return r.constraints(&c, constraints) })
	for i, block := range r.blocks {
		if block.Name == problem.SlackName && c.slacks > 0 {
			specs[i].Get("name").Fail("the name %q is taken by the block that inequalities add", problem.SlackName)
		}
	}
	return c
}

func (r *reader) matrixCoupling(v *document.Value, specs []*document.Value) coupling {
	rows := 0
	a := Vary(r.Scope, func() Varying[*sparse.Matrix] {
		parts := make([]Varying[*sparse.Matrix], len(specs))
		for i, spec := range specs {
			a := spec.Get("A")
			if !a.Exists() {
				a.Fail("with a coupling Ax = b, every block needs its A")
			}
			parts[i] = r.matrix(a, r.blocks[i].Size(), rows)
			found, _ := parts[i](r.base).Dims()
			if i > 0 && found != rows {
				a.Fail("this A has %s, but the first block's has %d", plural(found, "row"), rows)
			}
			if rows = found; rows*len(specs) > maxRowsTimesBlocks {
				a.Fail("%d rows in each of %d blocks pass the limit of %d in all", rows, len(specs), maxRowsTimesBlocks)
			}
		}
		return sideBySide(parts)
	})
	if !v.Exists() {
		v.Fail("the blocks have an A, so the right-hand side b is needed")
	}
	r.reserve(bytesPerVariable * rows)
	b := r.Vector(v, rows, 0)
	r.stateRows(rows, a(r.base).Nonzeros())
	return coupling{signs: slices.Repeat([]string{"="}, rows), rows: func(at *Setting) system { return system{a(at), b(at)} }}
}

func sideBySide(parts []Varying[*sparse.Matrix]) Varying[*sparse.Matrix] {
	if len(parts) == 1 {
		return parts[0]
	}
	return func(at *Setting) *sparse.Matrix {
		matrices, shifts, rows, nonzeros := make([]*sparse.Matrix, len(parts)), make([]int, len(parts)+1), 0, 0
		for k, part := range parts {
			matrices[k] = part(at)
			rows, shifts[k+1] = matrices[k].Dims()
			shifts[k+1], nonzeros = shifts[k+1]+shifts[k], nonzeros+matrices[k].Nonzeros()
		}
		whole := sparse.NewBuilder(shifts[len(parts)], nonzeros)
		for i := range rows {
			for k, m := range matrices {
				whole.AddRow(m, i, shifts[k])
			}
			if whole.EndRow(); i%256 == 0 {
				at.Check()
			}
		}
		return whole.Matrix()
	}
}

// constraints fills in the signs and slacks of c.
func (r *reader) constraints(c *coupling, v *document.Value) Varying[system] {
	if v.Len() > MaxVariables {
		v.Fail("more than the limit of %d constraints", MaxVariables)
	}
	items := v.ItemsOrOne()
	n, slacks := r.blocks[len(r.blocks)-1].Hi, 0
	fixed, fixedB, moving := sparse.NewBuilder(n+len(items), 0), make([]float64, len(items)), map[int]Formula{}
	for i, item := range items {
		text := item.Unquoted()
		r.admit(text)
		relation, err := formula.ParseRelation(text, r.resolver(r.variables))
		if err != nil {
			item.Fail("%v", err)
		}
		if difference := relation.Difference().Simplify(); difference.Slides() {
			moving[i] = r.keep(difference, item)
		} else {
			fixedB[i] = addConstraint(fixed, difference, item.Fail)
		}
		if sign := map[string]float64{"<=": 1, ">=": -1}[relation.Sign]; sign != 0 {
			fixed.Add(n+slacks, sign)
			slacks++
		}
		fixed.EndRow()
		c.signs = append(c.signs, relation.Sign)
		r.statement.add(func() string { return relationTeX(relation) })
	}
	c.slacks = slacks
	fixedA := fixed.Matrix()
	return func(at *Setting) system {
		a, b := sparse.NewBuilder(n+slacks, fixedA.Nonzeros()), slices.Clone(fixedB)
		for i := range b {
			if f, ok := moving[i]; ok {
				at.Check()
				b[i] = addConstraint(a, at.binder.Bind(f.node), f.place.Fail)
			}
			a.AddRow(fixedA, i, 0)
			a.EndRow()
		}
		return system{a.Matrix(), b}
	}
}

// addConstraint adds a left side minus its right to the open row, and returns the row's b.
func addConstraint(a *sparse.Builder, difference *formula.Node, fail func(string, ...any)) float64 {
	parts := difference.Split()
	if len(parts.Nonlinear) > 0 {
		fail("the constraint is not linear; only sums of constants times variables are allowed (a ball can be a block's set)")
	}
	total := parts.Constant
	for _, term := range parts.Linear {
		a.Add(term.Index, term.Value)
		total += term.Value
	}
	if !vec.Finite(total) || !difference.Finite() {
		fail("a constant in this constraint is not finite")
	}
	return 0 - parts.Constant
}

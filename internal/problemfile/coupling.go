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
	entries []sparse.Entry
	b       []float64
	signs   []string
	slacks  int
}

func (c *coupling) withSlack(blocks []problem.Block) []problem.Block {
	if c.slacks == 0 {
		return blocks
	}
	n := blocks[len(blocks)-1].Hi
	slack := problem.Block{Name: problem.SlackName, Lo: n, Hi: n + c.slacks, Set: problem.Orthant(c.slacks), F: problem.Affine(nil, make([]float64, c.slacks))}
	return append(slices.Clip(blocks), slack)
}

func (r *reader) coupling(root *document.Value, specs []*document.Value) coupling {
	constraints, b := root.Get("constraints"), root.Get("b")
	hasMatrix := slices.ContainsFunc(specs, func(spec *document.Value) bool { return spec.Get("A").Exists() })
	switch {
	case len(listOrOne(constraints)) > 0 && (hasMatrix || b.Exists()):
		constraints.Fail("give the coupling either as constraints or as A and b, not both")
	case hasMatrix || b.Exists():
		return r.matrixCoupling(b, specs)
	}
	c := r.constraints(constraints)
	for i, block := range r.blocks {
		if block.Name == problem.SlackName && c.slacks > 0 {
			specs[i].Get("name").Fail("the name %q is taken by the block that inequalities add", problem.SlackName)
		}
	}
	return c
}

func (r *reader) matrixCoupling(b *document.Value, specs []*document.Value) coupling {
	var c coupling
	rows := 0
	for i, spec := range specs {
		a, block := spec.Get("A"), r.blocks[i]
		if !a.Exists() {
			a.Fail("with a coupling Ax = b, every block needs its A")
		}
		found, entries := r.matrix(a, block.Size(), rows)
		if i > 0 && found != rows {
			a.Fail("this A has %s, but the first block's has %d", plural(found, "row"), rows)
		}
		rows = found
		for _, e := range entries {
			c.entries = append(c.entries, sparse.Entry{Row: e.Row, Col: block.Lo + e.Col, Value: e.Value})
		}
	}
	if !b.Exists() {
		b.Fail("the blocks have an A, so the right-hand side b is needed")
	}
	c.b, c.signs = r.Vector(b, rows, 0), slices.Repeat([]string{"="}, rows)
	r.stateRows(c)
	return c
}

func (r *reader) constraints(v *document.Value) coupling {
	var c coupling
	n := r.blocks[len(r.blocks)-1].Hi
	items := listOrOne(v)
	if len(items) > MaxVariables {
		v.Fail("more than the limit of %d constraints", MaxVariables)
	}
	for i, item := range items {
		relation, err := formula.ParseRelation(item.Unquoted(), r.resolver(nil))
		if err != nil {
			item.Fail("%v", err)
		}
		difference := relation.Difference()
		parts := difference.Split()
		if len(parts.Nonlinear) > 0 {
			item.Fail("the constraint is not linear; only sums of constants times variables are allowed (a ball can be a block's set)")
		}
		total := parts.Constant
		for _, term := range parts.Linear {
			c.entries = append(c.entries, sparse.Entry{Row: i, Col: term.Index, Value: term.Value})
			total += term.Value
		}
		if !vec.Finite(total) || !difference.Finite() {
			item.Fail("a constant in this constraint is not finite")
		}
		if sign := map[string]float64{"<=": 1, ">=": -1}[relation.Sign]; sign != 0 {
			c.entries = append(c.entries, sparse.Entry{Row: i, Col: n + c.slacks, Value: sign})
			c.slacks++
		}
		c.b, c.signs = append(c.b, 0-parts.Constant), append(c.signs, relation.Sign)
		if difference.Size() <= largestTypeset {
			r.state(relation.TeX())
		} else {
			r.state(`\text{a long constraint}`)
		}
	}
	return c
}

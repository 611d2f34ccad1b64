package problemfile

import (
	"slices"
	"strings"
	"sync"

	"fejer/internal/document"
	"fejer/internal/formula"
	"fejer/internal/problem"
	"fejer/internal/vec"
)

// operator reads the F or the T of block i.
func (r *reader) operator(spec *document.Value, i int, symbol string) Varying[*problem.Operator] {
	v := spec.Get(map[string]string{"F": "operator", "T": "map"}[symbol]).Only("formulas", "minimize", "matrix", "offset")
	formulas, objective, matrix, offset := v.Get("formulas"), v.Get("minimize"), v.Get("matrix"), v.Get("offset")
	affine := matrix.Exists() || offset.Exists()
	if formulas.Exists() && (objective.Exists() || affine) || objective.Exists() && affine {
		v.Fail("give one of formulas, minimize, or matrix and offset")
	}
	b, place := &r.blocks[i], PlaceOf(v)
	head := symbol + "(" + formula.NameTeX(b.Name) + ") = "
	return Vary(r.Scope, func() Varying[*problem.Operator] {
		var build Varying[*problem.Operator]
		switch {
		case formulas.Exists():
			build = r.formulas(formulas, b, head)
		case objective.Exists():
			build = r.gradient(objective, spec, b, head)
		default:
			m, offset := r.squareMatrix(matrix, b.Size()), r.Vector(offset, b.Size(), 0)
			build = func(at *Setting) *problem.Operator { return problem.Affine(m(at), offset(at)) }
			r.statement.addFor(func(p *problem.Problem) string { return head + affineTeX(&p.Blocks[i], symbol) })
		}
		return func(at *Setting) *problem.Operator {
			o := build(at)
			if !vec.AllFinite(o.Offset) || !o.Matrix.IsFinite() {
				place.Fail("the coefficients add up to a number that is not finite")
			}
			return o
		}
	})
}

func (r *reader) formulas(v *document.Value, b *problem.Block, head string) Varying[*problem.Operator] {
	items := listOrOne(v)
	if len(items) != b.Size() {
		hint := ""
		if slices.ContainsFunc(items[min(1, len(items)):], splitAtAComma) {
			hint = " (put a formula that holds a comma in quotes, and write decimals with a point)"
		}
		v.Fail("block %s has size %d, so it needs %s, not %d%s", b.Name, b.Size(), plural(b.Size(), "formula"), len(items), hint)
	}
	formulas, typed, operations := make([]Formula, len(items)), make([]*formula.Node, len(items)), 0
	for i, item := range items {
		formulas[i], typed[i] = r.Formula(item, r.variables.of(b))
		operations += typed[i].Size()
	}
	r.statement.add(func() string { return head + formulasTeX(typed) })
	most := r.mostCoefficients(operations)
	return func(at *Setting) *problem.Operator {
		return at.operator(len(formulas), most, func(i int) *formula.Node { return formulas[i].At(at) })
	}
}

func (r *reader) gradient(v, spec *document.Value, b *problem.Block, head string) Varying[*problem.Operator] {
	objective, typed := r.Formula(v, r.variables.of(b))
	r.statement.add(func() string { return head + `\nabla\left(` + shortTeX(typed) + `\right)` })
	r.base.Check()
	slopes, most := objective.node.Gradient(b.Size()), r.mostCoefficients(typed.Size())
	anchor := r.anchor(spec, b)
	return func(at *Setting) *problem.Operator {
		bound := objective.At(at)
		guards := make([][]*formula.Node, len(slopes))
		for _, g := range bound.Guards(sync.OnceValue(func() []float64 { return anchor(at) })) {
			for _, i := range g.Variables {
				guards[i] = append(guards[i], g.Node)
			}
		}
		o := at.operator(len(slopes), most, func(i int) *formula.Node {
			if guards[i] == nil {
				return at.binder.Bind(slopes[i])
			}
			return formula.Sum(append(slices.Compact(guards[i]), at.binder.Bind(slopes[i]))...)
		})
		o.Potential = formula.NewCompiler(at.Context).Compile([]*formula.Node{bound}).Value
		return o
	}
}

// anchor returns the point that says on which side of each pole a block's formula is meant: its start, moved inside its set.
func (r *reader) anchor(spec *document.Value, b *problem.Block) Varying[[]float64] {
	set, start := r.set(spec.Get("set"), b.Size()), r.Vector(spec.Get("start"), b.Size(), 0)
	return func(at *Setting) []float64 {
		x := slices.Clone(start(at))
		set(at).Project(x, x)
		set(at).Interior(x)
		return x
	}
}

// mostCoefficients keeps the matrices of a whole file within a constant times its formulas, and an allowance for small ones.
func (r *reader) mostCoefficients(operations int) int {
	return 4*operations + 1_000_000/max(10, len(r.blocks))
}

func (at *Setting) operator(n, most int, entry func(i int) *formula.Node) *problem.Operator {
	nodes := make([]*formula.Node, n)
	for i := range nodes {
		if nodes[i] = entry(i); i%256 == 0 {
			at.Check()
		}
	}
	o, err := problem.FromFormulas(at.Context, nodes, most)
	at.Must(err)
	return o
}

// splitAtAComma recognizes the tail of max(x, 0) or of 1,5*x that YAML has made an item of its own.
func splitAtAComma(item *document.Value) bool {
	text := item.Text()
	return strings.Count(text, ")") > strings.Count(text, "(") || !item.IsQuoted() && strings.IndexAny(text, "0123456789") == 0
}

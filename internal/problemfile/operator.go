package problemfile

import (
	"slices"
	"strings"

	"fejer/internal/document"
	"fejer/internal/formula"
	"fejer/internal/problem"
)

// statedOperator is the F or the T of a block as its file states it: in one of three forms, or in none for a T that is absent.
type statedOperator struct {
	affine    Varying[*problem.Operator]
	formulas  []Formula
	objective *Formula // to minimize
	maximizes bool

	operations int
	place      Place
}

// operator reads the F or the T of block i. Its formulas count variables from the block's first.
func (r *reader) operator(spec *document.Value, i int, symbol string, reach *span) (o statedOperator) {
	v := spec.Get(map[string]string{"F": "operator", "T": "map"}[symbol]).Only("formulas", "minimize", "maximize", "matrix", "offset")
	formulas, minimize, maximize, matrix, offset := v.Get("formulas"), v.Get("minimize"), v.Get("maximize"), v.Get("matrix"), v.Get("offset")
	forms := []bool{formulas.Exists(), minimize.Exists(), maximize.Exists(), matrix.Exists() || offset.Exists()}
	if first := slices.Index(forms, true); slices.Contains(forms[first+1:], true) {
		v.Fail("give one of formulas, minimize, maximize, or matrix and offset")
	}
	b := &r.blocks[i]
	head, variables := symbol+"("+formula.NameTeX(b.Name)+") = ", r.variables.of(b, reach)
	// An operator that reads others is named for its block, and not called a function of that block alone.
	playerHead := func() string {
		if *reach == (span{b.Lo, b.Hi}) {
			return head
		}
		return symbol + "_{" + formula.NameTeX(b.Name) + "} = "
	}
	switch o.place = PlaceOf(v); {
	case formulas.Exists():
		typed := r.formulas(formulas, b, variables, &o)
		r.statement.add(func() string { return playerHead() + formulasTeX(typed) })
	case minimize.Exists() || maximize.Exists():
		given, sign := minimize, ""
		if o.maximizes = maximize.Exists(); o.maximizes {
			given, sign = maximize, "-"
		}
		objective, typed := r.Formula(given, variables)
		if o.maximizes {
			objective.node = formula.Mul(formula.Number(-1), objective.node)
		}
		o.objective, o.operations = &objective, typed.Size()
		r.statement.add(func() string {
			nabla := `\nabla`
			if *reach != (span{b.Lo, b.Hi}) {
				nabla += "_{" + formula.NameTeX(b.Name) + "}"
			}
			return playerHead() + sign + nabla + `\left(` + shortTeX(typed) + `\right)`
		})
	default:
		affine := Vary(r.Scope, func() Varying[*problem.Operator] {
			m, offset := r.squareMatrix(matrix, b.Size()), r.Vector(offset, b.Size(), 0)
			return func(at *Setting) *problem.Operator { return problem.Affine(m(at), offset(at)) }
		})
		o.affine = affine
		r.statement.addFor(func(at *Setting, _ *problem.Problem) string {
			if b.Size() > tallestColumn { // so that a large one is not built twice
				return head + affineTeX(b, nil)
			}
			return head + affineTeX(b, affine(at))
		})
	}
	return o
}

func (r *reader) formulas(v *document.Value, b *problem.Block, variables Variables, o *statedOperator) (typed []*formula.Node) {
	items := v.ItemsOrOne()
	if len(items) != b.Size() {
		hint := ""
		if slices.ContainsFunc(items[min(1, len(items)):], splitAtAComma) {
			hint = " (put a formula that holds a comma in quotes, and write decimals with a point)"
		}
		v.Fail("block %s has size %d, so it needs %s, not %d%s", b.Name, b.Size(), plural(b.Size(), "formula"), len(items), hint)
	}
	o.formulas, typed = make([]Formula, len(items)), make([]*formula.Node, len(items))
	for i, item := range items {
		o.formulas[i], typed[i] = r.Formula(item, variables)
		o.operations += typed[i].Size()
	}
	return typed
}

// splitAtAComma recognizes the tail of max(x, 0) or of 1,5*x that YAML has made an item of its own.
func splitAtAComma(item *document.Value) bool {
	text := item.Text()
	return strings.Count(text, ")") > strings.Count(text, "(") || !item.IsQuoted() && strings.IndexAny(text, "0123456789") == 0
}

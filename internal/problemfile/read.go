// Package problemfile turns a problem file into a problem, and states it in TeX.
package problemfile

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"fejer/internal/document"
	"fejer/internal/formula"
	"fejer/internal/problem"
	"fejer/internal/sparse"
	"fejer/internal/vec"
)

const (
	// Format is the newest version of the problem file.
	Format = 1
	// MaxVariables bounds the variables, and separately the rows of the coupling.
	MaxVariables = 2_000_000
	// MaxBlocks bounds the blocks, and separately the sliders.
	MaxBlocks = 1000
)

// Parse reads a problem file with its sliders at their own values.
func Parse(data []byte) (*problem.Problem, error) {
	doc, err := document.Parse(data)
	if err != nil {
		return nil, err
	}
	return Build(doc, nil)
}

// Build makes the problem of a parsed file, with some of its sliders moved.
func Build(doc *document.Document, sliders map[string]float64) (*problem.Problem, error) {
	return document.Read(doc, func(root *document.Value) *problem.Problem {
		if !root.IsMap() {
			root.Fail("a problem file is a mapping with a list of blocks")
		}
		CheckFormat(root)
		root.Only("format", "title", "description", "sliders", "blocks", "constraints", "b", "lambda", "roads", "show")
		r := reader{Scope: ReadScope(root.Get("sliders"), sliders)}
		return r.problem(root)
	})
}

// CheckFormat refuses a file from a later release before its unknown keys can confuse the matter.
func CheckFormat(root *document.Value) {
	if v := root.Get("format"); v.Exists() && new(Scope).Number(v) != Format {
		v.Fail("this release reads format %d, not %.20s", Format, v.Text())
	}
}

// ReadAbout reads the title and the description.
func (s *Scope) ReadAbout(root *document.Value) problem.About {
	about := problem.About{Title: root.Get("title").Text(), Description: root.Get("description").Text(), Sliders: s.Sliders}
	if about.Title == "" {
		about.Title = "Untitled problem"
	}
	return about
}

type reader struct {
	*Scope
	statement []string
}

func (r *reader) problem(root *document.Value) *problem.Problem {
	specs := root.Get("blocks").Items()
	if len(specs) == 0 {
		root.Get("blocks").Fail("a problem needs at least one block")
	}
	if len(specs) > MaxBlocks {
		root.Get("blocks").Fail("more than the limit of %d blocks", MaxBlocks)
	}
	for i, spec := range specs {
		r.declare(spec.Only("name", "size", "set", "operator", "map", "start", "A"), i)
	}
	for i, spec := range specs {
		r.fill(&r.blocks[i], spec)
	}
	c := r.coupling(root, specs)
	p := problem.New(c.withSlack(r.blocks), c.entries, c.b)
	p.Signs = c.signs
	for i, spec := range specs {
		if b, start := r.blocks[i], spec.Get("start"); start.Exists() {
			copy(p.Start[b.Lo:], r.Vector(start, b.Size(), 0))
		}
	}
	copy(p.Start[p.N:], r.Vector(root.Get("lambda"), p.M, 0))
	p.About = r.ReadAbout(root)
	p.About.Statement = r.statement
	p.About.Show = r.ReadShow(root.Get("show"), p)
	return p
}

// declare fixes a block's name and size, so that every formula can be checked against all blocks.
func (r *reader) declare(spec *document.Value, position int) {
	b := problem.Block{Name: spec.Get("name").Unquoted()}
	if b.Name == "" && position < 3 {
		b.Name = "xyz"[position : position+1]
	}
	checkName(spec.Get("name"), b.Name)
	if slices.ContainsFunc(r.blocks, func(other problem.Block) bool { return other.Name == b.Name }) {
		spec.Get("name").Fail("two blocks are named %q", b.Name)
	}
	if position > 0 {
		b.Lo = r.blocks[position-1].Hi
	}
	b.Hi = b.Lo + r.size(spec)
	if b.Hi > MaxVariables {
		spec.Get("size").Fail("more than the limit of %d variables", MaxVariables)
	}
	r.blocks = append(r.blocks, b)
	for _, s := range r.Sliders {
		if _, ok := b.Variable(s.Name); ok {
			spec.Get("name").Fail("%q is both a slider and a variable of this block", s.Name)
		}
	}
}

func (r *reader) size(spec *document.Value) int {
	if size := spec.Get("size"); size.Exists() {
		return r.Count(size, MaxVariables, "variables")
	}
	operator := spec.Get("operator")
	for _, list := range []*document.Value{operator.Get("formulas"), operator.Get("matrix"), operator.Get("offset"), spec.Get("start")} {
		if list.IsList() {
			return max(1, len(list.Items()))
		}
	}
	return 1
}

func (r *reader) fill(b *problem.Block, spec *document.Value) {
	b.Set = r.set(spec.Get("set"), b.Size())
	r.state(setTeX(b, spec.Get("map").Exists()))
	b.F = r.operator(spec.Get("operator"), b, "F")
	if spec.Get("map").Exists() {
		b.T = r.operator(spec.Get("map"), b, "T")
	}
}

func (r *reader) operator(v *document.Value, b *problem.Block, symbol string) *problem.Operator {
	v.Only("formulas", "minimize", "matrix", "offset")
	formulas, objective, matrix, offset := v.Get("formulas"), v.Get("minimize"), v.Get("matrix"), v.Get("offset")
	affine := matrix.Exists() || offset.Exists()
	if formulas.Exists() && (objective.Exists() || affine) || objective.Exists() && affine {
		v.Fail("give one of formulas, minimize, or matrix and offset")
	}
	head := symbol + "(" + formula.NameTeX(b.Name) + ") = "
	var o *problem.Operator
	var err error
	switch {
	case formulas.Exists():
		nodes := r.formulas(formulas, b)
		r.state(head + formulasTeX(nodes))
		o, err = problem.FromFormulas(nodes)
	case objective.Exists():
		node := r.formula(objective, b)
		r.state(head + `\nabla\left(` + shortTeX(node) + `\right)`)
		o, err = problem.Gradient(node, b.Size())
	default:
		o = problem.Affine(sparse.New(b.Size(), b.Size(), r.squareMatrix(matrix, b.Size())), r.Vector(offset, b.Size(), 0))
		r.state(head + affineTeX(o, b))
	}
	if err != nil {
		v.Fail("%v", err)
	}
	if !vec.AllFinite(o.Offset) || !o.Matrix.IsFinite() {
		v.Fail("the coefficients add up to a number that is not finite")
	}
	return o
}

func (r *reader) formulas(v *document.Value, b *problem.Block) []*formula.Node {
	items := listOrOne(v)
	if len(items) != b.Size() {
		hint := ""
		if slices.ContainsFunc(items[min(1, len(items)):], splitAtAComma) {
			hint = " (put a formula that holds a comma in quotes, and write decimals with a point)"
		}
		v.Fail("block %s has size %d, so it needs %s, not %d%s", b.Name, b.Size(), plural(b.Size(), "formula"), len(items), hint)
	}
	nodes := make([]*formula.Node, len(items))
	for i, item := range items {
		nodes[i] = r.formula(item, b)
	}
	return nodes
}

// FormulaOn reads a formula in the sliders and the variables of these blocks.
func (s *Scope) FormulaOn(v *document.Value, blocks []problem.Block) *formula.Node {
	return (&reader{Scope: &Scope{s.Sliders, blocks}}).formula(v, nil).Simplify()
}

// formula reads a formula in the variables of b, indexed from the block's start, or of all blocks if b is nil.
func (r *reader) formula(v *document.Value, b *problem.Block) *formula.Node {
	node, err := formula.Parse(v.Unquoted(), r.resolver(b))
	if err != nil {
		v.Fail("%v", err)
	}
	if !node.Finite() {
		v.Fail("a constant in this formula is not finite")
	}
	return node
}

// splitAtAComma recognizes the tail of max(x, 0) or of 1,5*x that YAML has made an item of its own.
func splitAtAComma(item *document.Value) bool {
	text := item.Text()
	return strings.Count(text, ")") > strings.Count(text, "(") || !item.IsQuoted() && strings.IndexAny(text, "0123456789") == 0
}

func listOrOne(v *document.Value) []*document.Value {
	if v.Exists() && !v.IsList() {
		return []*document.Value{v}
	}
	return v.Items()
}

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func sortedKeys[V any](m map[string]V) []string { return slices.Sorted(maps.Keys(m)) }

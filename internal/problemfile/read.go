// Package problemfile turns a problem file into a problem, and states it in TeX.
package problemfile

import (
	"context"
	"fmt"
	"slices"

	"fejer/internal/document"
	"fejer/internal/problem"
)

// Format is the newest version of the problem file.
const Format = 1

// Parse reads a problem file with its sliders at their own values.
func Parse(ctx context.Context, data []byte) (*problem.Problem, error) {
	doc, err := document.Parse(ctx, data)
	if err != nil {
		return nil, err
	}
	t, err := ReadWith(ctx, doc, ReadBlocks)
	if err != nil {
		return nil, err
	}
	return t.Base, nil
}

// CheckFormat refuses a file from a later release before its unknown keys can confuse the matter.
func CheckFormat(root *document.Value) {
	if v := root.Get("format"); v.Exists() && NoSliders().Number(v).Value != Format {
		v.Fail("this release reads format %d, not %.20s", Format, v.Text())
	}
}

type reader struct {
	*Scope
	blocks    []problem.Block // their names and sizes
	variables Variables
	statement statement
}

// block is what a block has besides its name and size. Its t and start may be nil.
type block struct {
	set   Varying[problem.Set]
	f, t  Varying[*problem.Operator]
	start Varying[[]float64]
}

// ReadBlocks is the Reader of a file that states its problem as blocks.
func ReadBlocks(s *Scope, root *document.Value) (*problem.Problem, Varying[*problem.Problem]) {
	r := &reader{Scope: s}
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
	checkOperations(root, specs)
	declared := r.blocks
	r.variables = VariablesOf(declared)
	s.reserve(bytesPerVariable * declared[len(declared)-1].Hi)
	parts := make([]block, len(specs))
	for i, spec := range specs {
		parts[i] = r.fill(spec, i)
	}
	c := r.coupling(root, specs)
	for i, spec := range specs {
		if start := spec.Get("start"); start.Exists() {
			parts[i].start = r.Vector(start, declared[i].Size(), 0)
		}
	}
	lambda, statement := r.Vector(root.Get("lambda"), len(c.signs), 0), r.statement

	return s.Described(root, func(at *Setting) *problem.Problem {
		blocks := slices.Clone(declared)
		for i, part := range parts {
			if blocks[i].Set, blocks[i].F = part.set(at), part.f(at); part.t != nil {
				blocks[i].T = part.t(at)
			}
		}
		rows := c.rows(at)
		p := problem.Coupled(c.withSlack(blocks), rows.a, rows.b)
		for i, part := range parts {
			if part.start != nil {
				copy(p.Start[blocks[i].Lo:], part.start(at))
			}
		}
		copy(p.Start[p.N:], lambda(at))
		p.Signs, p.About.Statement = c.signs, statement.of(p)
		return p
	})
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
	for _, s := range r.base.sliders {
		if _, ok := b.Variable(s.Name); ok {
			spec.Get("name").Fail("%q is both a slider and a variable of this block", s.Name)
		}
	}
}

// size is the block's own, or else the length of the first list that has an entry for each variable.
func (r *reader) size(spec *document.Value) int {
	if size := spec.Get("size"); size.Exists() {
		return r.Count(size, MaxVariables, "variables")
	}
	field := func(v *document.Value, key string) *document.Value {
		if !v.IsMap() {
			return spec.Get("size") // which is absent
		}
		return v.Get(key)
	}
	operator, set, mapping := spec.Get("operator"), spec.Get("set"), spec.Get("map")
	lists := []*document.Value{
		operator.Get("formulas"), operator.Get("matrix"), operator.Get("offset"), spec.Get("start"),
		field(set, "lower"), field(set, "upper"), field(set, "center"), mapping.Get("formulas"), mapping.Get("matrix"), mapping.Get("offset"),
	}
	if a := spec.Get("A"); a.IsList() {
		for _, firstRow := range a.All() {
			lists = append(lists, firstRow)
			break
		}
	}
	for _, list := range lists {
		if list.IsList() {
			return max(1, list.Len())
		}
	}
	if rows := field(operator.Get("matrix"), "rows"); rows.Exists() {
		return r.Count(rows, MaxVariables, "rows")
	}
	return 1
}

func (r *reader) fill(spec *document.Value, i int) (b block) {
	b.set = r.set(spec.Get("set"), r.blocks[i].Size())
	r.statement.addFor(func(p *problem.Problem) string { return setTeX(&p.Blocks[i]) })
	b.f = r.operator(spec, i, "F")
	if spec.Get("map").Exists() {
		b.t = r.operator(spec, i, "T")
	}
	return b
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

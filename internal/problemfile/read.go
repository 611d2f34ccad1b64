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
		r.declare(spec.Only("name", "size", "set", "operator", "term", "map", "start", "A"), i)
	}
	checkOperations(root, specs)
	declared := r.blocks
	r.variables = VariablesOf(declared)
	s.reserve(bytesPerVariable * declared[len(declared)-1].Hi)
	stated, starts := make([]statedBlock, len(specs)), make([]Varying[[]float64], len(specs))
	general := slices.ContainsFunc(specs, func(spec *document.Value) bool { return spec.Get("map").Exists() })
	for i, spec := range specs {
		if stated[i] = r.fill(spec, i); general && spec.Get("term").Exists() {
			spec.Get("term").Fail("a problem with a map takes no term")
		}
		starts[i] = stated[i].start
	}
	var builders []Varying[problem.Block]
	for _, members := range groups(stated) {
		builders = append(builders, r.group(members, general))
	}
	c := r.coupling(root, specs)
	lambda, statement := r.Vector(root.Get("lambda"), len(c.signs), 0), r.statement

	return s.Described(root, func(at *Setting) *problem.Problem {
		blocks := make([]problem.Block, len(builders))
		for i, build := range builders {
			blocks[i] = build(at)
		}
		rows := c.rows(at)
		p := problem.Coupled(c.withSlack(blocks), rows.a, rows.b)
		for i, start := range starts {
			if start != nil {
				copy(p.Start[declared[i].Lo:], start(at))
			}
		}
		copy(p.Start[p.N:], lambda(at))
		p.Signs, p.About.Statement = c.signs, statement.of(at, p)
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
		field(set, "normal"), field(spec.Get("term"), "weight"), field(spec.Get("term"), "center"),
	}
	for _, rows := range []*document.Value{spec.Get("A"), field(set, "matrix"), field(set, "vertices")} {
		if rows.IsList() {
			for _, firstRow := range rows.All() {
				lists = append(lists, firstRow)
				break
			}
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

func (r *reader) fill(spec *document.Value, i int) statedBlock {
	b := statedBlock{Block: r.blocks[i], mapped: spec.Get("map").Exists()}
	b.reach = span{b.Lo, b.Hi}
	sliders := func(read func()) []int {
		before := len(r.used)
		read()
		return slices.Compact(slices.Sorted(slices.Values(r.used[before:])))
	}
	b.anchored = sliders(func() {
		b.set = r.set(spec.Get("set"), b.Size())
		b.term = Vary(r.Scope, func() Varying[problem.Term] { return r.term(spec.Get("term"), b.Size(), b.set) })
	})
	mapped, term := b.mapped, b.term
	r.statement.addFor(func(_ *Setting, p *problem.Problem) string { return setTeX(&p.Parts[i], mapped) })
	b.used = sliders(func() {
		if b.f = r.operator(spec, i, "F", &b.reach); mapped {
			b.t = r.operator(spec, i, "T", &b.reach)
		}
	})
	if spec.Get("term").Exists() {
		r.statement.addFor(func(at *Setting, p *problem.Problem) string { return termTeX(&p.Parts[i], term(at)) })
	}
	if start := spec.Get("start"); start.Exists() {
		b.anchored = append(b.anchored, sliders(func() { b.start = r.Vector(start, b.Size(), 0) })...)
	}
	return b
}

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

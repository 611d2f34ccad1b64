package problemfile

import (
	"slices"
	"strings"
	"sync"

	"fejer/internal/formula"
	"fejer/internal/problem"
	"fejer/internal/vec"
)

// statedBlock is a block as its file states it.
type statedBlock struct {
	problem.Block // its name and place
	set           Varying[problem.Set]
	term          Varying[problem.Term]
	start         Varying[[]float64] // or nil
	f, t          statedOperator
	mapped        bool
	reach         span // the variables that its operators read, and its own
	// used lists the sliders that its operators read, and anchored those of its set, term and start.
	used, anchored []int
}

// groups cuts the blocks into the shortest runs in which none reads outside its own. A run of several is a game.
func groups(blocks []statedBlock) (runs [][]statedBlock) {
	var spans []span
	for i, b := range blocks {
		first, reach := i, b.reach
		for last := len(runs) - 1; last >= 0 && spans[last].hi > reach.lo; last-- {
			first, reach, runs, spans = first-len(runs[last]), reach.joined(spans[last]), runs[:last], spans[:last]
		}
		runs, spans = append(runs, blocks[first:i+1]), append(spans, reach)
	}
	return runs
}

// group makes one problem.Block of one stated block, or of a game's.
type group struct {
	members []statedBlock
	lo, n   int
	most    int  // coefficients in an operator's matrix
	plain   bool // no term may be looked for
}

// operators is what takes long to build of a block.
type operators struct {
	f, written, t *problem.Operator
	kinks         [][]problem.Kink // found in each member's formula
}

func (r *reader) group(members []statedBlock, general bool) Varying[problem.Block] {
	g := &group{members: members, lo: members[0].Lo, n: members[len(members)-1].Hi - members[0].Lo, plain: general}
	names, operations := make([]string, len(members)), 0
	for i, m := range members {
		names[i], operations = m.Name, operations+m.f.operations+m.t.operations
	}
	// This keeps the matrices of a whole file within a constant times its formulas, and an allowance for small ones.
	g.most = 4*operations + 1_000_000/max(10, len(r.blocks))
	built := Vary(r.Scope, func() Varying[operators] {
		for _, m := range members {
			if r.used = append(r.used, m.used...); m.f.objective != nil || m.t.objective != nil {
				r.used = append(r.used, m.anchored...)
			}
		}
		return g.operators(r.base)
	})
	whole := problem.Block{Name: strings.Join(names, ", "), Lo: g.lo, Hi: g.lo + g.n}
	parts := make([]statedBlock, len(members))
	for i, m := range members { // without their formulas, which need not stay in memory
		parts[i] = statedBlock{Block: m.Block, set: m.set, term: m.term}
	}
	return func(at *Setting) problem.Block {
		b, o, players := whole, built(at), make([]problem.Block, len(parts))
		b.F, b.Written, b.T = o.f, o.written, o.t
		for i, m := range parts {
			stated := m.term(at)
			if stated != nil {
				b.Written = nil
			}
			players[i] = problem.Block{Name: m.Name, Lo: m.Lo - b.Lo, Hi: m.Hi - b.Lo, Set: m.set(at), Term: withKinks(stated, m.Size(), o.kinks[i])}
		}
		if b.Set, b.Term = players[0].Set, players[0].Term; len(players) > 1 {
			b.Set, b.Term = &problem.Product{Players: players}, nil
		}
		return b
	}
}

func (g *group) operators(base *Setting) Varying[operators] {
	fs, ts := make([]entries, len(g.members)), make([]entries, len(g.members))
	for i := range g.members {
		m := &g.members[i]
		base.Check()
		fs[i], ts[i] = g.entries(m, m.f), g.entries(m, m.t)
	}
	mapped := slices.ContainsFunc(g.members, func(m statedBlock) bool { return m.mapped })
	return func(at *Setting) (o operators) {
		o.kinks = make([][]problem.Kink, len(g.members))
		o.f = g.operator(at, g.members[0].f, fs, o.kinks)
		if slices.ContainsFunc(o.kinks, func(found []problem.Kink) bool { return found != nil }) {
			o.written = g.operator(at, g.members[0].f, fs, nil)
		}
		if mapped {
			o.t = g.operator(at, g.members[0].t, ts, nil)
		}
		return o
	}
}

// operator stacks the members' entries. If kinks is given, it receives those that are taken out of their objectives.
func (g *group) operator(at *Setting, first statedOperator, members []entries, kinks [][]problem.Kink) (o *problem.Operator) {
	if len(members) == 1 && first.affine != nil {
		o = first.affine(at)
	} else {
		nodes := make([]*formula.Node, 0, g.n)
		var objective *formula.Node
		for i, entries := range members {
			own := entries(at, kinks != nil && !g.plain)
			if nodes, objective = append(nodes, own.nodes...), own.objective; kinks != nil {
				kinks[i] = own.kinks
			}
		}
		var err error
		o, err = problem.FromFormulas(at.Context, nodes, g.most)
		if at.Must(err); len(members) == 1 && objective != nil {
			o.Potential, o.Maximizes = formula.NewCompiler(at.Context).Compile([]*formula.Node{objective}).Value, first.maximizes
		}
	}
	if !vec.AllFinite(o.Offset) || !o.Matrix.IsFinite() {
		first.place.Fail("the coefficients add up to a number that is not finite")
	}
	return o
}

// entries gives a member's part of an operator, in the group's variables.
type entries func(at *Setting, takeKinks bool) boundEntries

type boundEntries struct {
	nodes     []*formula.Node
	objective *formula.Node // of which they are the gradient
	kinks     []problem.Kink
}

func (at *Setting) each(n int, entry func(i int) *formula.Node) []*formula.Node {
	nodes := make([]*formula.Node, n)
	for i := range nodes {
		if nodes[i] = entry(i); i%256 == 0 {
			at.Check()
		}
	}
	return nodes
}

func (g *group) entries(m *statedBlock, o statedOperator) entries {
	first := m.Lo - g.lo
	moved := func(f Formula) Formula {
		if first > 0 {
			f.node = f.node.Substitute(func(v *formula.Node) *formula.Node { return formula.Variable("", first+v.Index()) })
		}
		return f
	}
	if o.objective != nil {
		return g.gradient(m, moved(*o.objective))
	}
	for i, f := range o.formulas {
		o.formulas[i] = moved(f)
	}
	return func(at *Setting, _ bool) boundEntries {
		entry := func(i int) *formula.Node { return formula.Variable("", first+i) }
		if o.formulas != nil {
			entry = func(i int) *formula.Node { return o.formulas[i].At(at) }
		} else if o.affine != nil {
			affine := o.affine(at)
			entry = func(i int) *formula.Node {
				return affineEntry(affine, i, func(j int) *formula.Node { return formula.Variable("", first+j) })
			}
		}
		return boundEntries{nodes: at.each(m.Size(), entry)}
	}
}

// gradient is a member's, in its own variables.
func (g *group) gradient(m *statedBlock, objective Formula) entries {
	first, cornered := m.Lo-g.lo, objective.node.HasCorner()
	whole := objective.node.Gradient(g.n)[first:][:m.Size()]
	return func(at *Setting, takeKinks bool) (e boundEntries) {
		slopes := whole
		if e.objective = objective.At(at); takeKinks && cornered && (&problem.Block{Set: m.set(at), Term: m.term(at)}).IsSeparable() {
			e.objective, e.kinks = e.objective.TakeKinks(func(entry int) bool { return first <= entry && entry < first+m.Size() })
		}
		for k := range e.kinks {
			e.kinks[k].Entry -= first
		}
		if e.kinks != nil {
			slopes = e.objective.Gradient(g.n)[first:][:m.Size()]
		}
		guards := make([][]*formula.Node, g.n)
		for _, guard := range e.objective.Guards(sync.OnceValue(func() []float64 { return g.anchor(at) })) {
			for _, i := range guard.Variables {
				guards[i] = append(guards[i], guard.Node)
			}
		}
		e.nodes = at.each(len(slopes), func(i int) *formula.Node {
			if guards[first+i] == nil {
				return at.binder.Bind(slopes[i])
			}
			return formula.Sum(append(slices.Compact(guards[first+i]), at.binder.Bind(slopes[i]))...)
		})
		return e
	}
}

// anchor returns the point that says on which side of each pole a formula is meant: the start, moved inside its set.
func (g *group) anchor(at *Setting) []float64 {
	x := make([]float64, g.n)
	for _, m := range g.members {
		own := x[m.Lo-g.lo : m.Hi-g.lo]
		if m.start != nil {
			copy(own, m.start(at))
		}
		m.set(at).Project(own, own)
		m.set(at).Interior(own)
	}
	return x
}

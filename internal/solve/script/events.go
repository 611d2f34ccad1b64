package script

import (
	"math"
	"slices"
	"strings"

	"fejer/internal/solve/step"
	"fejer/internal/vec"
)

// event is what one line did in a step that is being explained.
type event struct {
	*statement
	order  int // among the file's statements
	values []step.Value
	// moves holds the points that the line found.
	moves []move
	// trial is set for a while that went round again. It is where the operator was last evaluated, if it was.
	rejected bool
	trial    *move
}

type move struct {
	name             string
	part             kind
	to, origin, free []float64 // the last two may be nil
}

// weigh follows which vectors are points, so that a line which finds one can be drawn as a move.
func (r *run) weigh(in *instruction) {
	switch in.op {
	case opView, opStore:
		if in.op == opView || in.part == whole || in.part == kindX {
			r.weights[in.dst] = r.weights[in.a]
		}
	case opCombine:
		r.weights[in.dst] = 0
		for _, t := range r.terms[in.a:in.b] {
			r.weights[in.dst] += r.factor(t) * r.weights[t.vector]
		}
	case opShrink:
		r.weights[in.dst] = divide(r.weights[in.a], r.num[in.b])
	case opProx, opSolve, opMirror:
		r.weights[in.dst] = 1
	}
}

func (r *run) point(at slot, k kind) []float64 {
	if at == none || r.vectors[at].kind != k || !(math.Abs(r.weights[at]-1) < 1e-6) {
		return nil
	}
	return slices.Clone(r.vec[at])
}

// keptEvents bounds what a long line search leaves behind.
const keptEvents = 400

func (r *run) note(in *instruction) {
	r.weights[r.next] = 1
	if r.weigh(in); in.op != opMark {
		return
	}
	s := r.statements[in.a]
	e := event{statement: s, order: int(in.a)}
	for i, v := range s.values {
		if v.kind == number {
			e.values = append(e.values, step.Value{TeX: s.tex[i], Number: r.num[v.slot], Line: s.id})
			continue
		}
		to, toNext := r.point(v.slot, v.kind), r.isNext(s.names[i])
		if toNext {
			to = slices.Clone(r.vec[v.slot])
		}
		switch {
		case r.size(v.kind) == 0:
		case to == nil:
			e.values = append(e.values, step.Value{TeX: `\|` + s.tex[i] + `\|`, Number: vec.Norm(r.vec[v.slot]), Line: s.id})
		case toNext || !strings.HasSuffix(s.names[i], "_next"):
			m := move{name: s.names[i], part: v.kind, to: to, origin: r.point(s.origin, v.kind)}
			if s.free != none && r.vectors[s.free].kind == v.kind {
				m.free = slices.Clone(r.vec[s.free])
			}
			e.moves = append(e.moves, m)
		}
	}
	if e.rejected = s.isLoop && compare(e.values[0].Number, e.values[1].Number)&(outcomes[s.sign]|undefined) != 0; e.rejected && slices.Contains(r.fresh, true) {
		e.trial = &move{part: r.sites[r.latest].kind, to: slices.Clone(r.arguments[r.latest])}
	}
	if r.events = append(r.events, e); len(r.events) > keptEvents {
		r.events = slices.Delete(r.events, keptEvents/2, keptEvents/2+1)
	}
}

func (r *run) isNext(name string) bool {
	stem, ok := strings.CutSuffix(name, "_next")
	return ok && partNames[stem] != number
}

package script

import (
	"cmp"
	"slices"
	"strings"

	"fejer/internal/formula"
	"fejer/internal/solve/step"
	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

// teller turns the events of a step into phases.
type teller struct {
	*run
	record *step.Record
	// values wait for the next phase, which shows each under its own line.
	values []step.Value
	// predicted is the current point with the parts that have been predicted, and reached with those of the next point.
	predicted, reached []float64
	cutTold            bool
}

// Describe implements step.Stepper.
func (r *run) Describe(record *step.Record) {
	t := &teller{run: r, record: record, predicted: slices.Clone(r.W), reached: slices.Clone(r.W)}
	_ = r.run(r.picture.code) // what fails here is only drawn amiss
	drawn := r.picture.phases
	for i, e := range r.events {
		for ; len(drawn) > 0 && drawn[0].statement < e.order; drawn = drawn[1:] {
			t.tellDrawn(drawn[0])
		}
		t.values = slices.DeleteFunc(t.values, func(v step.Value) bool { return v.Line == e.id })
		if t.values = append(t.values, e.values...); e.rejected && e.trial != nil {
			text := cmp.Or(e.comment, "The test fails at this trial, so the loop goes round again.")
			record.Reject(e.id, r.W, t.with(r.W, e.trial.part, e.trial.to), text, t.values...)
		}
		for _, m := range e.moves {
			if len(r.picture.phases) == 0 && !t.isRedone(m.name, r.events[i+1:]) {
				t.tellMove(e, m)
			}
		}
	}
	for _, phase := range drawn {
		t.tellDrawn(phase)
	}
	if len(record.Phases) == 0 || len(r.picture.phases) == 0 && !slices.Equal(record.Phases[len(record.Phases)-1].To, r.Next) {
		t.add(step.Move, r.statements[len(r.statements)-1].id, r.W, r.Next, "This is the next point.")
	}
	last := &record.Phases[len(record.Phases)-1]
	last.Values = append(last.Values, t.values...)
}

// isRedone reports whether a later trial assigns the name again.
func (t *teller) isRedone(name string, later []event) bool {
	return slices.ContainsFunc(later, func(e event) bool { return e.rejected && slices.Contains(e.reassigned, name) })
}

// with returns w with one part replaced.
func (t *teller) with(w []float64, part kind, values []float64) []float64 {
	changed := slices.Clone(w)
	copy(t.partOf(changed, part), values)
	return changed
}

func (t *teller) add(kind step.Kind, line string, from, to []float64, text string, more ...step.Value) *step.Phase {
	t.record.Add(kind, line, from, to, text, append(t.values, more...)...)
	t.values = nil
	return &t.record.Phases[len(t.record.Phases)-1]
}

func (t *teller) tellDrawn(d drawnPhase) {
	from, to := t.with(t.W, d.from.kind, t.vec[d.from.slot]), t.with(t.W, d.to.kind, t.vec[d.to.slot])
	phase := t.add(d.kind, t.statements[d.statement].id, from, to, d.text, step.Is(`\|\text{move}\|`, vec.Distance(from, to)))
	phase.Mark, phase.Label = d.mark, d.label
}

func (t *teller) tellMove(e event, m move) {
	symbol, isNext, isPredictor := formula.Symbol(m.name), t.isNext(m.name), strings.HasSuffix(m.name, "_tilde")
	base := t.W
	if m.part != whole && isNext {
		base = t.reached
	} else if m.part != whole && isPredictor {
		base = t.predicted
	}
	from, to := base, t.with(base, m.part, m.to)
	if m.origin != nil {
		from = t.with(base, m.part, m.origin)
	}
	length := step.Is(`\|\text{move}\|`, vec.Distance(from, to))
	switch {
	case isNext:
		t.tellLast(e, m, from, to)
		t.reached = to
	case isPredictor:
		t.add(step.Predict, e.id, from, to, cmp.Or(e.comment, "Predict "+symbol+"."), length)
		t.predicted = to
	default:
		t.add(step.Move, e.id, from, to, cmp.Or(e.comment, "Find the point "+symbol+"."), length).Label = symbol
	}
}

// tellLast tells a move to the next point: the cut that it answers to, its stretch by γ, and any projection.
func (t *teller) tellLast(e event, m move, from, to []float64) {
	free := to
	if m.free != nil {
		free = t.with(to, m.part, m.free)
	}
	t.tellCut(e.id)
	gamma := 0.0
	if at, ok := t.params["gamma"]; ok && m.part == whole && e.right.Mentions(func(name string) bool { return name == "gamma" }) {
		gamma = t.num[at]
	}
	switch {
	case t.record.Cut != nil && gamma > 0 && slices.Equal(from, t.W):
		unit := floats.SubTo(t.Vector(), t.W, free)
		floats.Scale(1/gamma, unit)
		t.record.Unit, t.record.Gamma = unit, gamma
		t.add(step.Direction, e.id, t.W, t.Moved(1, unit), cmp.Or(e.comment, "This is the step at γ = 1."))
		t.add(step.Stretch, e.id, t.W, free, step.StretchText(gamma), step.Is(`\gamma`, gamma))
	case m.free != nil && slices.Equal(from, free):
		t.add(step.Project, e.id, free, to, cmp.Or(e.comment, t.ProxText()), step.Is(`\|\text{move}\|`, vec.Distance(free, to)))
		return
	default:
		t.add(step.Move, e.id, from, free, cmp.Or(e.comment, "Move to "+formula.Symbol(m.name)+"."), step.Is(`\|\text{move}\|`, vec.Distance(from, free)))
	}
	if m.free == nil {
		return
	}
	text := "Project back onto the set, if the step has left it."
	if len(e.right.Args) > 1 {
		text = t.ProxText()
	}
	t.add(step.Project, e.id, free, to, text, step.Is(`\|\text{move}\|`, vec.Distance(free, to)))
}

// tellCut finds the file's cut, or else the one that its promise implies: ‖w⁺ − u‖² ≤ ‖w − u‖² − promise is linear in u.
func (t *teller) tellCut(line string) {
	inner := t.Inner()
	if t.cutTold || inner == nil {
		return
	}
	t.cutTold = true
	cut, text := &step.Cut{}, "The prediction yields a cut: every solution lies beyond it, and the current point does not."
	if t.picture.normal != none {
		cut.Normal, cut.Level = slices.Clone(t.vec[t.picture.normal]), t.num[t.picture.level]
	} else {
		cut.Normal = floats.SubTo(t.Vector(), t.W, t.Next)
		cut.Level, text = (inner(cut.Normal, cut.Normal)+t.Promised)/2, "The promise amounts to a cut: if it is kept, every solution lies beyond this line."
	}
	if length := inner(cut.Normal, cut.Normal); length > 0 && cut.Level > 0 && vec.Finite(cut.Level/length) {
		t.record.Cut, t.record.Unit = cut, floats.ScaleTo(t.Vector(), cut.Level/length, cut.Normal)
		t.add(step.CutLearned, line, t.W, t.W, text)
	}
}

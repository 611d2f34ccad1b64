package hunt

import (
	"context"
	"maps"
	"math"
	"slices"
	"strconv"
)

// rounder lists simpler numbers to stand for v, the simplest first.
func rounder(v float64) (simpler []float64) {
	digits := func(n int) float64 {
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', n-1, 64), 64)
		return rounded
	}
	for _, c := range []float64{0, 1, -1, math.Copysign(2, v), math.Round(v / 2), math.Trunc(v), math.Round(v), math.Copysign(0.5, v), digits(1), digits(2), digits(3), digits(5)} {
		if clutter(c) < clutter(v) && !slices.Contains(simpler, c) {
			simpler = append(simpler, c)
		}
	}
	return simpler
}

// clutter is how hard a number is on the eye.
func clutter(v float64) float64 {
	if v == math.Trunc(v) {
		return math.Log1p(math.Abs(v)) - min(0, math.Copysign(0.1, v+0))
	}
	return 2 * float64(len(strconv.FormatFloat(math.Abs(v), 'f', -1, 64)))
}

// size orders counterexamples: by variables, then rows, then sets and terms, and then numbers.
func (t *trial) size() (size float64) {
	size = 1e5*float64(len(t.variables)) + 2e4*float64(len(t.rows))
	for _, b := range t.blocks {
		size += 100 + 500*float64(slices.Index(sets, b.set)) + 1000*float64(min(1, len(b.term)))
	}
	for _, number := range t.numbers() {
		size += clutter(*number)
	}
	for _, name := range slices.Sorted(maps.Keys(t.params)) {
		size += clutter(t.params[name])
	}
	if t.kind != Diverged {
		size += 2 * math.Log1p(float64(t.guilty.K))
		size -= min(0, math.Log10(-t.margin)+2) // a fault that can be seen is worth a larger number
	}
	return size
}

// shrinker holds the smallest counterexample so far.
type shrinker struct {
	*hunter
	ctx  context.Context
	best *trial
}

// offer keeps a specimen if it is at fault too, and smaller. Its parameters are fixed, or else in the same places as before.
func (k *shrinker) offer(s *specimen) bool {
	t := k.try(k.ctx, s)
	if t == nil || t.kind == "" || !(t.size() < k.best.size()) {
		return false
	}
	if t = k.confirm(k.ctx, t); t != nil {
		k.best = t
	}
	return t != nil
}

func (k *shrinker) change(edit func(*specimen)) bool {
	fixed := k.best.clone()
	fixed.params = maps.Clone(k.best.params)
	edit(fixed)
	placed := fixed.clone()
	placed.params = nil
	return k.ctx.Err() == nil && (k.offer(fixed) || len(placed.places) > 0 && k.offer(placed))
}

func (k *shrinker) prune() {
	for i := len(k.best.variables) - 1; i >= 0; i-- {
		switch s := k.best; {
		case s.consensus && i < len(s.rows) && len(s.rows) > 1:
			k.change(func(s *specimen) { s.removeVariable(i + len(s.rows)); s.removeVariable(i); s.removeRow(i) })
		case !s.consensus && len(s.variables) > 1:
			k.change(func(s *specimen) { s.removeVariable(i) })
		}
	}
	for r := len(k.best.rows) - 1; r >= 0 && !k.best.consensus; r-- {
		k.change(func(s *specimen) { s.removeRow(r) })
	}
	k.change(func(s *specimen) {
		s.bare = s.bare || !slices.ContainsFunc(s.blocks, func(b block) bool { return b.term != "" })
	})
	k.change(func(s *specimen) { s.game = false })
	for i := range k.best.blocks {
		k.change(func(s *specimen) { s.blocks[i].term = "" })
		for _, set := range sets[:min(4, slices.Index(sets, k.best.blocks[i].set))] {
			if k.change(func(s *specimen) { s.blocks[i].set = set }) {
				break
			}
		}
	}
}

func (k *shrinker) round() {
	k.change(func(s *specimen) {
		for i, value := range k.best.before {
			if i < len(s.variables) {
				s.variables[i].start = value
			} else {
				s.rows[i-len(s.variables)].start = value
			}
		}
	})
	for i := len(k.best.numbers()) - 1; i >= 0; i-- {
		for _, simpler := range rounder(*k.best.numbers()[i]) {
			if k.change(func(s *specimen) { *s.numbers()[i] = simpler }) {
				break
			}
		}
	}
	for _, name := range k.Method.ParamNames() {
		for _, simpler := range rounder(k.best.params[name]) {
			if k.change(func(s *specimen) { s.params[name] = simpler }) {
				break
			}
		}
	}
}

func (k *shrinker) settle() {
	for before := math.Inf(1); k.best.size() < before && k.ctx.Err() == nil; {
		before = k.best.size()
		k.prune()
		k.round()
	}
}

// freshDraws is how many small specimens are drawn for each number of variables.
const freshDraws = 400

// shrink simplifies a find, and then looks afresh among the simplest problems, to which no small change may lead.
func (h *hunter) shrink(ctx context.Context, find *trial) *trial {
	k := &shrinker{h, ctx, find}
	k.settle()
	g := h.sampler(math.MaxUint64)
	g.simple = true
	for most := 1; most <= len(k.best.variables); most++ {
		for i := 0; i < freshDraws && ctx.Err() == nil; i++ {
			s := g.specimen(h.families[i%len(h.families)], most)
			if len(s.variables) <= len(k.best.variables) && k.offer(s) {
				k.settle()
			}
		}
	}
	return k.best
}

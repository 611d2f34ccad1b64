package explore

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"fejer/internal/library"
	"fejer/internal/solve"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func source(id string) *library.Source { return must(must(library.New()).Find(id)) }

func settings(method string) library.Settings {
	return library.Settings{Options: solve.Options{Method: method, Tolerance: 1e-6, MaxSteps: DefaultBudget}}
}

// The counts are those of an independent implementation, which does not count the step whose test is met.
func TestTablesAgreeWithAnIndependentImplementation(t *testing.T) {
	want := [][][]int{
		{{31, 31, 32}, {94, 101, 103}, {50, 52, 52}, {36, 37, 38}},
		{{95, 95, 95, 95}, {51, 52, 56, 54}, {51, 52, 56, 54}},
		{{169, 169, 169, 169}, {101, 102, 109, 104}, {101, 102, 109, 104}},
	}
	tables := must(Tables(t.Context()))
	for i, rows := range want {
		for j, counts := range rows {
			for k, count := range counts {
				if run := tables[i].Rows[j].Runs[k]; run.Status != solve.Converged || run.Steps != count+1 {
					t.Errorf("%s, %s: %d steps, want %d", tables[i].Title, tables[i].Rows[j].Label, run.Steps, count+1)
				}
			}
		}
	}
}

func TestEachCellIsTheRunThatItStandsFor(t *testing.T) {
	for _, axes := range [][2]*Axis{
		{{"beta", 0.05, 5, true}, {"gamma", 0.2, 2.6, false}},
		{{"start.x1", 0, 5, false}, {"capacity", 1, 12, false}},
		{{"gamma", 0, 2, false}, nil},
	} {
		m := Map{source("duopoly"), settings("idm1"), axes[0], axes[1], 19, [2]int{}}
		xs, ys, _ := m.Grid(t.Context())
		var cells sync.Map
		var count atomic.Int64
		err := m.Run(t.Context(), func(c Cell) error {
			result := must(must(m.Source.Prepare(t.Context(), m.settingsAt(xs[c.I], ys[c.J]))).Run(t.Context(), nil))
			_, repeated := cells.LoadOrStore([2]int{c.I, c.J}, c)
			if count.Add(1); repeated || c.Steps != result.Iterations || c.Status != result.Status {
				t.Errorf("%+v, but alone: %s", c, result.Message)
			}
			if m.Y != nil && m.Y.Name == "gamma" && c.Proved != (ys[c.J] < 2) {
				t.Errorf("%+v at γ = %v", c, ys[c.J])
			}
			return nil
		})
		if err != nil || int(count.Load()) != len(xs)*len(ys) || xs[0] != m.X.Lo || xs[18] != m.X.Hi {
			t.Errorf("%d cells, %v, %v", count.Load(), xs, err)
		}
	}
}

func TestTheFirstCellsCoverTheWholeMap(t *testing.T) {
	area := 0
	for _, c := range coarseToFine(64, 64)[:64] {
		area += int(c.size * c.size)
	}
	if area != 64*64 {
		t.Fatal(area)
	}
}

func TestAMapStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	m := Map{source("two-discs"), settings("ppdm"), &Axis{"beta", 0.1, 1, true}, &Axis{"gamma", 1, 2, false}, MaxCells, [2]int{}}
	var count atomic.Int64
	err := m.Run(ctx, func(Cell) error { count.Add(1); cancel(); return nil })
	if !errors.Is(err, context.Canceled) || count.Load() > 1000 {
		t.Fatal(err, count.Load())
	}
}

func TestTuningBeatsTheDefaultsWithinTheProvedRange(t *testing.T) {
	for _, method := range []string{"ppdm", "idm2", "dadm", "lqp1"} {
		src, s := source("swirl"), settings(method)
		usual := must(must(src.Prepare(t.Context(), s)).Run(t.Context(), nil))
		tuned := must(Tune(t.Context(), src, s))
		s.Set = tuned.Params
		plan := must(src.Prepare(t.Context(), s))
		if again := must(plan.Run(t.Context(), nil)); again.Iterations != tuned.Steps || tuned.Steps >= usual.Iterations || plan.OutOfRange() != nil {
			t.Errorf("%s: %+v against %d steps; run again, %d", method, tuned, usual.Iterations, again.Iterations)
		}
	}
}

func BenchmarkMap(b *testing.B) {
	m := Map{source("two-discs"), settings("ppdm"), &Axis{"beta", 0.0032, 32, true}, &Axis{"gamma", 0.05, 3, false}, 64, [2]int{}}
	var coarse atomic.Int64
	for b.Loop() {
		began := time.Now()
		var count atomic.Int64
		if err := m.Run(b.Context(), func(Cell) error {
			if count.Add(1) == 64 {
				coarse.Add(int64(time.Since(began)))
			}
			return nil
		}); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(coarse.Load())/float64(b.N)/1e6, "ms/coarse")
}

package problemfile

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"fejer/internal/document"
	"fejer/internal/problem"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func mustRead(t testing.TB, text string) *Template {
	return must(ReadWith(t.Context(), must(document.Parse(t.Context(), []byte(text))), ReadBlocks))
}

func TestAMovedSliderGivesWhatTheNumberInItsPlaceWould(t *testing.T) {
	for _, text := range []string{
		"blocks: [{size: 2, operator: {minimize: K*x1^2 + (x1 - K*x2)^2/(1 + K) + K*log(1 + x2^2)}, start: [K, 1]}]",
		"blocks: [{size: 2, operator: {formulas: [x1*(x2^2)^K, K*atan(x1) + x2^K]}, map: {matrix: [[K, 1], [0, 2*K]], offset: K}}]",
		"blocks: [{size: 2, set: {type: box, lower: -K, upper: [1/K, .inf]}}, {set: {type: ball, radius: K, center: K}}, {size: 2, set: {type: simplex, sum: K}}]",
		"blocks: [{size: 2, A: [[1, K], [0, 1]]}, {A: [K, 2]}, {A: {entries: [[2, 1, K], [1, 1, 3], [2, 1, 1]]}}]\nb: [K, 1]\nlambda: K",
		"blocks: [{size: 2}]\nconstraints: [x1 + x2 <= 3, K*x1 - x2 >= K, x1 = 2, x1/(1 + K) <= x2]\nshow: {ranges: {x1: [0, 1 + K]}, params: {beta: K}}",
		"blocks: [{size: 1 + K, operator: {matrix: {entries: [[1 + K, 1, 5]]}}}]",
	} {
		template := mustRead(t, "sliders: {c: 3, twice: 2*c}\n"+strings.ReplaceAll(text, "K", "twice"))
		for _, c := range []float64{0, 0.5, 1, 3} {
			got, want := must(template.At(t.Context(), map[string]float64{"c": c})), mustParse(t, strings.ReplaceAll(text, "K", fmt.Sprintf("(%g)", 2*c)))
			describe := func(p *problem.Problem) string {
				return fmt.Sprintf("%.10v %v %v", fingerprint(p), p.About.Show, p.Blocks[0].F.IsAffine())
			}
			if describe(got) != describe(want) {
				t.Errorf("at c = %g, %s\ngives %s\nnot %s", c, text, describe(got), describe(want))
			}
		}
	}
}

func TestWhatNoMovedSliderReachesIsShared(t *testing.T) {
	template := mustRead(t, "sliders: {a: 1, c: 1}\nblocks: [{operator: {minimize: exp(a*x)}}, {operator: {matrix: [[2]], offset: c}}]")
	moved, base := must(template.At(t.Context(), map[string]float64{"c": 2})).Blocks, template.Base.Blocks
	if template.again != nil || moved[0].F != base[0].F || moved[1].F.Matrix != base[1].F.Matrix || moved[1].F.Offset[0] != 2 || base[1].F.Offset[0] != 1 {
		t.Fatal(moved, base)
	}
}

func TestAMistakeThatASliderBringsOutKeepsItsPlace(t *testing.T) {
	for block, want := range map[string]string{
		"{set: {type: ball, radius: c - 0.5}}": "line 2, blocks[1].set.radius: the set is empty",
		"{operator: {minimize: x^2/c}}":        "line 2, blocks[1].operator.minimize: a constant in this formula is not finite",
		"{operator: {matrix: [[1/c]]}}":        "line 2, blocks[1].operator.matrix[1][1]: 1/c is not a finite number",
		"{size: c}":                            "line 2, blocks[1].size: expected a whole number",
	} {
		_, err := mustRead(t, "sliders: {c: 1}\nblocks: ["+block+"]").At(t.Context(), map[string]float64{"c": 0})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func logSumExp(n int) string {
	terms := make([]string, n)
	for i := range terms {
		terms[i] = fmt.Sprintf("exp(x%d)", i+1)
	}
	return fmt.Sprintf("sliders: {c: 1}\nblocks: [{size: %d, set: simplex, operator: {minimize: c*x1 + log(%s)}}]", n, strings.Join(terms, " + "))
}

func TestLogSumExpTakesMemoryInProportion(t *testing.T) {
	const n = 20_000
	template := mustRead(t, logSumExp(n))
	f, p := make([]float64, n), must(template.At(t.Context(), map[string]float64{"c": 2}))
	if p.F(f, p.Start); template.Bytes() > 2000*n || math.Abs(f[0]-2-1.0/n) > 1e-12 || math.Abs(f[n-1]-1.0/n) > 1e-12 || p.NotMonotone(t.Context()) != nil {
		t.Fatal(template.Bytes(), f[0], f[n-1])
	}
}

func TestReadingStopsWhenCancelled(t *testing.T) {
	doc := must(document.Parse(t.Context(), []byte(logSumExp(100))))
	template := must(ReadWith(t.Context(), doc, ReadBlocks))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, reading := ReadWith(ctx, doc, ReadBlocks)
	if _, moving := template.At(ctx, map[string]float64{"c": 2}); !errors.Is(reading, context.Canceled) || !errors.Is(moving, context.Canceled) {
		t.Fatal(reading, moving)
	}
}

func TestOperationsAreCountedOverTheWholeFile(t *testing.T) {
	text := "blocks: [{size: 1}]\nconstraints: [&a " + strings.Repeat("-", 1_000_000) + "x" + strings.Repeat(", *a", 20) + "]"
	if _, err := Parse(t.Context(), []byte(text)); err == nil || !strings.Contains(err.Error(), "constraints[21]: by here the file's formulas pass the limit") {
		t.Fatal(err)
	}
}

func BenchmarkLogSumExp(b *testing.B) {
	text := logSumExp(1000)
	b.Run("read", func(b *testing.B) {
		for b.ReportAllocs(); b.Loop(); {
			mustRead(b, text)
		}
	})
	b.Run("slider", func(b *testing.B) {
		template := mustRead(b, text)
		for b.ReportAllocs(); b.Loop(); {
			must(template.At(b.Context(), map[string]float64{"c": 2}))
		}
	})
}

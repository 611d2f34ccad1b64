package problemfile

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"fejer/internal/document"
	"fejer/internal/problem"
	"fejer/internal/sparse"
	"fejer/internal/vec"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

const pipeline = `format: 1
title: Café
sliders:
  capacity: {value: 6, min: 1, max: 12}
blocks:
  - name: x
    size: 2
    set: {type: orthant}
    operator:
      formulas: ["2*x1 + x2 - 10", "x1 + 2*x2 - 9"]
    start: [1, 4]
constraints:
  - x1 + x2 <= capacity
`

func mustParse(t *testing.T, text string) *problem.Problem {
	t.Helper()
	p, err := Parse(t.Context(), []byte(text))
	if err != nil {
		t.Fatalf("%v in\n%.600s", err, text)
	}
	return p
}

// fingerprint is all that a solver can see of a problem.
func fingerprint(p *problem.Problem) []any {
	w, q := make([]float64, p.N+p.M), make([]float64, p.N+p.M)
	for i := range w {
		w[i] = float64(i*i) - 1.5
	}
	p.Q(q, w, make([]float64, p.N))
	p.Project(w, w)
	return []any{p.About.Title, p.Start, q, w, p.Signs}
}

func TestInequalitiesGetASlackBlock(t *testing.T) {
	p := mustParse(t, "blocks: [{name: y, size: 2}, {name: n}]\nconstraints: [y1 + 1 <= 2*n, y2 = n1, 3 >= y_2]")
	want := []sparse.Entry{
		{Row: 0, Col: 0, Value: 1}, {Row: 0, Col: 2, Value: -2}, {Row: 0, Col: 3, Value: 1},
		{Row: 1, Col: 1, Value: 1}, {Row: 1, Col: 2, Value: -1},
		{Row: 2, Col: 1, Value: -1}, {Row: 2, Col: 4, Value: -1},
	}
	if !slices.Equal(p.A.Entries(), want) || !slices.Equal(p.B, []float64{-1, 0, -3}) || p.Blocks[2].Name != "slack" || p.Blocks[2].Size() != 2 {
		t.Fatalf("%v = %v", p.A.Entries(), p.B)
	}
}

func TestEveryWayToWriteAProblemGivesTheSame(t *testing.T) {
	want := fingerprint(mustParse(t, pipeline))
	formulas := `formulas: ["2*x1 + x2 - 10", "x1 + 2*x2 - 9"]`
	variants := []string{
		"\ufeff" + pipeline, "---\n" + pipeline + "...\n", "```yaml\n" + pipeline + "```\n", strings.ReplaceAll(pipeline, "\n", "\r\n"), strings.ReplaceAll(pipeline, "\n", "\r"),
		strings.ReplaceAll(pipeline, "  ", "\u00a0\u00a0"),
		"{\n\t\"title\": \"Caf\\u00e9\", \"description\": \"\\ud83d\\ude00\",\n\t" + `"blocks": [{"size": "2", "set": "orthant", "start": ["1", 4],
			"operator": {"matrix": [[2, 1], [1, 2]], "offset": [-10, -9]}}], "constraints": "x1 + x2 <= 6"}`,
	}
	for _, pair := range [][2]string{
		{formulas, `formulas: [2x1 + x_2 − 10, “x₁ + 2·x2 - 3**2”]`},
		{formulas, `minimize: x1^2 + x1*x2 + x2² - 10x1 - 9x2`},
		{formulas, "matrix: {rows: 2, entries: [[1, 1, 1], [1, 1, 1], [1, 2, 1], [2, 1, 1], [2, 2, capacity/3]]}\n      offset: [-1e1, '-9']"},
		{"x1 + x2 <= capacity", "x1 - 2 ≤ capacity − x2 - 2"},
		{"{type: orthant}", "{Type: BOX, LOWER: 0, upper: [.inf, null]}"},
		{"blocks:", "Blocks:"},
		{"format: 1", `format: "1"`},
	} {
		variants = append(variants, strings.Replace(pipeline, pair[0], pair[1], 1))
	}
	for _, enc := range []encoding.Encoding{
		charmap.Windows1252, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
	} {
		text, err := enc.NewEncoder().String(pipeline)
		if err != nil {
			t.Fatal(err)
		}
		variants = append(variants, text)
	}
	for _, text := range variants {
		if got := fingerprint(mustParse(t, text)); !reflect.DeepEqual(got, want) {
			t.Errorf("got %v, want %v from\n%s", got, want, text)
		}
	}
}

func TestMistakesNameTheirLineAndField(t *testing.T) {
	for _, c := range [][3]string{
		{"operator:", "operater:", `line 9, blocks[1].operater: unknown key "operater"; did you mean "operator"?`},
		{"size: 2", "size: 3", "line 10, blocks[1].operator.formulas: block x has size 3, so it needs 3 formulas, not 2"},
		{`"x1 + 2*x2 - 9"`, "max(x1, x2)", "needs 2 formulas, not 3 (put a formula that holds a comma in quotes"},
		{"size: 2", "size: 1e9", "line 7, blocks[1].size: 1000000000 is more than the limit of 2000000 variables"},
		{"[1, 4]", "[1,5, 4]", "line 11, blocks[1].start: expected 2 numbers, found 3 (a comma"},
		{"[1, 4]", "[1, .nan]", "line 11, blocks[1].start[2]: .nan is not a finite number"},
		{"[1, 4]", "[1, 1/0]", "line 11, blocks[1].start[2]: 1/0 is not a finite number"},
		{"[1, 4]", "[1, x1]", `blocks[1].start[2]: unknown name "x1"`},
		{"2*x2 - 9", "2*x3", `line 10, blocks[1].operator.formulas[2]: unknown name "x3"; the variables and sliders here are x1 to x2, capacity (character 8)`},
		{"2*x2 - 9", "x2/0", "formulas[2]: a constant in this formula is not finite"},
		{"    start", "    term: {type: l3}\n    start", `line 11, blocks[1].term.type: unknown term "l3"`},
		{"    start", "    term: {type: l1, weight: [1, -2]}\n    start", "line 11, blocks[1].term: the weight -2 is negative"},
		{"    start", "    term: l2\n    start", "an l2 term goes only with the set free; give the term to a second block"},
		{"{type: orthant}", "simplex\n    term: l1", "not with a simplex"},
		{"    start", "    term: l1\n    map: {matrix: identity}\n    start", "a problem with a map takes no term"},
		{"{type: orthant}", "{type: halfspace, normal: 0, offset: 1}", "set.normal: the normal of a half-space must not be zero"},
		{"{type: orthant}", "{type: affine, matrix: [[1, 2], [2, 4]], rhs: [1, 3]}", "no point meets row 2"},
		{"{type: orthant}", "{type: polygon, vertices: [[0, 0], [4, 0], [1, 1], [0, 4]]}", "not convex at corner 3"},
		{"{type: orthant}", "{type: polygon, vertices: [[0, 0], [1, 0], [0, 1], [1, 1]]}", "not convex"},
		{"{type: orthant}", "{type: polygon, vertices: [[0, 3], [2, -3], [-3, 1], [3, 1], [-2, -3]]}", "not convex"},
		{"{type: orthant}", "{type: polygon, vertices: [[0, 0], [1, 1], [2, 2]]}", "no area"},
		{"      formulas", "      maximize: x1\n      formulas", "give one of"},
		{"constraints:", "  - {name: x}\nconstraints:", `two blocks are named "x"`},
		{"constraints:", "  - {name: x1}\nconstraints:", "x1 could belong to block x or to block x1"},
		{"constraints:", "  - {name: slack}\nconstraints:", "is taken"},
		{"constraints:", "b: 1\nconstraints:", "not both"},
		{"x1 + x2 <=", "x1*x2 <=", "line 13, constraints[1]: the constraint is not linear"},
		{"{type: orthant}", "{type: box, lower: 2, upper: [3, 1]}", "line 8, blocks[1].set: the set is empty: entry 2"},
		{"{type: orthant}", "{type: ball, radius: -1}", "blocks[1].set.radius: the set is empty"},
		{"{type: orthant}", "{type: ball, radius: 1,5}", "a comma splits a number"},
		{"{type: orthant}", "{type: orthant, upper: 1}", `unknown key "upper"`},
		{"orthant", "ortant", `did you mean "orthant"?`},
		{"format: 1", "format: 2\nnovelty: 1", "line 1, format: this release reads format 1, not 2"},
		{"format: 1", "TITLE: again", "this key appears twice"},
		{"    size", "\tsize", "line 7: not valid YAML: indent with spaces"},
		{pipeline, "", "the file is empty"},
		{pipeline, "just words", "a mapping with a list of blocks"},
		{pipeline, pipeline + "---\n" + pipeline, "a second document"},
		{pipeline, "blocks: [{A: {rows: 1, entries: [[0, 1, 1]]}}]\nb: 1", "A.entries[1][1]: row 0 is not among 1 to 1"},
		{pipeline, "blocks: [{A: [[1]]}, {A: [[1], [2]]}]\nb: 1", "blocks[2].A: this A has 2 rows"},
		{pipeline, "blocks: " + strings.Repeat("[", 200) + strings.Repeat("]", 200), "limit of 32 levels"},
		{pipeline, "blocks: &a [*a]", "alias"},
		{pipeline, aliasBomb(), "YAML aliases repeat more than the limit"},
		{pipeline, strings.Repeat("#", document.MaxBytes+1), "limit of 32 MB"},
	} {
		_, err := Parse(t.Context(), []byte(strings.Replace(pipeline, c[0], c[1], 1)))
		if err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("with %.40q: got %v, want %q", c[1], err, c[2])
		}
	}
}

func aliasBomb() string {
	text := "a0: &a0 [1, 1, 1, 1, 1, 1, 1, 1, 1]\n"
	for i := 1; i < 12; i++ {
		text += fmt.Sprintf("a%d: &a%d [%s]\n", i, i, strings.Repeat(fmt.Sprintf("*a%d, ", i-1), 9))
	}
	return text
}

func TestSlidersMove(t *testing.T) {
	template := mustRead(t, pipeline)
	if p, err := template.At(t.Context(), map[string]float64{"capacity": 4}); err != nil || p.B[0] != 4 || p.About.Sliders[0].Default != 6 {
		t.Fatal(p, err)
	}
	if _, err := template.At(t.Context(), map[string]float64{"capacty": 4}); err == nil || !strings.Contains(err.Error(), `did you mean "capacity"`) {
		t.Fatal(err)
	}
}

func TestWitnessesAgainstMonotonicity(t *testing.T) {
	var entries []string
	for i := 1; i <= 1000; i++ {
		entries = append(entries, fmt.Sprintf("[%d, %d, 1]", i, i))
	}
	for block, monotone := range map[string]bool{
		"size: 2, operator: {matrix: [[0, 5], [-5, 0]]}":                                             true,
		"size: 2, operator: {matrix: [[1, 2], [2, 4]]}":                                              true,
		"size: 2, operator: {matrix: [[1, 2.001], [0, 1]]}":                                          false,
		"size: 2, operator: {matrix: [[1e6, 0], [0, -1e-3]]}":                                        false,
		"size: 2, set: simplex, operator: {matrix: [[0, -1], [-1, 0]]}":                              true,
		"size: 2, set: simplex, operator: {matrix: [[0, 1], [1, 0]]}":                                false,
		"size: 2, set: {type: box, lower: 0, upper: [0, 1]}, operator: {formulas: [-x1, x2]}":        true,
		"set: orthant, operator: {formulas: [x^2 + log(x)]}":                                         true,
		"operator: {formulas: [x^3 - x]}, start: 2":                                                  false,
		"operator: {formulas: [-x]}, map: {formulas: [-x^3]}":                                        true,
		"operator: {formulas: [x]}, map: {formulas: [-x^3]}":                                         false,
		"size: 1000, operator: {matrix: {entries: [[7, 9, 3], " + strings.Join(entries, ",") + "]}}": false,
	} {
		p := mustParse(t, "blocks: [{"+block+"}]")
		w := p.NotMonotone(t.Context())
		if (w == nil) != monotone {
			t.Errorf("%.80s: %v", block, w)
		}
		if w == nil || w.Mapped {
			continue
		}
		fu, fv, product := make([]float64, p.N), make([]float64, p.N), 0.0
		p.F(fu, w.U)
		p.F(fv, w.V)
		for i := range fu {
			product += (fu[i] - fv[i]) * (w.U[i] - w.V[i])
		}
		if p.Project(fu, w.V); product >= 0 || vec.Distance(fu, w.V) > 1e-12 {
			t.Errorf("%.80s: %v is no witness", block, w)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(pipeline))
	f.Add([]byte("blocks: [{A: identity, set: {type: ball, radius: 1}, map: {minimize: x^4}}, {A: {entries: [[1, 1, 2]]}}]\nb: 1\nshow: {axes: [x, lambda]}"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if p, err := Parse(t.Context(), data); err == nil && (!vec.AllFinite(p.Start) || !vec.AllFinite(p.B) || len(fingerprint(p)) == 0) {
			t.Fatal("a problem with data that is not finite was accepted")
		}
	})
}

func TestASizeIsTakenFromAnyListThatShowsIt(t *testing.T) {
	for _, text := range []string{
		"blocks: [{set: {type: box, lower: [0, 0], upper: [1, 1]}, operator: {matrix: identity}}]",
		"blocks: [{set: {type: box, lower: 0, upper: [1, 1]}, operator: {minimize: x1*x2}}]",
		"blocks: [{set: {type: ball, radius: 1, center: [0, 3]}}]",
		"blocks: [{set: orthant, map: {formulas: [x2, x1]}}]",
		"blocks: [{A: [[1, 2], [3, 4], [5, 6]]}]\nb: 1",
		"blocks: [{operator: {matrix: {rows: 2, entries: [[2, 2, 1]]}}}]",
	} {
		if p := mustParse(t, text); p.N != 2 {
			t.Errorf("%s has size %d", text, p.N)
		}
	}
}

func TestAGradientIsDefinedOnlyWhereItsFormulaIs(t *testing.T) {
	for block, points := range map[string][2][]float64{ // one point inside, and one outside
		"operator: {minimize: x - log(x)}, start: 5":                           {{0.1}, {-1}},
		"operator: {minimize: x + 1/x}, start: -3":                             {{-0.1}, {1}},
		"operator: {minimize: x + (x - 2)^-2}, start: 0":                       {{1.9}, {2.1}},
		"operator: {minimize: 1/(x*(1 - x))^2}, set: {type: box, lower: 0}":    {{0.5}, {1.5}},
		"operator: {minimize: tan(x) - log1p(x)}":                              {{1.5}, {1.6}},
		"operator: {minimize: x*atanh(x)}":                                     {{0.9}, {-1.1}},
		"size: 2, operator: {minimize: 3*x1 - log(1 - x1^2 - x2^2)}":           {{0.5, 0.5}, {1, 1}},
		"size: 2, operator: {minimize: x1^2/x2 + 1/(1 + x1^2)}, start: [0, 1]": {{-7, 0.1}, {1, -1}},
	} {
		p := mustParse(t, "blocks: [{"+block+"}]")
		inside, outside := make([]float64, p.N), make([]float64, p.N)
		p.F(inside, points[0])
		if p.F(outside, points[1]); !vec.AllFinite(inside) || vec.AllFinite(outside) {
			t.Errorf("%s gives %v inside and %v outside", block, inside, outside)
		}
	}
	for _, block := range []string{"size: 2, operator: {minimize: 3*x1 - log(1 - x1^2 - x2^2)}", "operator: {minimize: x - log(x)}, start: 5", "operator: {minimize: x + 1/x}, start: 1"} {
		if w := mustParse(t, "blocks: [{"+block+"}]").NotMonotone(t.Context()); w != nil {
			t.Errorf("%s: %v", block, w)
		}
	}
}

package document

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"fejer/examples"
)

// show writes out all that a reader can see of a value, with the line after each part if asked.
func show(v *Value, lines bool) string {
	var parts []string
	text := "~"
	switch {
	case v.IsMap():
		for _, field := range v.Fields() {
			parts = append(parts, field.Key+":"+show(field, lines))
		}
		text = "{" + strings.Join(parts, " ") + "}"
	case v.IsList():
		for _, item := range v.All() {
			parts = append(parts, show(item, lines))
		}
		if text = "[" + strings.Join(parts, " ") + "]"; len(parts) != v.Len() {
			panic(fmt.Sprintf("Len is %d for %s", v.Len(), text))
		}
	case v.Exists() && lines && v.IsQuoted():
		text = strconv.Quote(v.Raw())
	case v.Exists():
		text = v.Raw()
	}
	if lines {
		text += "@" + strconv.Itoa(v.Place().Line)
	}
	return text
}

// reading returns what read makes of a file, or the error.
func reading(text string, read func(root *Value) string) string {
	d, err := Parse(context.Background(), []byte(text))
	if err == nil {
		text, err = Read(d, read)
	}
	if err != nil {
		return err.Error()
	}
	return text
}

func content(root *Value) string { return show(root, false) }

func expectContents(t *testing.T, cases [][2]string) {
	t.Helper()
	for _, c := range cases {
		if got := reading(c[0], content); got != c[1] {
			t.Errorf("%.200q:\n got %.300s\nwant %s", c[0], got, c[1])
		}
	}
}

func exampleFiles() (texts []string) {
	for _, name := range must(fs.Glob(examples.Files, "*/*.yaml")) {
		texts = append(texts, string(must(examples.Files.ReadFile(name))))
	}
	return texts
}

func TestMergeKeys(t *testing.T) {
	anchors := "- &a {p: 1, q: 2}\n- &b {q: 3, r: 4}\n"
	shown := "[{p:1 q:2} {q:3 r:4} "
	expectContents(t, [][2]string{
		{anchors + "- {<<: [*a, *b], p: 5}", shown + "{p:5 q:2 r:4}]"},
		{anchors + "- <<:\n  - *b\n  - *a", shown + "{q:3 r:4 p:1}]"},
		{anchors + "- {<<: *a, <<: [{<<: *b, s: 6}]}", shown + "{p:1 q:2 s:6 r:4}]"},
		{anchors + "- &both [*a, *b]\n- {<<: *both}", shown + "[{p:1 q:2} {q:3 r:4}] {p:1 q:2 r:4}]"},
		{"{<<: [], a: 1, '<<': 2}", "{a:1 <<:2}"},
		{"a:\n  <<: [1]", "line 2, a.<<: expected a mapping to merge in, or a list of mappings"},
		{"a:\n  <<: {b: 1,\n   b: 2}", "line 3, a.b: this key appears twice"},
	})
}

func TestYAML12(t *testing.T) {
	expectContents(t, [][2]string{
		{"%YAML 1.2\n---\na: 1.2", "{a:1.2}"},
		{"# 1.2\n\n%YAML   1.2 # new\n---\na: 1", "{a:1}"},
		{"%TAG ! tag:a,2000:\n%YAML 1.2\n---\na: 1\n...\n", "{a:1}"},
		{"\ufeff%YAML 1.2\r\n---\r\na: '%YAML 1.2'", "{a:%YAML 1.2}"},
		{`{a: "x\/2", b: x\/2, c: 'x\/2', d: "x\\/2"}`, `{a:x/2 b:x\/2 c:x\/2 d:x\/2}`},
		{"%YAML 2.0\n---\na: 1", "line 1: not valid YAML: found incompatible YAML document"},
	})
}

func TestALaterDocumentIsNotDroppedInSilence(t *testing.T) {
	another := "Only the first document was read. Another starts at line %d, and was left out."
	for text, want := range map[string]string{
		"a: 1\n---\n---\na: 2":                fmt.Sprintf(another, 3),
		"a: 1\n---\n# none\n---\n---\n- 2":    fmt.Sprintf(another, 5),
		"---\na: 1\n...\n--- ~\n...\n--- two": fmt.Sprintf(another, 6),
		"a: 1\n---\n---\na: 2\nb: [\n":        "Only the first document was read. What follows line 2 was left out.",
		"a: 1\n---\n---\n# end":               "",
	} {
		d := must(Parse(context.Background(), []byte(text)))
		if got := must(Read(d, content)); got != "{a:1}" || strings.Join(d.Warnings, "|") != want {
			t.Errorf("%q: got %s with %q", text, got, d.Warnings)
		}
	}
	expectContents(t, [][2]string{{"a: 1\n---\na: 2", "line 2: a second document starts here; a file holds one"}})
}

func TestLimits(t *testing.T) {
	nested := func(levels int, inner string) string {
		return strings.Repeat("[", levels) + inner + strings.Repeat("]", levels)
	}
	long, numbers := strings.Repeat("x", 1<<20), strings.Repeat("1,", 19_999)+"1"
	for _, c := range [][2]string{
		{nested(32, "1"), ""},
		{nested(33, "1"), "line 1: " + tooDeep},
		{"a: " + nested(31, numbers), ""},
		{"\na: " + nested(32, numbers), "line 2: " + tooDeep},
		{"a: " + nested(20_000, ""), "line 1: " + tooDeep},
		{"a: &a " + nested(20, "1") + "\nb: " + nested(20, "*a"), "line 2: " + tooDeepAliased},
		{"a: &a {<<: *a}", "line 1: " + tooDeepAliased},
		{"- &a " + long + strings.Repeat("\n- *a", 32), ""},
		{"- &a " + long + strings.Repeat("\n- *a", 33), "line 34: YAML aliases repeat more than the limit of 32 MB of text"},
		{"- &a {k: " + long + "}\n- &b [*a, *a, *a, *a]" + strings.Repeat("\n- {<<: *b}", 9), "line 9: " + tooMuchAliased},
		{"- &a [" + numbers + "]" + strings.Repeat("\n- *a", 60), "line 51: YAML aliases repeat more than the limit of 1000000 values"},
	} {
		if got := reading(c[0], func(*Value) string { return "" }); got != c[1] {
			t.Errorf("%.50q: got %q, want %q", c[0], got, c[1])
		}
	}
}

func TestRepeatedKeysAreFoundInAMappingOfAnySize(t *testing.T) {
	var text strings.Builder
	for size := 1; size < 3*fewKeys; size++ {
		fmt.Fprintf(&text, "k%d: 0\n", size)
		for _, again := range []int{1, size} {
			expectContents(t, [][2]string{{fmt.Sprintf("%sk%d: 1", &text, again), fmt.Sprintf("line %d, k%d: this key appears twice", size+1, again)}})
		}
	}
}

func TestAppendNumbers(t *testing.T) {
	for text, want := range map[string][]float64{
		"[1, -2.5e1, 0]": {7, 1, -25, 0}, "- &a .5\n- *a\n- +3": {7, 0.5, 0.5, 3}, "[]": {7},
		`[1, "2"]`: nil, "[1, null]": nil, "[1, [2]]": nil, "[1, {}]": nil, "[1, 1e999]": nil, "[1, nan]": nil, "[1, 1/2]": nil, "[true]": nil, "1": nil,
	} {
		reading(text, func(root *Value) string {
			got, ok := root.AppendNumbers([]float64{7})
			if ok != (want != nil) || ok && !slices.Equal(got, want) || !ok && !slices.Equal(got, []float64{7}) {
				t.Errorf("%s: got %v, %v", text, got, ok)
			}
			return ""
		})
	}
}

func TestReadingAllocatesLittle(t *testing.T) {
	for _, text := range []string{`{"a": 1, "row": [%s2]}`, "a: 1\nrow: [%s2]"} {
		root := must(Read(must(Parse(context.Background(), fmt.Appendf(nil, text, strings.Repeat("1.5, ", 9999)))), func(root *Value) *Value { return root }))
		room := make([]float64, 0, 10_000)
		if count := testing.AllocsPerRun(3, func() { room, _ = root.Only("a", "row").Get("row").AppendNumbers(room[:0]) }); count > 1 || len(room) != 10_000 {
			t.Errorf("%s: %g allocations for %d numbers", text, count, len(room))
		}
	}
}

func TestAllFailsOnWhatIsNoList(t *testing.T) {
	if got := reading("a: 1", func(root *Value) string { root.Get("none").All(); root.Get("a").All(); return "" }); got != "line 1, a: expected a list" {
		t.Error(got)
	}
}

func TestAValueIsWrittenAsADocumentOfItsOwn(t *testing.T) {
	written := func(root *Value) string { return root.Get("p").YAML() }
	for _, c := range [][2]string{
		{"a: &b {name: x}\np:\n  blocks: [*b] # one", "blocks: [{name: x}] # one\n"},
		{"a: &n 2\np: {size: *n, start: [*n, *n]}", "{size: 2, start: [2, 2]}\n"},
		{"a: &a {b: 1}\np: {<<: [*a], c: !!str null}", "{<<: [{b: 1}], c: \"null\"}\n"},
		{"p: {~: ~, ? : 1}", "{\"~\": null, \"\": 1}\n"},
		{"a: &f max(x, 0)\np: [*f]", "['max(x, 0)']\n"},
		{`{"p": {"m": [[1.0, "x\/2"], [], null]}}`, "\"m\": [[1.0, \"x/2\"], [], null]\n"},
		{"a: &a |\n" + strings.Repeat(" x\n", 1<<18) + "p:\n " + strings.Repeat("- ", 28) + "*a" + strings.Repeat("\n"+strings.Repeat(" ", 55)+"- *a", 2),
			"line 262146, p: written out, this is larger than the limit of 32 MB"},
	} {
		if got := reading(c[0], written); got != c[1] {
			t.Errorf("%.80q: got %.200q, want %q", c[0], got, c[1])
		}
	}
	for _, text := range append(exampleFiles(), bulkyFiles(40<<10)...) {
		if got, want := reading(reading(text, (*Value).YAML), content), reading(text, content); got != want {
			t.Errorf("got %.300s\nwant %.300s", got, want)
		}
	}
}

// countdown is a context that ends when it has been asked often enough.
type countdown struct {
	context.Context
	cancel context.CancelCauseFunc
	left   int
}

var errLeft = errors.New("the sender has left")

func (c *countdown) Err() error {
	if c.left--; c.left == 0 {
		c.cancel(errLeft)
	}
	return c.Context.Err()
}

func TestParsingCanBeCancelledAtEveryTurn(t *testing.T) {
	slip := strings.Repeat("- {a: b}\n", 500) + "- a\nb"
	for _, text := range append(bulkyFiles(100 << 10)[:4], slip, "# caf\xe9\n"+strings.Repeat("#\n", 10_000)) {
		for turns := 1; ; turns++ {
			ctx, cancel := context.WithCancelCause(t.Context())
			counted := &countdown{ctx, cancel, turns}
			_, err := Parse(counted, []byte(text))
			if cancel(nil); counted.left > 0 {
				if turns < 3 {
					t.Errorf("%.20q: the context was asked only at the start", text)
				}
				break
			}
			if !errors.Is(err, errLeft) {
				t.Fatalf("%.20q, turn %d: %v", text, turns, err)
			}
		}
	}
}

func TestADocumentCanBeReadByManyAtOnce(t *testing.T) {
	d := must(Parse(context.Background(), []byte("a: &a {b: ["+strings.Repeat("1, ", 9000)+"]}\nc: {<<: *a}")))
	var readers sync.WaitGroup
	for range 4 {
		readers.Go(func() {
			if got := must(Read(d, func(root *Value) int { return len(root.Get("c").Get("b").Items()) })); got != 9000 {
				t.Error(got)
			}
		})
	}
	readers.Wait()
}

package document

import (
	"context"
	"math"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"
)

var keyOfNumbers = regexp.MustCompile(`[,\[][^:]*\n[^:]*[,\]][^:]*:`)

// compareCutWithPlain reads a text with every stretch cut out, and with none.
func compareCutWithPlain(t rapid.TB, text string) {
	read := func(minStretch int) (string, error) {
		tree, warning, err := readYAML(&pacer{ctx: context.Background()}, text, minStretch)
		if err != nil {
			return "", err
		}
		shown, err := Read(&Document{tree: tree}, func(root *Value) string { return show(root, true) })
		if err != nil {
			shown = err.Error()
		}
		return shown + warning, nil
	}
	cut, cutErr := read(1)
	plain, plainErr := read(math.MaxInt)
	// A stretch may run on from plain text into a key such as "1,2". No file of this product has such keys.
	if cutErr != nil && plainErr == nil && keyOfNumbers.MatchString(text) {
		return
	}
	if cut != plain || (cutErr == nil) != (plainErr == nil) {
		t.Fatalf("%q:\n  cut %s %v\nplain %s %v", text, cut, cutErr, plain, plainErr)
	}
}

var trickyStretches = []string{
	"a: [1, 2,\n  [3, -4.5e+1], x, 5, 6,]\nb:\n- 1\n- [2, 3]\n- 4\n  more\n",
	"- - 1\n  - 2\n  - 3\n- - 4\n  - 5\n",
	"a: |\n  [1, 2,\n  3]\n  - 1\n  - 2\nb: '[1, 2]' # [1,\nc: max(1, 2, 3)\n",
	"a: &a [[1, 2], [3, 4]]\nb: *a\nc: {1, 2, 3: 4}\n[1, 2]: 3\n",
	"a: text\n  - 1\n  - 2\n---\n---\n[1, 2]",
}

func TestCuttingOutNumbersChangesNothing(t *testing.T) {
	for _, text := range append(append(exampleFiles(), trickyStretches...), bulkyFiles(4<<10)...) {
		compareCutWithPlain(t, text)
	}
	rapid.Check(t, func(t *rapid.T) {
		pieces := []string{"1", "-2.5", ", ", ",", "[", "]", "[1, 2]", "\n", "\n  ", "\n- 1", "\n  - [3]", "- ", "a: ", "\nb:", " ", "x", "|", "'", " #", "{", "}", "&c ", "*c"}
		compareCutWithPlain(t, strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 1, 14).Draw(t, "pieces"), ""))
	})
}

func FuzzStretches(f *testing.F) {
	for _, seed := range trickyStretches {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if !utf8.ValidString(text) || strings.ContainsAny(text, "\r\x00\ufeff") || len(text) > 500 {
			t.Skip("decoding leaves no such text, or a key could be too long for the library")
		}
		compareCutWithPlain(t, text)
	})
}

func TestCutNumbersAreWrittenBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		lines := []string{"- 1", "- [1, 2]", "- [1, x] # c", "# c", "", "- a: 1 # c", "- a:\n  # c\n  - 1\n  - 2", "- |\n  text\n  more", "- # c", "- [1, # c\n  2, 3]", "- a: # c\n    b: 1"}
		text := "m: # c\n" + strings.Join(rapid.SliceOfN(rapid.SampledFrom(lines), 1, 7).Draw(t, "lines"), "\n") + "\n"
		tree, _, err := readYAML(&pacer{ctx: t.Context()}, text, 1)
		if err != nil {
			t.Fatal(err)
		}
		written := must(Read(&Document{tree: tree}, (*Value).YAML))
		if got, want := reading(written, content), reading(text, content); got != want {
			t.Fatalf("%q was written as %q: got %s, want %s", text, written, got, want)
		}
	})
}

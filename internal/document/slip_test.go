package document

import (
	"context"
	"errors"
	"flag"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func TestASlipIsNamedWithItsLine(t *testing.T) {
	const indentation = "not valid YAML: the indentation does not fit the lines around it"
	head := "title: a\nblocks:\n  - name: x\n    size: 2\n"
	long := "m:\n" + strings.Repeat("  - [1, 2, 3]\n", 50_000) + "f:\n" + strings.Repeat("  - {a: b}\n", 5000)
	expectContents(t, [][2]string{
		{head + "    set: {type: orthant}\n   operator:\n      formulas: [x1, x2]", "line 6: " + indentation},
		{head + "\n    # the set\n     set: free\n    start: 1", "line 7: " + indentation},
		{head + "    set:\n       type: ball\n      radius: 1", "line 6: " + indentation},
		{head + " - name: y\n    size: 2", "line 5: " + indentation},
		{head + "    set\n      type: ball", "line 5: not valid YAML: a colon seems to be missing after the key"},
		{head + "    start:1\n    set: free", "line 5: not valid YAML: put a space after the colon"},
		{head + "    start: [1, 2\n    set: free\nb: 1", "line 5: not valid YAML: a [ is not closed"},
		{"title: \"a\nb: 1\nc: \"d\"", "line 1: not valid YAML: a quote is not closed"},
		{"title: 'a\nb: 1\nc: d", "line 1: not valid YAML: a quote is not closed"},
		{head + "  \tset: free", "line 5: not valid YAML: indent with spaces, not tabs"},
		{head + "b: *none\nc: 1", "line 5: not valid YAML: unknown anchor 'none' referenced"},
		{head + "b: \x01\nc: 1", "line 5: not valid YAML: control characters are not allowed"},
		{long + head + "   set: free\n    start: 1\n" + long, "line 55007: " + indentation},
		{"a: 1\nb: \"c\n" + long, "line 2: not valid YAML: a quote is not closed"},
		{"a: \"\x95\\\"", "line 1: not valid YAML: a quote is not closed (the file is not all UTF-8, and Windows-1252 was assumed)"},
	})
}

// slips are what a hand does to a line, each with the share of the errors that must name that line.
var slips = []struct {
	name, pattern, becomes string
	share                  float64
}{
	{"one space more", `^`, " ", 0.97},
	{"one space less", `^ `, "", 0.97},
	{"two spaces more", `^`, "  ", 0.9},
	{"two spaces less", `^  `, "", 0.85}, // the line often fits one level up, and the next could as well be the slip
	{"a tab", `^  `, "\t", 0.97},
	{"no colon", `^([ -]*\w+):`, "$1", 0.97},
	{"no space after the colon", `^([ -]*\w+:) `, "$1", 0.97},
	{"no dash", `^( *)- `, "$1", 0.9},
	{"a space for the dash", `^( *)- `, "$1  ", 0.9},
	{"no space after the dash", `^( *)- `, "$1-", 0.9},
	{"no closing bracket", `[\]}]([^\]}]*)$`, "$1", 0.97},
	{"no opening bracket", `^([^\[{]*)[\[{]`, "$1", 0.97},
	{"no closing quote", `"([^"]*)$`, "$1", 0.97},
	{"a quote opened", `^([ -]*\w+: )`, `$1"`, 0.97},
}

var slipStride = flag.Int("slip-stride", 10, "after the first few slips of a kind, try one in this many")

func TestSlipsInTheExamplesAreNamedWithTheirLine(t *testing.T) {
	for _, slip := range slips {
		pattern, made, right, all := regexp.MustCompile(slip.pattern), 0, 0, 0
		for _, text := range exampleFiles() {
			lines := strings.Split(text, "\n")
			for i, line := range lines {
				slipped := slices.Clone(lines)
				if slipped[i] = pattern.ReplaceAllString(line, slip.becomes); slipped[i] == line {
					continue
				}
				if made++; made > 40 && made%*slipStride != 0 {
					continue
				}
				_, err := Parse(context.Background(), []byte(strings.Join(slipped, "\n")))
				if place, ok := errors.AsType[*Error](err); ok {
					if all++; place.Line == i+1 {
						right++
					}
				}
			}
		}
		if t.Logf("%s: %d of %d", slip.name, right, all); all == 0 || float64(right) < slip.share*float64(all) {
			t.Errorf("%s: only %d of %d errors name the line", slip.name, right, all)
		}
	}
}

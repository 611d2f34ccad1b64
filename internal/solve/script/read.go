// Package script reads a method from a file: it checks the lines, compiles them to steps, and typesets them.
package script

import (
	"cmp"
	"fmt"
	"slices"

	"fejer/internal/document"
	"fejer/internal/problem"
	"fejer/internal/problemfile"
	"fejer/internal/solve/step"
)

// MaxBytes is the size of the largest method file.
const MaxBytes = 64 << 10

// ErrTooLong refuses a larger one.
var ErrTooLong = fmt.Errorf("a method file has at most %d kB", MaxBytes>>10)

// Read makes a method of a parsed file.
func Read(id string, doc *document.Document) (*step.Method, error) {
	return document.Read(doc, func(root *document.Value) *step.Method {
		if !root.IsMap() || !doc.Has("method") && !doc.Has("step") {
			root.Fail("a method file is a mapping with a method and a step")
		}
		if len(doc.Text) > MaxBytes {
			root.Fail("%v", ErrTooLong)
		}
		problemfile.CheckFormat(root)
		root.Only("format", "method", "short", "family", "source", "summary", "blocks", "needs", "params", "memory", "step", "distance", "promise", "cut", "phases", "trail", "zigzag")
		name, needs := cmp.Or(root.Get("method").Text(), id, "Untitled method"), readNeeds(root.Get("needs"))
		m := Outline(id, needs)
		m.Name, m.Short, m.Family = name, cmp.Or(root.Get("short").Text(), shortened(name)), root.Get("family").Text()
		m.Source, m.Summary, m.Text, m.Editable = root.Get("source").Text(), root.Get("summary").Text(), doc.Text, true
		compiled := compile(root, m, needs)
		compiled.tighten()
		_, m.ReadsL = compiled.measures["L"]
		if m.Start = compiled.begin; m.Promise == "" {
			m.Silent = func(*problem.Problem, step.Params) string { return m.Short + " makes no promise about its steps." }
		}
		return m
	})
}

// Outline returns a method that knows only which problems it refuses.
func Outline(id string, needs []string) *step.Method {
	return &step.Method{ID: id, Needs: needs, NoTerm: slices.Contains(needs, "no term"), Refuses: func(p *problem.Problem) string { return refusal(needs, p) }}
}

// shortened fits a name to a chip.
func shortened(name string) string {
	if letters := []rune(name); len(letters) > 22 {
		return string(letters[:20]) + "…"
	}
	return name
}

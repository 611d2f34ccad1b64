package methods

import (
	"context"
	"fmt"
	"runtime"
	"strings"

	"fejer/examples"
	"fejer/internal/document"
	"fejer/internal/solve/script"
	"fejer/internal/solve/step"
)

// fromFiles returns methods of examples/methods. In a browser, compiling them all would hold up the first picture, so there
// each is at first only its needs, and Load reads the rest.
func fromFiles(ids ...string) (list []*step.Method) {
	for _, id := range ids {
		m, text := new(step.Method), embedded(id)
		if runtime.GOOS != "js" {
			*m = *read(id, text)
		} else {
			_, needs, _ := strings.Cut(text, "\nneeds: [")
			needs, _, _ = strings.Cut(needs, "]")
			m = script.Outline(id, strings.FieldsFunc(strings.ReplaceAll(needs, ", ", ","), func(r rune) bool { return r == ',' }))
			m.Unread = func() { *m = *read(id, text) }
		}
		list = append(list, m)
	}
	return list
}

func embedded(name string) string {
	data, _ := examples.Files.ReadFile("methods/" + name + ".yaml") // the tests read each
	return string(data)
}

// read takes a mistake for the program's own.
func read(id, text string) (m *step.Method) {
	doc, err := document.Parse(context.Background(), []byte(text))
	if err == nil {
		m, err = script.Read(id, doc)
	}
	if err != nil {
		panic(fmt.Sprintf("the method %s: %v", id, err))
	}
	return m
}

// These can be edited too, by way of a file that takes the same steps on one or two blocks.
func init() {
	for _, m := range []*step.Method{DADM, PPDM, IDM1} {
		m.Text, m.Editable = embedded("twins/"+m.ID), true
	}
}

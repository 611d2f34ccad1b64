package methods

import (
	"context"
	"fmt"

	"fejer/examples"
	"fejer/internal/document"
	"fejer/internal/solve/script"
	"fejer/internal/solve/step"
)

// fromFiles reads methods of examples/methods. A mistake there is the program's own.
func fromFiles(ids ...string) (list []*step.Method) {
	for _, id := range ids {
		m, err := readEmbedded(id)
		if err != nil {
			panic(fmt.Sprintf("the method %s: %v", id, err))
		}
		list = append(list, m)
	}
	return list
}

func readEmbedded(id string) (*step.Method, error) {
	data, err := examples.Files.ReadFile("methods/" + id + ".yaml")
	if err != nil {
		return nil, err
	}
	doc, err := document.Parse(context.Background(), data)
	if err != nil {
		return nil, err
	}
	return script.Read(id, doc)
}

// These can be edited too, by way of a file that takes the same steps on one or two blocks.
func init() {
	for _, m := range []*step.Method{DADM, PPDM, IDM1} {
		twin, _ := examples.Files.ReadFile("methods/twins/" + m.ID + ".yaml") // a test reads each
		m.Text, m.Editable = string(twin), true
	}
}

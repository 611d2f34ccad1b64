package service

import (
	"fmt"
	"strings"

	"fejer/internal/formula"
)

const (
	maxTypeset     = 500
	longestTypeset = 2000
)

// sourceText sends a problem's file, for editing or saving.
func (j *job) sourceText() error {
	source, err := j.source()
	if err != nil {
		return err
	}
	return j.reply("source", Source{source.Text})
}

// method describes a method, and sends its file if it is one.
func (j *job) method() error {
	m, err := j.service.library.Method(j.ctx, j.Method)
	if err != nil {
		return err
	}
	reply := MethodFile{Method: m, Text: m.Text}
	if source, err := j.source(); err == nil && m.Refusal(source.Base) != "" {
		for _, id := range j.service.library.IDs() {
			if other, err := j.service.library.Get(j.ctx, id); err == nil && m.Refusal(other.Base) == "" {
				reply.Instead = id
				break
			}
		}
	}
	return j.reply("method", reply)
}

// typeset sets formulas and constraints as they are typed. Any name will do; what does not parse comes back empty.
func (j *job) typeset() error {
	if len(j.Formulas) > maxTypeset {
		return fmt.Errorf("more than the limit of %d formulas", maxTypeset)
	}
	anyName := func(name string) (*formula.Node, error) { return formula.Variable(name, 0), nil }
	typeset := make([]string, len(j.Formulas))
	for i, text := range j.Formulas {
		if text = strings.Trim(text, "“”"); len(text) > longestTypeset {
			continue
		}
		if node, err := formula.Parse(text, anyName); err == nil {
			typeset[i] = node.TeX()
		} else if relation, err := formula.ParseRelation(text, anyName); err == nil {
			typeset[i] = relation.TeX()
		}
	}
	return j.reply("typeset", Typeset{typeset})
}

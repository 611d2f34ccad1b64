package script

import (
	"maps"
	"slices"
	"strings"

	"fejer/internal/document"
	"fejer/internal/formula"
	"fejer/internal/solve/step"
)

// picture is what a file says of how its step is drawn. All of it may be left out.
type picture struct {
	code          []instruction
	normal, level slot // of the cut; none if it is to follow from the promise
	phases        []drawnPhase
}

type drawnPhase struct {
	kind              step.Kind
	statement         int
	from, to          value
	text, mark, label string
}

var drawnKinds = map[string]step.Kind{"move": step.Move, "predict": step.Predict, "arrow": step.Direction, "project": step.Project}

func (c *compiler) readPicture(root *document.Value, p *program, m *step.Method) {
	p.picture.normal = none
	if v := root.Get("cut"); v.Exists() {
		syntax, normal := c.formula(v.Only("normal", "level").Get("normal").Required())
		p.picture.normal = c.fit(normal, whole, syntax).slot
		_, p.picture.level = c.numberFormula(v.Get("level").Required())
	}
	for i, item := range root.Get("phases").Items() {
		if i == 20 {
			item.Fail("more than the limit of 20 phases")
		}
		p.picture.phases = append(p.picture.phases, c.readPhase(item))
	}
	p.picture.code, m.Zigzag = c.take(), root.Get("zigzag").Bool()
	if v := root.Get("trail"); v.Exists() {
		i := slices.IndexFunc(p.memory, func(item memory) bool { return item.name == v.Unquoted() && item.now.kind.isVector() })
		if i < 0 {
			v.Fail("a trail is a vector of the memory")
		}
		p.trail, m.Trail = &p.memory[i], formula.Symbol(v.Unquoted())
	}
}

func (c *compiler) readPhase(v *document.Value) drawnPhase {
	v.Only("line", "from", "to", "kind", "say", "mark", "label")
	point := func(key string) value {
		syntax, end := c.formula(v.Get(key).Required())
		if !end.kind.isVector() {
			c.fail(syntax, "this is %v, where a point is needed", end.kind)
		}
		return c.plain(end)
	}
	phase := drawnPhase{kind: step.Move, from: point("from"), to: point("to"), text: v.Get("say").Required().Text(), mark: v.Get("mark").Text(), label: v.Get("label").Text()}
	if kind := v.Get("kind"); kind.Exists() {
		if phase.kind = drawnKinds[kind.Word()]; phase.kind == "" {
			kind.Fail("a phase is one of %s", strings.Join(slices.Sorted(maps.Keys(drawnKinds)), ", "))
		}
	}
	name := v.Get("line").Required().Unquoted()
	for i, s := range c.statements {
		if slices.Contains(s.names, name) {
			phase.statement = i + 1
		}
	}
	if phase.statement--; phase.statement < 0 {
		v.Get("line").Fail("no line assigns %.40q", name)
	}
	return phase
}

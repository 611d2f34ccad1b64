package service

import (
	"fejer/internal/audit"
	"fejer/internal/report"
	"fejer/internal/scene"
)

func (j *job) scene() error {
	p, _, err := j.problem()
	if err != nil {
		return err
	}
	s, err := scene.New(j.ctx, p, j.Axes)
	if err != nil {
		return err
	}
	return j.reply("scene", s)
}

func (j *job) field() error {
	p, _, err := j.problem()
	if err != nil {
		return err
	}
	arrows, err := scene.Field(j.ctx, p, j.Axes, j.Points)
	if err != nil {
		return err
	}
	return j.reply("field", map[string]any{"arrows": arrows})
}

type anatomyMessage struct {
	K        int            `json:"k"`
	Phases   []phaseMessage `json:"phases"`
	Plane    *planeMessage  `json:"plane,omitempty"`
	Progress report.Number  `json:"progress"`
	Promised report.Number  `json:"promised"`
}

type phaseMessage struct {
	Kind   string         `json:"kind"`
	Line   string         `json:"line"`
	Text   string         `json:"text"`
	From   report.Numbers `json:"from"`
	To     report.Numbers `json:"to"`
	Values []valueMessage `json:"values"`
}

type valueMessage struct {
	TeX   string        `json:"tex"`
	Value report.Number `json:"value"`
}

// planeMessage gives each point as [a, b, distance off the plane], and the cut as [ν₁, ν₂, level].
type planeMessage struct {
	Radius report.Number    `json:"radius"`
	From   []report.Numbers `json:"from"`
	To     []report.Numbers `json:"to"`
	Next   report.Numbers   `json:"next"`
	Cut    report.Numbers   `json:"cut,omitempty"`
	Unit   report.Numbers   `json:"unit,omitempty"`
	Gamma  float64          `json:"gamma,omitempty"`
	Origin report.Numbers   `json:"origin,omitempty"`
	Basis  []report.Numbers `json:"basis,omitempty"`
}

func (j *job) explain() error {
	plan, err := j.plan()
	if err != nil {
		return err
	}
	anatomy, err := audit.Explain(j.ctx, plan, j.K, j.Check)
	if err != nil {
		return err
	}
	m := anatomyMessage{K: anatomy.K, Progress: report.Number(anatomy.Audit.Progress), Promised: report.Number(anatomy.Audit.Promised)}
	for _, phase := range anatomy.Phases {
		values := make([]valueMessage, len(phase.Values))
		for i, v := range phase.Values {
			values[i] = valueMessage{v.TeX, report.Number(v.Number)}
		}
		m.Phases = append(m.Phases, phaseMessage{
			phase.Kind, phase.Line, phase.Text, scene.Pick(nil, phase.From, j.Coords), scene.Pick(nil, phase.To, j.Coords), values,
		})
	}
	if anatomy.Plane != nil {
		m.Plane = describePlane(anatomy.Plane, j.Coords)
	}
	return j.reply("anatomy", m)
}

func describePlane(plane *audit.Plane, coords []int) *planeMessage {
	point := func(s audit.Shadow) report.Numbers { return []float64{s.At[0], s.At[1], s.Off} }
	m := &planeMessage{Radius: report.Number(plane.Radius), Next: point(plane.Next), Gamma: plane.Gamma, Origin: scene.Pick(nil, plane.Origin, coords)}
	for i := range plane.From {
		m.From, m.To = append(m.From, point(plane.From[i])), append(m.To, point(plane.To[i]))
	}
	if plane.Cut != nil {
		m.Cut, m.Unit = []float64{plane.Cut.Normal[0], plane.Cut.Normal[1], plane.Cut.Level}, point(*plane.Unit)
	}
	for _, vector := range plane.Basis {
		m.Basis = append(m.Basis, scene.Pick(nil, vector, coords))
	}
	return m
}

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
	s, err := scene.New(j.ctx, p, j.Axes, j.service.library.Methods)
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
	field := scene.Field
	if j.Signposts {
		field = scene.Signposts
	} else if j.OnSets {
		field = scene.FieldOnSets
	}
	arrows, err := field(j.ctx, p, j.Axes, j.Points)
	if err != nil {
		return err
	}
	return j.reply("field", Field{arrows})
}

func (j *job) levels() error {
	p, o, err := j.problem()
	if err != nil {
		return err
	}
	var heights *scene.Heights
	if o.IsAutomatic() {
		heights, err = scene.ObjectiveHeights(j.ctx, p, j.Axes, j.Points)
	} else {
		heights, err = scene.DistanceHeights(j.ctx, p, o, j.Axes, j.Points)
	}
	if err != nil {
		return err
	}
	return j.reply("levels", heights)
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
	m := Anatomy{K: anatomy.K, Progress: report.Number(anatomy.Audit.Progress), Promised: report.Number(anatomy.Audit.Promised)}
	for _, phase := range anatomy.Phases {
		values := make([]Value, len(phase.Values))
		for i, v := range phase.Values {
			values[i] = Value{v.TeX, report.Number(v.Number), v.Line}
		}
		m.Phases = append(m.Phases, Phase{
			phase.Kind, phase.Line, phase.Text, scene.Pick(nil, phase.From, j.Coords), scene.Pick(nil, phase.To, j.Coords), values, phase.Mark, phase.Label,
		})
	}
	if anatomy.Plane != nil {
		m.Plane = describePlane(anatomy.Plane, j.Coords)
	}
	return j.reply("anatomy", m)
}

func describePlane(plane *audit.Plane, coords []int) *Plane {
	point := func(s audit.Shadow) report.Numbers { return []float64{s.At[0], s.At[1], s.Off} }
	m := &Plane{Radius: report.Number(plane.Radius), Next: point(plane.Next), Gamma: plane.Gamma, Origin: scene.Pick(nil, plane.Origin, coords)}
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

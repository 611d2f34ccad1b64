package methods

import (
	"errors"
	"math"

	"fejer/internal/problem"
	"fejer/internal/solve/kkt"
	"fejer/internal/solve/step"
)

// Interior is what the automatic choice rests on. It is Newton's method, and no splitting.
var Interior = &step.Method{
	ID: "interior", Short: "Interior", Name: "Primal-dual interior-point method", Family: familyWhole,
	Source:  "Mehrotra, “On the implementation of a primal-dual interior point method”, with Gondzio's correctors",
	Summary: "Takes Newton steps on the whole problem, along a path that keeps away from the boundary until the end.",
	Params:  []step.Param{},
	Lines: []step.Line{
		{ID: "start", TeX: `s, z > 0 \text{: each bound's slack and multiplier}`},
		{ID: "predict", TeX: `\Delta_0 = \text{Newton's step on } Q(w) = z,\ s \circ z = 0`},
		{ID: "centring", TeX: `\mu = \operatorname{mean}(s \circ z),\ \sigma = (\mu \text{ after } \Delta_0 / \mu)^3`},
		{ID: "centre", TeX: `w^+ = w + \alpha\Delta,\ \Delta = \text{the step for } s \circ z = \sigma\mu`},
	},
	Norm:     euclidean,
	Rescales: true,
	Silent: func(*problem.Problem, step.Params) string {
		return "An interior-point step brings μ down, and promises nothing about the distance to a solution."
	},
	Start: func(s *step.State, _ step.Params) step.Stepper {
		s.Pred = s.Vector()
		return &interiorRun{State: s, path: kkt.NewPath(s.Ctx, s.P)}
	},
}

type interiorRun struct {
	*step.State
	path *kkt.Path
	mu   float64
}

func (m *interiorRun) Step() (err error) {
	if m.mu = m.path.Mu; m.K == 0 {
		err = m.path.Begin(m.Ctx, m.W)
	} else {
		err = m.path.Step(m.Ctx)
	}
	m.path.Point(m.Next)
	m.path.Prediction(m.Pred)
	m.Evaluated, m.InnerSteps, m.Promised = m.path.Evaluations*m.N, m.InnerSteps+1, math.NaN()
	if errors.Is(err, kkt.ErrUndefined) {
		return step.ErrUndefined
	}
	return err
}

func (m *interiorRun) Describe(r *step.Record) {
	if m.K == 0 {
		r.Add(step.Move, "start", m.W, m.Next, "Find a point from which the path can be followed: no bound is much nearer than the rest.", step.Is(`\mu`, m.path.Mu))
		return
	}
	r.Add(step.Predict, "predict", m.W, m.Pred, "Aim straight at a solution, as far as the bounds allow.", step.Is(`\mu`, m.mu))
	r.Add(step.Move, "centre", m.W, m.Next, "The farther that got, the less the real step needs to bend toward the middle. It keeps every s and z positive.",
		step.Is(`\sigma`, m.path.Centring), step.Is(`\alpha`, m.path.Length), step.Is(`\mu^+`, m.path.Mu))
}

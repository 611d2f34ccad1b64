package problem

import (
	"math"

	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

// Residual says how far a point is from being a solution. Total² = Optimality² + Feasibility².
type Residual struct{ Total, Optimality, Feasibility float64 }

// Meter computes residuals, allocating on first use only. After a measurement it holds the point measured and Q there.
type Meter struct {
	Point []float64 // P_W(w); in a general VI, w itself
	Image []float64 // T(x) in a general VI, else nil
	Q     []float64

	p                  *Problem
	projected, scratch []float64
}

// NewMeter returns a meter for one goroutine.
func NewMeter(p *Problem) *Meter {
	m := &Meter{p: p, Q: make([]float64, p.N+p.M), scratch: make([]float64, p.N)}
	if p.IsGeneral() {
		m.Image = make([]float64, p.N)
	}
	return m
}

// Measure returns ‖v − prox(v − Q(v), 1)‖ at v = P_W(w), or its counterpart in T(x) for a general VI.
// It is NaN where Q is not finite.
func (m *Meter) Measure(w []float64) Residual {
	if m.projected == nil {
		m.projected = make([]float64, len(w))
	}
	if m.Image == nil {
		m.p.Project(m.projected, w)
	} else {
		copy(m.projected, w)
	}
	return m.MeasureInside(m.projected)
}

// MeasureInside is Measure for a point that is its own projection. Point is then that very slice.
func (m *Meter) MeasureInside(w []float64) Residual {
	p, z := m.p, w
	m.Point = w
	p.Q(m.Q, w, m.scratch)
	if m.Image != nil {
		z = m.Image
		p.T(z, w)
		p.Violation(m.Q[p.N:], z)
	}
	if !vec.Finite(floats.Dot(m.Q, m.Q)) && !vec.AllFinite(m.Q) {
		return Residual{math.NaN(), math.NaN(), math.NaN()}
	}
	gap := p.Gap(z, m.Q, m.scratch)
	violation := floats.Dot(m.Q[p.N:], m.Q[p.N:])
	return Residual{math.Sqrt(gap+violation) / p.ResidualUnit, math.Sqrt(gap) / p.ResidualUnit, math.Sqrt(violation) / p.ResidualUnit}
}

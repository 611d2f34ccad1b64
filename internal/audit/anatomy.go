package audit

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"fejer/internal/solve"
	"fejer/internal/solve/step"
	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

// Anatomy is the step from iterate K, phase by phase, in the problem as given.
type Anatomy struct {
	K      int
	Phases []step.Phase
	// Plane is nil if there is no reference solution, or the step starts on it, or the distance is no norm.
	Plane *Plane
	Audit Audit
}

// Plane is the plane through the current point, its step and the solution, in the method's norm.
// The solution is its origin, the current point is at (−Radius, 0), and the step heads up.
type Plane struct {
	Radius float64
	// From and To are the shadows of each phase's ends.
	From, To []Shadow
	Next     Shadow
	// Cut is the half-plane Normal·p ≥ Level, if the method has one.
	Cut *PlaneCut
	// Unit is where the step ends at γ = 1. Gamma is 0 if the method has no γ.
	Unit  *Shadow
	Gamma float64
	// The point (a, b) is Origin + a·Basis[0] + b·Basis[1] in w.
	// They are nil if the norm is not linear in w, or sees only one dimension.
	Origin []float64
	Basis  [][]float64
}

// Shadow is the nearest point of the plane, and how far off the plane the point itself lies.
type Shadow struct {
	At  [2]float64
	Off float64
}

// PlaneCut is where a cut meets the plane.
type PlaneCut struct {
	Normal [2]float64
	Level  float64
}

// Explain runs the plan again as far as iterate k, and takes the next step with recording on.
// The plane and the audit need a reference solution, which on a large problem takes long, and so are on request.
func Explain(ctx context.Context, plan *solve.Plan, k int, withPlane bool) (*Anatomy, error) {
	var ref *Reference
	if withPlane {
		ref, _ = ReferenceOf(ctx, plan.Problem)
	}
	r := plan.Begin(ctx)
	var anatomy *Anatomy
	r.BeforeStep = func() {
		if r.State.K == k {
			r.State.Record = &step.Record{}
		}
	}
	r.AfterStep = func() error {
		record := r.State.Record
		if record == nil {
			return nil
		}
		r.Stepper.Describe(record)
		anatomy = &Anatomy{K: k, Phases: record.Phases, Audit: Audit{K: k, Promised: math.NaN(), Progress: math.NaN()}}
		if ref != nil {
			a := NewAuditor(r, ref)
			anatomy.Audit = a.Audit()
			anatomy.Plane = a.plane(record)
		}
		for _, phase := range record.Phases {
			copy(phase.From, r.Given(r.Outer(phase.From, phase.From)))
			copy(phase.To, r.Given(r.Outer(phase.To, phase.To)))
		}
		return solve.ErrEnough
	}
	if _, err := r.Finish(nil); err != nil && !errors.Is(err, solve.ErrEnough) {
		return nil, err
	}
	if anatomy == nil {
		return nil, fmt.Errorf("the run takes no step from iterate %d", k)
	}
	return anatomy, nil
}

// image returns where w lies relative to the solution, in the space where the method's norm comes from a.inner.
func (a *Auditor) image(w []float64) []float64 {
	image := a.Stepper.Embed(nil, w)
	floats.Sub(image, a.Stepper.Embed(nil, a.solution))
	return image
}

func (a *Auditor) length(image []float64) float64 { return math.Sqrt(max(0, a.inner(image, image))) }

func (a *Auditor) plane(record *step.Record) *Plane {
	s := a.State
	if metric, ok := a.Stepper.(step.Metric); ok {
		if a.inner = metric.Inner(); a.inner == nil {
			return nil
		}
	}
	current := a.image(s.W)
	radius := a.length(current)
	if !(radius > 0) || !vec.Finite(radius) {
		return nil
	}
	ahead := s.Next
	if record.Unit != nil {
		ahead = s.Moved(1, record.Unit)
	}
	across := floats.ScaleTo(make([]float64, len(current)), -1/radius, current)
	acrossW := floats.SubTo(s.Vector(), a.solution, s.W)
	floats.Scale(1/radius, acrossW)
	up, upW := a.perpendicular(across, acrossW, ahead, radius)

	shadow := func(w []float64) Shadow {
		image := a.image(w)
		at := [2]float64{a.inner(image, across), a.inner(image, up)}
		floats.AddScaled(image, -at[0], across)
		floats.AddScaled(image, -at[1], up)
		return Shadow{at, a.length(image)}
	}
	plane := &Plane{Radius: radius, Next: shadow(s.Next), Gamma: record.Gamma}
	for _, phase := range record.Phases {
		plane.From, plane.To = append(plane.From, shadow(phase.From)), append(plane.To, shadow(phase.To))
	}
	if record.Cut != nil {
		// ⟨w − u, ν⟩ ≥ c for u = (a, b), where w = (−radius, 0).
		normal := a.Stepper.Embed(nil, record.Cut.Normal)
		nu := [2]float64{a.inner(normal, across), a.inner(normal, up)}
		plane.Cut, plane.Unit = &PlaneCut{[2]float64{-nu[0], -nu[1]}, record.Cut.Level + radius*nu[0]}, new(shadow(ahead))
	}
	if !a.Method.General && vec.Norm(up) > 0 {
		origin := slices.Clone(a.solution)
		plane.Origin, plane.Basis = a.Given(a.Outer(origin, origin)), [][]float64{a.Outer(acrossW, acrossW), a.Outer(upW, upW)}
	}
	return plane
}

// perpendicular returns the plane's second unit vector, as an image and in w. It leans toward ahead.
// If the step points straight at the solution any plane will do, and a coordinate axis supplies one.
func (a *Auditor) perpendicular(across, acrossW, ahead []float64, radius float64) (up, upW []float64) {
	for axis := -1; axis < min(len(ahead), 50); axis++ {
		through := ahead
		if axis >= 0 {
			through = slices.Clone(a.solution)
			through[axis] += radius * vec.Norm(acrossW)
		}
		up, upW = a.image(through), floats.SubTo(a.State.Vector(), through, a.solution)
		for range 2 { // twice, because the first pass leaves rounding that is large beside a small remainder
			along := a.inner(up, across)
			floats.AddScaled(up, -along, across)
			floats.AddScaled(upW, -along, acrossW)
		}
		if length := a.length(up); length > 1e-7*radius && vec.Finite(length) {
			floats.Scale(1/length, up)
			floats.Scale(1/length, upW)
			return up, upW
		}
	}
	return make([]float64, len(across)), a.State.Vector()
}

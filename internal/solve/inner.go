package solve

import (
	"errors"

	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

const (
	// newtonLimit is the most variables for which a dense Newton matrix is formed.
	newtonLimit = 300
	// denseLimit replaces it as the automatic choice's last resort, where first-order steps have failed.
	denseLimit = 1500
	// The tolerances are relative. An absolute one would turn a diverging run into a false failure.
	innerTolerance = 1e-13
	innerStalled   = 1e-9 // accepted when rounding allows no better
	maxInnerSteps  = 200_000
)

// inclusion is 0 ∈ G(z) + N(z), with G monotone and N known through its resolvent, such as a normal cone.
type inclusion interface {
	// apply sets g = G(z) and returns the size of the terms that made it, which bounds its rounding error.
	apply(g, z []float64) (size float64)
	// jacobian adds ∇G(z) to a dense row-major matrix.
	jacobian(dst, z []float64)
	// resolve sets dst = (I + tN)⁻¹v.
	resolve(dst, v []float64, t float64)
	// slope multiplies d by the (symmetric) derivative of resolve at v, where z is its value.
	slope(d, v, z []float64, t float64)
	// enter moves z a little way into the interior, for an operator that is not defined on the boundary.
	enter(z []float64)
}

// innerSolver solves inclusions: by semismooth Newton if they are small, with a first-order method behind it.
type innerSolver struct {
	s      *state
	in     inclusion
	affine bool
	// enough, if set, may accept an inexact z early. It is asked right after apply(g, z).
	enough func(z, g []float64) bool
	newton *newton

	step      float64 // of the first-order method, kept from one solve to the next
	g, y, gy  []float64
	startSize float64
}

func newInnerSolver(s *state, in inclusion, n int, affine bool) *innerSolver {
	is := &innerSolver{s: s, in: in, affine: affine, step: 1}
	is.g, is.y, is.gy = make([]float64, n), make([]float64, n), make([]float64, n)
	if n <= newtonLimit || s.dense {
		is.newton = newNewton(is, n)
	}
	return is
}

// solve writes the solution to z, starting from the given point.
func (is *innerSolver) solve(z, start []float64) error {
	is.in.resolve(z, start, 0)
	is.startSize = vec.Norm(start)
	size := is.in.apply(is.g, z)
	if !vec.AllFinite(is.g) {
		is.in.enter(z)
		if size = is.in.apply(is.g, z); !vec.AllFinite(is.g) {
			return errUndefined
		}
	}
	if is.enough != nil && is.enough(z, is.g) {
		return nil
	}
	if is.newton != nil {
		if err := is.newton.solve(z, size); !errors.Is(err, errUnsolved) {
			return err
		}
	}
	return is.extragradient(z)
}

// extragradient converges on every monotone inclusion that has a solution, if slowly on ill-conditioned ones.
func (is *innerSolver) extragradient(z []float64) error {
	g, y, gy := is.g, is.y, is.gy
	size, relative := is.in.apply(g, z), 1.0
	for steps := 0; steps < maxInnerSteps && is.step > 1e-200; steps++ {
		if err := is.s.interrupted(); err != nil {
			return err
		}
		is.s.innerSteps++
		is.in.resolve(y, floats.AddScaledTo(y, z, -is.step, g), is.step)
		is.in.apply(gy, y)
		moved, change := vec.Distance(y, z), is.step*vec.Distance(gy, g)
		scale := is.startSize + vec.Norm(z) + is.step*size
		tiny := moved <= innerTolerance*scale
		// A tiny move proves little while the step is far shorter than G allows.
		fullStep := change > 0.05*moved || is.step*size >= 1e-3*scale || vec.Norm(g) == 0
		switch {
		case !(change <= 0.9*moved) && !(tiny && change <= innerTolerance*scale):
			is.step /= 2
			continue
		case is.enough != nil && is.enough(y, gy), tiny && fullStep:
			copy(z, y)
			return nil
		case !(scale < 1e150):
			return errNoSolution
		}
		relative = moved / scale
		is.in.resolve(y, floats.AddScaledTo(y, z, -is.step, gy), is.step)
		if size = is.in.apply(gy, y); !vec.Finite(size) {
			is.step /= 2
			size = is.in.apply(g, z)
			continue
		}
		copy(z, y)
		copy(g, gy)
		if change < 0.4*moved || moved == 0 {
			is.step *= 1.5
		}
	}
	if is.step = 1; relative > innerStalled {
		return errUnsolved
	}
	return nil
}

package step

import "fejer/internal/problem"

// Gauge is a Stepper that knows more of its iterate than w holds. Its own residual takes the place of the usual one.
type Gauge interface {
	Residual() problem.Residual
}

// Infeasible is the error of a step that has proved that no point meets the constraints.
type Infeasible struct {
	Reason      string // a clause
	Certificate []float64
}

func (i *Infeasible) Error() string { return i.Reason }

package script

import (
	"math"
	"math/rand/v2"

	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

// aside runs code that only looks at a step, and so is no part of its cost. If it fails, its result is not a number.
func (r *run) aside(code []instruction, result slot) float64 {
	evaluated, inner := r.Evaluated, r.InnerSteps
	err := r.run(code)
	if r.Evaluated, r.InnerSteps = evaluated, inner; err != nil {
		return math.NaN()
	}
	return r.num[result]
}

// Promise implements step.Metric.
func (r *run) Promise(solution []float64) float64 {
	if r.promised == none {
		return math.NaN()
	}
	r.vec[r.star] = solution
	return r.aside(r.promise, r.promised)
}

// Distance implements step.Metric.
func (r *run) Distance(w, solution []float64, after bool) float64 {
	d := &r.distance
	if r.vec[d.w], r.vec[d.star], r.num[d.k] = w, solution, float64(r.K); after {
		r.num[d.k]++
	}
	for i, item := range r.memory {
		held := item.now
		if after {
			held = item.next
		}
		if held.kind == number {
			r.num[d.memory[i]] = r.num[held.slot]
		} else {
			r.vec[d.memory[i]] = r.vec[held.slot]
		}
	}
	return r.aside(d.code, d.result)
}

// Cancelled implements step.Metric.
func (r *run) Cancelled() (size float64) {
	for _, in := range r.distance.code {
		if in.op == opAdd || in.op == opSubtract {
			size = max(size, math.Abs(r.num[in.a]), math.Abs(r.num[in.b]))
		}
	}
	return size
}

// Inner implements step.Metric. A distance is a squared norm if it depends on w − w* alone and obeys the parallelogram law.
func (r *run) Inner() func(u, v []float64) float64 {
	if r.knowsIfInner || r.distance.isNoNorm {
		return r.inner
	}
	r.knowsIfInner = true
	zero, sum := r.Vector(), r.Vector()
	square := func(u []float64, times float64, v []float64) float64 {
		return r.Distance(floats.AddScaledTo(sum, u, times, v), zero, false)
	}
	random := rand.New(rand.NewPCG(1, 2))
	for _, size := range []float64{0.3, 7} {
		u, v := r.Vector(), r.Vector()
		for i := range u {
			u[i], v[i] = size*random.NormFloat64(), random.NormFloat64()
		}
		uu, vv := square(u, 0, v), square(v, 0, u)
		shifted := r.Distance(floats.AddTo(r.Vector(), u, v), v, false)
		faults := math.Abs(square(u, 1, v)+square(u, -1, v)-2*uu-2*vv) + math.Abs(shifted-uu) + math.Abs(square(u, 1, u)-4*uu)
		if !(uu >= 0 && vv >= 0 && faults <= 1e-9*(uu+vv)) {
			return nil
		}
	}
	r.inner = func(u, v []float64) float64 {
		like := math.Sqrt(divide(square(u, 0, v), square(v, 0, u))) // makes the two alike in size, or one would drown
		if !(like > 0) || !vec.Finite(like) {
			return 0
		}
		return (square(u, like, v) - square(u, -like, v)) / (4 * like)
	}
	return r.inner
}

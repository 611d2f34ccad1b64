package subproblem

import (
	"math"
	"slices"

	"fejer/internal/vec"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/gonum"
)

// newton solves Robinson's normal equation E(u) = t·G(z) + u − z = 0, with z the resolvent of u.
// It evaluates G on the set alone, which suits operators that are defined nowhere else.
type newton struct {
	*Inner
	n int
	t float64 // 1/‖∇G‖, so that both parts of E weigh alike

	// Where the plain iteration fails, G + (pull/t)(· − anchor) is solved instead, for a falling pull.
	pull   float64
	anchor []float64

	at, trial           newtonPoint
	direction           []float64
	jac, matrix, factor []float64
	factored            []float64 // the matrix of which factor is the LU factorization
	pivots              []int
	regular             bool
}

type newtonPoint struct {
	u, z, g, e  []float64
	merit, size float64
}

func newNewton(is *Inner, n int) *newton {
	nt := &newton{Inner: is, n: n, pivots: make([]int, n)}
	for _, v := range []*[]float64{&nt.anchor, &nt.direction, &nt.at.u, &nt.at.z, &nt.at.g, &nt.at.e, &nt.trial.u, &nt.trial.z, &nt.trial.g, &nt.trial.e} {
		*v = make([]float64, n)
	}
	for _, v := range []*[]float64{&nt.jac, &nt.matrix, &nt.factor, &nt.factored} {
		*v = make([]float64, n*n)
	}
	return nt
}

// solve starts from z, where innerSolver.g holds G(z). The proximal rounds make a singular or strongly curved
// problem into a sequence of easy ones, which converges whenever G is monotone and there is a solution.
func (nt *newton) solve(z []float64, size float64) error {
	nt.pull = 0
	if !nt.affine || nt.t == 0 {
		nt.linearize(z)
		nt.chooseScale(size)
	}
	for range 300 {
		if err := nt.s.Interrupted(); err != nil {
			return err
		}
		copy(nt.anchor, z)
		if !nt.iterate() {
			if nt.pull = max(30*nt.pull, 1e-5); nt.pull > 1e12 {
				break
			}
			continue
		}
		copy(z, nt.at.z)
		if nt.pull*vec.Distance(z, nt.anchor) <= InnerTolerance*nt.scale() || nt.Enough != nil && nt.Enough(z, nt.at.g) {
			return nil
		}
		if vec.Norm(z) > 1e150 {
			return ErrNoSolution
		}
		copy(nt.g, nt.at.g)
		if nt.pull /= 20; !nt.affine {
			nt.linearize(z)
			nt.chooseScale(nt.at.size)
		}
	}
	return ErrUnsolved
}

func (nt *newton) chooseScale(size float64) {
	steepest := 0.0
	for row := range nt.n {
		steepest = max(steepest, floats.Norm(nt.jac[row*nt.n:][:nt.n], 1))
	}
	if !nt.affine || steepest == 0 {
		steepest = max(steepest, 1e-3*size/(1+nt.startSize))
	}
	if nt.t = 1 / steepest; !vec.Finite(nt.t) || nt.t == 0 {
		nt.t = 1
	}
}

func (nt *newton) scale() float64 { return nt.startSize + vec.Norm(nt.at.z) + nt.t*nt.at.size }

func (nt *newton) linearize(z []float64) {
	clear(nt.jac)
	nt.in.Jacobian(nt.jac, z)
}

func (nt *newton) evaluate(p *newtonPoint) {
	nt.in.Resolve(p.z, p.u, nt.t)
	p.size = nt.in.Apply(p.g, p.z)
	for i, z := range p.z {
		p.e[i] = nt.t*p.g[i] + nt.pull*(z-nt.anchor[i]) + (p.u[i] - z)
	}
	p.merit = vec.Norm(p.e)
}

// iterate runs damped Newton steps from the anchor, and reports whether they reached a solution.
func (nt *newton) iterate() bool {
	for length := nt.t / (1 + nt.pull); ; length /= 16 {
		floats.AddScaledTo(nt.at.u, nt.anchor, -length, nt.g)
		if nt.evaluate(&nt.at); vec.Finite(nt.at.merit) {
			break
		} else if length < 1e-20*nt.t {
			return false
		}
	}
	for steps := range 40 {
		tolerance := InnerTolerance
		if steps == 0 {
			tolerance = vec.Epsilon / 4 // one step from a warm start gains many digits for little work
		}
		if nt.at.merit <= tolerance*nt.scale() || nt.Enough != nil && nt.Enough(nt.at.z, nt.at.g) {
			return true
		}
		if nt.s.Interrupted() != nil {
			return false
		}
		nt.s.InnerSteps++
		if !nt.findDirection() {
			return nt.at.merit <= InnerTolerance*nt.scale()
		}
		// Full steps on an affine problem are an active-set method, which rarely needs damping.
		if !nt.search(nt.affine && steps < 8) {
			return nt.at.merit <= InnerTolerance*nt.scale() || nt.roundingStalls()
		}
	}
	return false
}

// roundingStalls tells a stall at the limit of precision, where the Newton step is tiny too, from one at a kink.
func (nt *newton) roundingStalls() bool {
	floor := innerStalled*nt.scale() + 1e-15*nt.t
	return nt.at.merit <= floor && vec.Norm(nt.direction) <= 10*floor
}

func (nt *newton) search(undamped bool) bool {
	for length := 1.0; length > 1e-4; length /= 2 {
		floats.AddScaledTo(nt.trial.u, nt.at.u, -length, nt.direction)
		nt.evaluate(&nt.trial)
		if nt.trial.merit <= (1-1e-3*length)*nt.at.merit || undamped && vec.Finite(nt.trial.merit) {
			nt.at, nt.trial = nt.trial, nt.at
			return true
		}
		if nt.at.merit <= InnerTolerance*nt.scale() {
			break
		}
	}
	return false
}

// findDirection solves ((t∇G + pull·I)P′ + I − P′)·direction = E, factorizing only if the matrix has changed.
func (nt *newton) findDirection() bool {
	n := nt.n
	if !nt.affine {
		nt.linearize(nt.at.z)
	}
	floats.ScaleTo(nt.matrix, nt.t, nt.jac)
	unit := nt.trial.e
	for i := range n {
		row := nt.matrix[i*n:][:n]
		row[i] += nt.pull
		nt.in.Slope(row, nt.at.u, nt.at.z, nt.t)
		clear(unit)
		unit[i] = -1
		nt.in.Slope(unit, nt.at.u, nt.at.z, nt.t)
		unit[i]++
		floats.Add(row, unit)
	}
	if !slices.Equal(nt.matrix, nt.factored) {
		nt.factorize()
	}
	if !nt.regular {
		return false
	}
	d := nt.direction
	copy(d, nt.at.e)
	for i, p := range nt.pivots {
		d[i], d[p] = d[p], d[i]
	}
	for i := range n {
		d[i] -= vec.Dot(nt.factor[i*n:][:i], d[:i])
	}
	for i := n - 1; i >= 0; i-- {
		row := nt.factor[i*n:][:n]
		d[i] = (d[i] - vec.Dot(row[i+1:], d[i+1:])) / row[i]
	}
	return vec.AllFinite(d)
}

func (nt *newton) factorize() {
	n := nt.n
	copy(nt.factored, nt.matrix)
	copy(nt.factor, nt.matrix)
	nt.regular = nt.decompose()
	for i := range n {
		// A pivot that is rounding noise beside its column marks a singular matrix.
		largest := 0.0
		for row := range n {
			largest = max(largest, math.Abs(nt.matrix[row*n+i]))
		}
		nt.regular = nt.regular && math.Abs(nt.factor[i*(n+1)]) > 1e-13*largest
	}
}

// decompose is LAPACK's blocked LU factorization of factor, with a pause after each panel.
func (nt *newton) decompose() (regular bool) {
	const panel = 64
	n, a, lapack, b := nt.n, nt.factor, gonum.Implementation{}, blas64.Implementation()
	for j := 0; j < n; j += panel {
		width := min(panel, n-j)
		end := j + width
		if nt.s.Interrupted() != nil || !lapack.Dgetf2(n-j, width, a[j*n+j:], n, nt.pivots[j:end]) {
			return false
		}
		for i := j; i < end; i++ {
			nt.pivots[i] += j
		}
		if lapack.Dlaswp(j, a, n, j, end-1, nt.pivots[:end], 1); end < n {
			lapack.Dlaswp(n-end, a[end:], n, j, end-1, nt.pivots[:end], 1)
			b.Dtrsm(blas.Left, blas.Lower, blas.NoTrans, blas.Unit, width, n-end, 1, a[j*n+j:], n, a[j*n+end:], n)
			b.Dgemm(blas.NoTrans, blas.NoTrans, n-end, n-end, width, -1, a[end*n+j:], n, a[j*n+end:], n, 1, a[end*n+end:], n)
		}
	}
	return true
}

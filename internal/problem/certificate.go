package problem

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Certificate proves that the coupling misses the sets: Yᵀ(b − Ax) ≥ Gap > 0 for every x in them, with ‖Y‖ = 1.
type Certificate struct {
	Y   []float64
	Gap float64
}

func (c *Certificate) String() string {
	var rows []string
	for i, y := range c.Y {
		if y != 0 {
			rows = append(rows, strconv.Itoa(i+1))
		}
	}
	who := fmt.Sprintf("%d constraints together are", len(rows))
	switch last := len(rows) - 1; {
	case last == 0:
		who = "Constraint " + rows[0] + " is"
	case last < 6:
		who = "Constraints " + strings.Join(rows[:last], ", ") + " and " + rows[last] + " together are"
	}
	return fmt.Sprintf("%s always missed by at least %.3g.", who, c.Gap)
}

// cancelled is how small a sum must be beside its terms to count as zero. A certificate is therefore exact for a
// matrix whose entries differ from A's by this share at most.
const cancelled = 1e-11

// Certify turns a guess into a checked certificate, or returns nil.
func (p *Problem) Certify(guess []float64) *Certificate {
	length := vec.Norm(guess)
	if !(length > 0) || !vec.Finite(length) {
		return nil
	}
	weights := make([]float64, p.M)
	for i, y := range guess {
		_, values := p.A.Row(i)
		if weights[i] = math.Abs(y) * vec.Norm(values); len(values) == 0 {
			weights[i] = math.Abs(y)
		}
	}
	// A guess carries noise in the rows that play no part. It is dropped, at a coarse level first, for the shortest proof.
	largest := slices.Max(weights)
	for _, noise := range []float64{0.1, 1e-3, 1e-6, 1e-10} {
		y := floats.ScaleTo(make([]float64, p.M), 1/length, guess)
		for i, weight := range weights {
			if weight < noise*largest {
				y[i] = 0
			}
		}
		if proof := p.check(y); proof != nil {
			return proof
		}
		if proof := p.check(p.straighten(y, vec.Clamp(noise, 1e-7, 1e-3))); proof != nil {
			return proof
		}
	}
	return nil
}

// pushes returns Aᵀy, and for each entry the size of the terms that made it.
func (p *Problem) pushes(y []float64) (sums, sizes []float64) {
	sums, sizes = make([]float64, p.N), make([]float64, p.N)
	for j := range sums {
		rows, values := p.AT.Row(j)
		for k, i := range rows {
			sums[j] += values[k] * y[i]
			sizes[j] += math.Abs(values[k] * y[i])
		}
	}
	return sums, sizes
}

func (p *Problem) check(y []float64) *Certificate {
	sums, sizes := p.pushes(y)
	for j, sum := range sums {
		if math.Abs(sum) <= cancelled*sizes[j] {
			sums[j] = 0
		}
	}
	gap, size := 0.0, 0.0
	for i, b := range p.B {
		gap, size = gap+y[i]*b, size+math.Abs(y[i]*b)
	}
	for _, b := range p.Blocks {
		support, terms := b.Set.Support(sums[b.Lo:b.Hi])
		gap, size = gap-support, size+terms
	}
	if !(gap > 10*cancelled*size) {
		return nil
	}
	length := vec.Norm(y)
	return &Certificate{floats.ScaleTo(make([]float64, len(y)), 1/length, y), gap / length}
}

// straighten removes from y what keeps the nearly cancelled entries of Aᵀy from cancelling exactly.
func (p *Problem) straighten(y []float64, nearly float64) []float64 {
	const largest = 300
	var rows, cols []int
	for i, yi := range y {
		if yi != 0 {
			rows = append(rows, i)
		}
	}
	sums, sizes := p.pushes(y)
	for j, sum := range sums {
		if sizes[j] > 0 && math.Abs(sum) <= 10*nearly*sizes[j] {
			cols = append(cols, j)
		}
	}
	if len(cols) == 0 || len(rows) == 0 || len(rows) > largest || len(cols) > largest {
		return y
	}
	// The unknowns are the relative changes of y, which makes the system well scaled.
	system, missed := mat.NewDense(len(cols), len(rows), nil), mat.NewVecDense(len(cols), nil)
	for c, j := range cols {
		missed.SetVec(c, sums[j]/sizes[j])
		for r, i := range rows {
			system.Set(c, r, p.A.At(i, j)*y[i]/sizes[j])
		}
	}
	var svd mat.SVD
	if !vec.AllFinite(system.RawMatrix().Data) || !svd.Factorize(system, mat.SVDThin) || svd.Rank(1e-13) == 0 {
		return y
	}
	var change mat.VecDense
	svd.SolveVecTo(&change, missed, svd.Rank(1e-13))
	if mat.Norm(&change, math.Inf(1)) > 0.5 {
		return y
	}
	straight := slices.Clone(y)
	for r, i := range rows {
		straight[i] *= 1 - change.AtVec(r)
	}
	return straight
}

package problem

import (
	"math"
	"slices"

	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

// Flat is an affine set, such as a line or a plane: where the boundaries of some half-spaces meet. Their normals are orthogonal.
type Flat struct {
	Rows []HalfSpace
	// The rows as they were given keep their zeros, and so can be rescaled without loss.
	given [][]float64
	rhs   []float64
}

// NewFlat returns the points with rows·x = rhs. If there are none, it returns the first row that contradicts those before it.
func NewFlat(rows [][]float64, rhs []float64) (_ *Flat, contradiction int) {
	f := &Flat{given: rows, rhs: rhs}
	for i, row := range rows {
		normal, offset, size := slices.Clone(row), rhs[i], math.Abs(rhs[i])
		for range 2 { // twice, because the first pass leaves rounding that is large beside a small remainder
			for _, earlier := range f.Rows {
				along := vec.Dot(normal, earlier.Normal)
				floats.AddScaled(normal, -along, earlier.Normal)
				offset, size = offset-along*earlier.Offset, size+math.Abs(along*earlier.Offset)
			}
		}
		if floats.Norm(normal, 2) > 1e-13*floats.Norm(row, 2) {
			f.Rows = append(f.Rows, *NewHalfSpace(normal, offset))
		} else if math.Abs(offset) > 1e-9*size {
			return nil, i
		}
	}
	return f, -1
}

// Project implements Set.
func (f *Flat) Project(dst, v []float64) {
	copy(dst, v)
	for i := range f.Rows {
		floats.AddScaled(dst, -f.Rows[i].excess(dst), f.Rows[i].Normal)
	}
}

// Tangent implements Set.
func (f *Flat) Tangent(d, _, _ []float64) {
	for i := range f.Rows {
		removeAlong(d, f.Rows[i].Normal)
	}
}

// Face is not asked: see Block.HasFace.
func (f *Flat) Face(_, _, _, _ []float64) bool { panic("problem: an affine set has several normals") }

// Gap implements Set.
func (f *Flat) Gap(z, q, scratch []float64) (gap float64) {
	copy(scratch, q)
	f.Tangent(scratch, nil, nil)
	for i := range f.Rows {
		gap += f.Rows[i].excess(z) * f.Rows[i].excess(z)
	}
	return gap + vec.Norm2(scratch)
}

// Interior implements Set. The set has no boundary to leave.
func (f *Flat) Interior([]float64) {}

// Support implements Set.
func (f *Flat) Support(s []float64) (value, size float64) {
	rest := slices.Clone(s)
	for _, row := range f.Rows {
		along := vec.Dot(rest, row.Normal)
		floats.AddScaled(rest, -along, row.Normal)
		value, size = value+along*row.Offset, size+math.Abs(along*row.Offset)
	}
	if vec.Norm(rest) > cancelled*vec.Norm(s) {
		return math.Inf(1), 0
	}
	return value, size
}

// Scaled implements Set.
func (f *Flat) Scaled(d []float64) Set {
	rows := make([][]float64, len(f.given))
	for i, row := range f.given {
		rows[i] = floats.MulTo(make([]float64, len(d)), row, d)
	}
	if scaled, _ := NewFlat(rows, f.rhs); scaled != nil && len(scaled.Rows) == len(f.Rows) {
		return scaled
	}
	// In these units rounding decides otherwise which rows repeat, so each of those that were kept stays.
	rows, rhs := rows[:0], []float64(nil)
	for _, row := range f.Rows {
		rows, rhs = append(rows, floats.MulTo(make([]float64, len(d)), row.Normal, d)), append(rhs, row.Offset)
	}
	for {
		scaled, contradiction := NewFlat(rows, rhs)
		if scaled != nil {
			return scaled
		}
		rows, rhs = slices.Delete(rows, contradiction, contradiction+1), slices.Delete(rhs, contradiction, contradiction+1)
	}
}

// Extent implements Set.
func (f *Flat) Extent() (distance float64) {
	for _, row := range f.Rows {
		distance = math.Hypot(distance, row.Offset)
	}
	return distance
}

// Given returns the rows and right sides that the set was made from.
func (f *Flat) Given() (rows [][]float64, rhs []float64) { return f.given, f.rhs }

package problem

import (
	"math"
	"slices"

	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

// Polygon is a convex polygon in the plane.
type Polygon struct {
	Corners [][2]float64 // anticlockwise
	Sides   []HalfSpace  // side i runs from corner i to the next
}

// NewPolygon takes the corners in either order, and leaves out those that repeat or lie on a side. If they make no convex
// polygon it returns the corner at fault, which is −1 if they lie on one line.
func NewPolygon(given [][2]float64) (_ *Polygon, dent int) {
	area := 0.0
	for i := 2; i < len(given); i++ {
		area += turn(given[0], given[i-1], given[i])
	}
	var kept []int
	for i, corner := range given {
		if corner != given[(i+1)%len(given)] {
			kept = append(kept, i)
		}
	}
	if area < 0 {
		slices.Reverse(kept)
	}
	var corners [][2]float64
	rises := 0 // how often the way round turns from going down to going up, which is more than once for a star
	for k, i := range kept {
		before, here, after := given[kept[(k+len(kept)-1)%len(kept)]], given[i], given[kept[(k+1)%len(kept)]]
		bend := turn(before, here, after)
		noise := 1e-12 * (math.Abs((here[0]-before[0])*(after[1]-before[1])) + math.Abs((here[1]-before[1])*(after[0]-before[0])))
		if before[1] >= here[1] && after[1] > here[1] {
			rises++
		}
		turnsBack := (here[0]-before[0])*(after[0]-here[0])+(here[1]-before[1])*(after[1]-here[1]) < 0
		switch {
		case bend < -noise, rises > 1, bend <= noise && turnsBack && area != 0:
			return nil, i
		case bend > noise:
			corners = append(corners, here)
		}
	}
	if len(corners) < 3 {
		return nil, -1
	}
	return polygonThrough(corners), -1
}

// turn is twice the area of a triangle, and positive if it runs anticlockwise.
func turn(a, b, c [2]float64) float64 { return (b[0]-a[0])*(c[1]-a[1]) - (b[1]-a[1])*(c[0]-a[0]) }

func polygonThrough(corners [][2]float64) *Polygon {
	p := &Polygon{Corners: corners}
	for i, from := range corners {
		to := corners[(i+1)%len(corners)]
		side := NewHalfSpace([]float64{to[1] - from[1], from[0] - to[0]}, 0)
		side.Offset = vec.Dot(side.Normal, from[:])
		p.Sides = append(p.Sides, *side)
	}
	return p
}

// nearest returns the point of the polygon nearest v, and the one or two sides that hold it back, or −1 for each that is not.
func (p *Polygon) nearest(v []float64) (z [2]float64, first, second int) {
	worst, n := -1, len(p.Corners)
	for i, most := 0, 0.0; i < n; i++ {
		if excess := p.Sides[i].excess(v); excess > most {
			worst, most = i, excess
		}
	}
	if worst < 0 {
		return [2]float64(v), -1, -1
	}
	// The side that is passed farthest holds the nearest point, or ends in it.
	from, to := p.Corners[worst], p.Corners[(worst+1)%n]
	along := [2]float64{to[0] - from[0], to[1] - from[1]}
	switch share := ((v[0]-from[0])*along[0] + (v[1]-from[1])*along[1]) / vec.Norm2(along[:]); {
	case share <= 0:
		return from, (worst + n - 1) % n, worst
	case share >= 1:
		return to, worst, (worst + 1) % n
	default:
		return [2]float64{from[0] + share*along[0], from[1] + share*along[1]}, worst, -1
	}
}

// Project implements Set.
func (p *Polygon) Project(dst, v []float64) {
	z, _, _ := p.nearest(v)
	copy(dst, z[:])
}

// Tangent implements Set.
func (p *Polygon) Tangent(d, v, z []float64) {
	switch _, first, second := p.nearest(v); {
	case first < 0 || slices.Equal(v, z):
	case second < 0:
		removeAlong(d, p.Sides[first].Normal)
	default:
		clear(d)
	}
}

// Face implements Set.
func (p *Polygon) Face(keep, normal, v, _ []float64) bool {
	fill(keep, 1)
	clear(normal)
	if _, first, second := p.nearest(v); second >= 0 {
		clear(keep)
	} else if first >= 0 {
		copy(normal, p.Sides[first].Normal)
	}
	return true
}

// Gap implements Set.
func (p *Polygon) Gap(z, q, scratch []float64) float64 { return gapByProjection(p, z, q, scratch) }

// Interior implements Set.
func (p *Polygon) Interior(z []float64) {
	floats.Scale(0.99, z)
	for i := range p.Corners {
		floats.AddScaled(z, 0.01/float64(len(p.Corners)), p.Corners[i][:])
	}
}

// Support implements Set.
func (p *Polygon) Support(s []float64) (value, size float64) {
	value = math.Inf(-1)
	for _, c := range p.Corners {
		value, size = max(value, s[0]*c[0]+s[1]*c[1]), max(size, math.Abs(s[0]*c[0])+math.Abs(s[1]*c[1]))
	}
	return value, size
}

// Scaled implements Set.
func (p *Polygon) Scaled(d []float64) Set {
	corners := slices.Clone(p.Corners)
	for i := range corners {
		floats.Div(corners[i][:], d)
	}
	return polygonThrough(corners)
}

func (p *Polygon) width(axis int) float64 {
	lowest, highest := math.Inf(1), math.Inf(-1)
	for _, c := range p.Corners {
		lowest, highest = min(lowest, c[axis]), max(highest, c[axis])
	}
	return highest - lowest
}

// Extent implements Set.
func (p *Polygon) Extent() float64 { return math.Hypot(p.width(0), p.width(1)) / 2 }

package scene

import (
	"fmt"
	"math"
	"slices"

	"fejer/internal/problem"
	"fejer/internal/report"
	"fejer/internal/vec"
)

// Region is the shadow of a layer's sets on the axes: the points within all its half-spaces and its ball.
type Region struct {
	Label      string      `json:"label"`
	HalfSpaces []HalfSpace `json:"halfSpaces"`
	Ball       *Ball       `json:"ball,omitempty"`
	// Flat is the plane that a whole simplex lies in.
	Flat *HalfSpace `json:"flat,omitempty"`
}

// HalfSpace is Normal·p ≤ Offset.
type HalfSpace struct {
	Normal report.Numbers `json:"normal"`
	Offset report.Number  `json:"offset" ts:"number"`
}

// Ball is round in the listed axes, and does not restrict a third.
type Ball struct {
	Axes   []int          `json:"axes"`
	Center report.Numbers `json:"center"`
	Radius float64        `json:"radius"`
}

// region returns nil if the sets do not restrict the layer at all.
func (v *view) region(layer Layer, label string) *Region {
	r := &Region{Label: label, HalfSpaces: []HalfSpace{}}
	// bound says Σ sign·w[axes] ≤ limit in the picture's coordinates.
	bound := func(sign, limit float64, axes ...int) HalfSpace {
		h := HalfSpace{Normal: make([]float64, len(v.axes))}
		for _, a := range axes {
			h.Normal[a] = sign / layer.Scale
			limit += h.Normal[a] * layer.Shift[a]
		}
		h.Offset = report.Number(limit)
		return h
	}
	between := func(a int, lower, upper float64) {
		if vec.Finite(lower) {
			r.HalfSpaces = append(r.HalfSpaces, bound(-1, -lower, a))
		}
		if vec.Finite(upper) {
			r.HalfSpaces = append(r.HalfSpaces, bound(1, upper, a))
		}
	}
	for _, b := range v.p.Blocks {
		var axes, entries []int
		for a, i := range layer.Coordinates {
			if b.Lo <= i && i < b.Hi {
				axes, entries = append(axes, a), append(entries, i-b.Lo)
			}
		}
		if len(axes) == 0 {
			continue
		}
		switch set := b.Set.(type) {
		case *problem.Box:
			for k, a := range axes {
				between(a, set.Lower[entries[k]], set.Upper[entries[k]])
			}
		case *problem.Ball:
			if len(axes) == 1 {
				between(axes[0], set.Center[entries[0]]-set.Radius, set.Center[entries[0]]+set.Radius)
				continue
			}
			r.Ball = &Ball{Axes: axes, Center: make([]float64, len(v.axes)), Radius: set.Radius * math.Abs(layer.Scale)}
			for k, a := range axes {
				r.Ball.Center[a] = layer.Shift[a] + layer.Scale*set.Center[entries[k]]
			}
		case *problem.Simplex:
			for _, a := range axes {
				between(a, 0, math.Inf(1))
			}
			if top := bound(1, set.Sum, axes...); len(axes) == b.Size() {
				r.Flat = &top
			} else {
				r.HalfSpaces = append(r.HalfSpaces, top)
			}
		}
	}
	if len(r.HalfSpaces) == 0 && r.Ball == nil {
		return nil
	}
	if slices.ContainsFunc(v.p.Blocks, func(b problem.Block) bool { return v.cutsThrough(layer, b) }) {
		r.Label = fmt.Sprintf("shadow of the %s", label)
	}
	return r
}

// cutsThrough reports whether the layer shows only some of the variables of a ball or a simplex.
func (v *view) cutsThrough(layer Layer, b problem.Block) bool {
	shown := 0
	for _, i := range layer.Coordinates {
		if b.Lo <= i && i < b.Hi {
			shown++
		}
	}
	_, isBox := b.Set.(*problem.Box)
	return !isBox && shown > 0 && shown < b.Size()
}

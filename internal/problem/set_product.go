package problem

import "slices"

// Product is the sets of a game's players, side by side. Their places count from the game's first variable.
type Product struct{ Players []Block }

// Project implements Set.
func (p *Product) Project(dst, v []float64) {
	for i := range p.Players {
		b := &p.Players[i]
		b.Set.Project(dst[b.Lo:b.Hi], v[b.Lo:b.Hi])
	}
}

// Tangent implements Set.
func (p *Product) Tangent(d, v, z []float64) {
	for i := range p.Players {
		b := &p.Players[i]
		b.Set.Tangent(d[b.Lo:b.Hi], v[b.Lo:b.Hi], z[b.Lo:b.Hi])
	}
}

// Face is asked of each player, since each may have a normal.
func (p *Product) Face(_, _, _, _ []float64) bool { panic("problem: a product has no single face") }

// Gap implements Set.
func (p *Product) Gap(z, q, scratch []float64) float64 { return gapByProjection(p, z, q, scratch) }

// Interior implements Set.
func (p *Product) Interior(z []float64) {
	for i := range p.Players {
		b := &p.Players[i]
		b.Set.Interior(z[b.Lo:b.Hi])
	}
}

// Support implements Set.
func (p *Product) Support(s []float64) (value, size float64) {
	for _, b := range p.Players {
		own, terms := b.Set.Support(s[b.Lo:b.Hi])
		value, size = value+own, size+terms
	}
	return value, size
}

// Scaled implements Set. It leaves the players' terms to Block.scaled.
func (p *Product) Scaled(d []float64) Set {
	players := slices.Clone(p.Players)
	for i, b := range players {
		players[i].Set = b.Set.Scaled(d[b.Lo:b.Hi])
	}
	return &Product{players}
}

// Extent implements Set.
func (p *Product) Extent() (largest float64) {
	for _, b := range p.Players {
		largest = max(largest, b.Set.Extent())
	}
	return largest
}

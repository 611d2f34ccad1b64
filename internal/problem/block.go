package problem

import "slices"

// SlackName is the name of the block that inequalities add.
const SlackName = "slack"

// Block is a group of variables with its own set and operator. It occupies w[Lo:Hi].
// Blocks of a file that read each other are one Block, whose set is a Product.
type Block struct {
	Name   string
	Lo, Hi int
	Set    Set
	Term   Term // or nil; the terms of a Product are its players'
	F      *Operator
	T      *Operator // the map of a general VI; nil is the identity
	// Written is set if the whole term was found in a formula. It is F with that term's slopes left in.
	Written *Operator
}

// Size is the number of variables.
func (b *Block) Size() int { return b.Hi - b.Lo }

// Parts returns the blocks as the file states them, each with its name, place, set and term.
func (b *Block) Parts() []Block {
	product, ok := b.Set.(*Product)
	if !ok {
		return []Block{*b}
	}
	parts := slices.Clone(product.Players)
	for i := range parts {
		parts[i].Lo, parts[i].Hi = parts[i].Lo+b.Lo, parts[i].Hi+b.Lo
	}
	return parts
}

// IsGame reports whether the block is several that read each other.
func (b *Block) IsGame() bool {
	_, ok := b.Set.(*Product)
	return ok
}

func (b *Block) hasTerm() bool {
	return slices.ContainsFunc(b.Parts(), func(part Block) bool { return part.Term != nil })
}

// WithoutTerm returns the block with no term, on itself or on a player.
func (b Block) WithoutTerm() Block {
	b.Term, b.Written = nil, nil
	if product, ok := b.Set.(*Product); ok {
		players := slices.Clone(product.Players)
		for i := range players {
			players[i].Term = nil
		}
		b.Set = &Product{players}
	}
	return b
}

// IsSeparable reports whether the set and the term treat each variable on its own.
func (b *Block) IsSeparable() bool {
	_, isBox := b.Set.(*Box)
	_, isRound := b.Term.(*Distance)
	return isBox && !isRound
}

// Prox sets dst to the z of the set that minimizes t·g(z) + ½‖z − v‖². The two may be the same slice.
func (b *Block) Prox(dst, v []float64, t float64) {
	if product, ok := b.Set.(*Product); ok {
		for i := range product.Players {
			player := &product.Players[i]
			player.Prox(dst[player.Lo:player.Hi], v[player.Lo:player.Hi], t)
		}
		return
	}
	// A term goes only with sets for which the one after the other is exact.
	if b.Term != nil && t > 0 {
		b.Term.Prox(dst, v, t)
		v = dst
	}
	b.Set.Project(dst, v)
}

// ProxSlope multiplies d by a derivative of Prox at v, where z is its value. The block is not a game.
func (b *Block) ProxSlope(d, v, z []float64, t float64) {
	if b.Term == nil || !(t > 0) {
		b.Set.Tangent(d, v, z)
		return
	}
	b.Term.Slope(d, v, t)
	box := b.Set.(*Box)
	for i, zi := range z {
		if zi <= box.Lower[i] || zi >= box.Upper[i] {
			d[i] = 0
		}
	}
}

// HasFace reports whether ProxFace can tell the derivative of Prox. The block is not a game.
func (b *Block) HasFace() bool {
	_, isFlat := b.Set.(*Flat)
	_, isRound := b.Term.(*Distance)
	return !isFlat && !isRound
}

// ProxFace is Set.Face for Prox.
func (b *Block) ProxFace(keep, normal, v, z []float64, t float64) (hasNormal bool) {
	if b.Term == nil {
		return b.Set.Face(keep, normal, v, z)
	}
	fill(keep, 1)
	b.ProxSlope(keep, v, z, t)
	return false
}

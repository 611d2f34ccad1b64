package problem

import (
	"context"
	"math"
	"slices"

	"fejer/internal/sparse"
	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

// Lifting is a problem restated with boxes, balls and simplices alone, which is what Newton's method works on.
// Other sets become rows of the coupling. A term max ⟨u, x − a⟩ becomes a further player, who chooses u.
type Lifting struct {
	Problem *Problem

	from  *Problem
	where []int // each entry of w in the lifted one; nil if the two problems are the same
	// Each fills in some of the lifted point's own entries, given x and the pushed point v = x − Q(w).
	fillers []func(lifted, x, v []float64)
}

type liftingKey struct{}

func (b *Block) isPlain() bool {
	switch b.Set.(type) {
	case *Box, *Ball, *Simplex:
		return b.Term == nil
	}
	return false
}

func (p *Problem) liftedBytes() (bytes int) {
	for _, b := range p.Parts {
		switch set := b.Set.(type) {
		case *Flat:
			bytes += 64 * len(set.given) * b.Size()
		case *Polygon:
			bytes += 300 * len(set.Corners)
		}
		if kinks, ok := b.Term.(*Kinks); ok {
			bytes += 300 * len(kinks.List)
		}
		if !b.isPlain() {
			bytes += 400 * b.Size()
		}
	}
	return bytes
}

// Lift restates a problem that is in its natural units.
func (p *Problem) Lift(ctx context.Context) *Lifting {
	return Cached(ctx, p, liftingKey{}, func() *Lifting {
		if !slices.ContainsFunc(p.Parts, func(b Block) bool { return !b.isPlain() }) {
			return &Lifting{Problem: p}
		}
		l := &lifter{Lifting: &Lifting{from: p, where: make([]int, p.N+p.M)}, b: slices.Clone(p.B)}
		stated := p.Blocks
		if last := p.Blocks[len(p.Blocks)-1]; p.Stated() < p.N && last.isPlain() && last.IsSeparable() && last.F.IsZero() {
			stated = stated[:len(stated)-1]
		}
		for _, b := range stated {
			l.addBlock(b)
		}
		for _, part := range p.Parts {
			if diamond, ok := part.Set.(*Diamond); ok {
				l.addDiamond(part, diamond)
			}
		}
		l.addSlacks(p.Blocks[len(stated):])
		return l.finish()
	})
}

// Up returns a point as one of the lifted problem. Near a solution, so is the lifted one.
func (l *Lifting) Up(w []float64) []float64 {
	if l.where == nil {
		return w
	}
	p, lifted := l.from, make([]float64, l.Problem.N+l.Problem.M)
	for i, at := range l.where {
		lifted[at] = w[i]
	}
	v := make([]float64, len(w))
	p.Q(v, w, make([]float64, p.N))
	for i, q := range v {
		v[i] = w[i] - vec.FiniteOrZero(q)
	}
	for _, fill := range l.fillers {
		fill(lifted, w, v)
	}
	return lifted
}

// Down copies to dst the entries of a lifted vector that belong to the problem as given.
func (l *Lifting) Down(dst, lifted []float64) {
	if l.where == nil {
		copy(dst, lifted)
		return
	}
	for i := range dst {
		dst[i] = lifted[l.where[i]]
	}
}

// lifter builds a Lifting.
type lifter struct {
	*Lifting
	blocks []Block
	n      int
	a      []sparse.Entry
	b      []float64
}

func (l *lifter) multiplier(row int) int { return l.Problem.N + row }

func (l *lifter) add(b Block) {
	b.Lo, b.Hi = l.n, l.n+b.Size()
	l.blocks, l.n = append(l.blocks, b), b.Hi
}

func (l *lifter) addBlock(b Block) {
	var players []Block
	for _, part := range b.Parts() {
		for i := part.Lo; i < part.Hi; i++ {
			l.where[i] = l.n + i - b.Lo
		}
		player := Block{Name: part.Name, Lo: part.Lo - b.Lo, Hi: part.Hi - b.Lo, Set: part.Set}
		if !player.isPlain() {
			player.Set = Free(part.Size())
		}
		players = append(players, player)
	}
	// F gains u, and u has a − x for its own operator.
	var pairs []sparse.Entry
	offset := slices.Clone(b.F.Offset)
	pair := func(entry int, at float64) {
		u := len(offset)
		pairs, offset = append(pairs, sparse.Entry{Row: entry, Col: u, Value: 1}, sparse.Entry{Row: u, Col: entry, Value: -1}), append(offset, at)
	}
	for _, part := range b.Parts() {
		first, set := len(offset), Set(nil)
		switch term := part.Term.(type) {
		case *Kinks:
			var jumps []float64
			for i := range part.Size() {
				at, slopes := term.Of(i)
				offset[part.Lo-b.Lo+i] += slopes[0]
				for k, a := range at {
					pair(part.Lo-b.Lo+i, a)
					jumps = append(jumps, slopes[k+1]-slopes[k])
				}
			}
			if len(jumps) > 0 {
				set = NewBox(make([]float64, len(jumps)), jumps)
			}
			l.fillKinks(part, term, l.n+first)
		case *Distance:
			for i, a := range term.Center {
				pair(part.Lo-b.Lo+i, a)
			}
			ball, u := &Ball{make([]float64, part.Size()), term.Weight}, l.n+first
			set, l.fillers = ball, append(l.fillers, func(lifted, _, v []float64) {
				own := lifted[u:][:part.Size()]
				ball.Project(own, floats.SubTo(own, v[part.Lo:part.Hi], term.Center))
			})
		}
		if set != nil {
			players = append(players, Block{Name: "u", Lo: first, Hi: len(offset), Set: set})
		}
	}
	lifted := Block{Name: b.Name, Hi: len(offset), Set: &Product{players}, F: b.F.widened(pairs, offset)}
	if len(players) == 1 {
		lifted.Set = players[0].Set
	}
	l.add(lifted)
}

// fillKinks shares out among the kinks the subgradient that the proximal step finds.
func (l *lifter) fillKinks(part Block, term *Kinks, first int) {
	l.fillers = append(l.fillers, func(lifted, _, v []float64) {
		z, u := make([]float64, part.Size()), first
		part.Prox(z, v[part.Lo:part.Hi], 1)
		for i, zi := range z {
			at, slopes := term.Of(i)
			for k, a := range at {
				if jump := slopes[k+1] - slopes[k]; zi > a {
					lifted[u] = jump
				} else if zi == a {
					lifted[u] = vec.Clamp(v[part.Lo+i]-zi-slopes[k], 0, jump)
				}
				u++
			}
		}
	})
}

// addRow adds the row normal·x = offset on a part's variables, and returns its number.
func (l *lifter) addRow(part Block, side HalfSpace) int {
	for i, value := range side.Normal {
		l.a = append(l.a, sparse.Entry{Row: len(l.b), Col: l.where[part.Lo+i], Value: value})
	}
	l.b = append(l.b, side.Offset)
	return len(l.b) - 1
}

// addDiamond writes x = centre + p − q, with p, q and what they leave of the radius on a simplex.
func (l *lifter) addDiamond(part Block, set *Diamond) {
	n, first, row := part.Size(), l.n, len(l.b)
	for i, c := range set.Center {
		l.a = append(l.a, sparse.Entry{Row: row + i, Col: l.where[part.Lo+i], Value: 1},
			sparse.Entry{Row: row + i, Col: first + i, Value: -1}, sparse.Entry{Row: row + i, Col: first + n + i, Value: 1})
		l.b = append(l.b, c)
	}
	l.add(Block{Name: "shares", Hi: 2*n + 1, Set: &Simplex{set.Radius}, F: Affine(nil, make([]float64, 2*n+1))})
	l.fillers = append(l.fillers, func(lifted, x, v []float64) {
		z := make([]float64, n)
		set.Project(z, v[part.Lo:part.Hi])
		for i, c := range set.Center {
			lifted[first+i], lifted[first+n+i] = max(0, x[part.Lo+i]-c), max(0, c-x[part.Lo+i])
			lifted[l.multiplier(row+i)] = z[i] - v[part.Lo+i]
		}
		lifted[first+2*n] = max(0, set.Radius-floats.Sum(lifted[first:first+2*n]))
	})
}

// addSlacks adds the rows of the sets with flat sides. Their slacks join any that the problem has.
func (l *lifter) addSlacks(own []Block) {
	var lower, upper []float64
	for _, b := range own {
		for i := b.Lo; i < b.Hi; i++ {
			l.where[i] = l.n + i - b.Lo
		}
		lower, upper = slices.Clone(b.Set.(*Box).Lower), slices.Clone(b.Set.(*Box).Upper)
	}
	addSide := func(part Block, side HalfSpace) int {
		row, slack := l.addRow(part, side), l.n+len(lower)
		l.a, lower, upper = append(l.a, sparse.Entry{Row: row, Col: slack, Value: 1}), append(lower, 0), append(upper, math.Inf(1))
		l.fillers = append(l.fillers, func(lifted, x, _ []float64) { lifted[slack] = max(0, -side.excess(x[part.Lo:part.Hi])) })
		return row
	}
	for _, part := range l.from.Parts {
		switch set := part.Set.(type) {
		case *HalfSpace:
			row := addSide(part, *set)
			l.fillers = append(l.fillers, func(lifted, _, v []float64) { lifted[l.multiplier(row)] = -max(0, set.excess(v[part.Lo:part.Hi])) })
		case *Flat:
			for _, side := range set.Rows {
				row := l.addRow(part, side)
				l.fillers = append(l.fillers, func(lifted, _, v []float64) { lifted[l.multiplier(row)] = -side.excess(v[part.Lo:part.Hi]) })
			}
		case *Polygon:
			row := len(l.b)
			for _, side := range set.Sides {
				addSide(part, side)
			}
			l.fillers = append(l.fillers, func(lifted, _, v []float64) { set.pushes(lifted[l.multiplier(row):], v[part.Lo:part.Hi]) })
		}
	}
	if n := len(lower); n > 0 {
		l.add(Block{Name: SlackName, Hi: n, Set: NewBox(lower, upper), F: Affine(nil, make([]float64, n))})
	}
}

// pushes sets the multipliers of the sides that hold v back.
func (p *Polygon) pushes(multipliers, v []float64) {
	switch z, first, second := p.nearest(v); {
	case second >= 0:
		origin, push := [2]float64{}, [2]float64{z[0] - v[0], z[1] - v[1]}
		a, b := [2]float64(p.Sides[first].Normal), [2]float64(p.Sides[second].Normal)
		multipliers[first], multipliers[second] = turn(origin, push, b)/turn(origin, a, b), turn(origin, a, push)/turn(origin, a, b)
	case first >= 0:
		multipliers[first] = -p.Sides[first].excess(v)
	}
}

func (l *lifter) finish() *Lifting {
	p := l.from
	for _, e := range p.A.Entries() {
		l.a = append(l.a, sparse.Entry{Row: e.Row, Col: l.where[e.Col], Value: e.Value})
	}
	for i := range p.M {
		l.where[p.N+i] = l.n + i
	}
	l.Problem = New(l.blocks, l.a, l.b)
	l.Problem.Start, l.a = l.Up(p.Start), nil
	return l.Lifting
}

package traffic

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"fejer/internal/fair"
	"fejer/internal/problem"
)

// layout finds where to draw a network's nodes.
type layout struct {
	*Network
	neighbours [][]int // either way
}

func newLayout(n *Network) *layout {
	g := &layout{n, make([][]int, len(n.Nodes))}
	for _, link := range n.Links {
		g.neighbours[link.From] = append(g.neighbours[link.From], link.To)
	}
	for _, link := range n.Links {
		g.neighbours[link.To] = append(g.neighbours[link.To], link.From)
	}
	return g
}

// place returns the nodes with a position each: the file's where it gives one, and else one found from the links.
func (g *layout) place(ctx context.Context) []problem.RoadNode {
	nodes := make([]problem.RoadNode, len(g.Nodes))
	var linked, missing []int
	for i, node := range g.Nodes {
		nodes[i] = problem.RoadNode{Name: node.Name, X: node.X, Y: node.Y}
		if len(g.neighbours[i]) > 0 {
			if linked = append(linked, i); !node.Placed {
				missing = append(missing, i)
			}
		}
	}
	if 2*len(missing) > len(linked) {
		g.relax(ctx, nodes, linked)
		return nodes
	}
	// A few nodes without a position go amid their neighbours.
	for round := 0; round < 200 && fair.Interrupted(ctx) == nil; round++ {
		for _, i := range missing {
			around := g.neighbours[i]
			var x, y float64
			for _, j := range around {
				x, y = x+nodes[j].X, y+nodes[j].Y
			}
			nodes[i].X, nodes[i].Y = x/float64(len(around)), y/float64(len(around))
		}
	}
	return nodes
}

// hops counts the links from one node to each other, either way. It is 0 where there is no way.
func (g *layout) hops(from int) []float64 {
	hops := make([]float64, len(g.Nodes))
	for queue := []int{from}; len(queue) > 0; queue = queue[1:] {
		for _, next := range g.neighbours[queue[0]] {
			if hops[next] == 0 && next != from {
				hops[next], queue = hops[queue[0]]+1, append(queue, next)
			}
		}
	}
	return hops
}

type spring struct {
	a, b   int
	length float64
}

// relax makes distances in the plane match counts of hops, by the stochastic descent of Zheng, Pawar and Goodman.
// A large network is held to a sample of its nodes only.
func (g *layout) relax(ctx context.Context, nodes []problem.RoadNode, linked []int) {
	random := rand.New(rand.NewPCG(1, 1))
	var springs []spring
	for _, link := range g.Links {
		springs = append(springs, spring{link.From, link.To, 1})
	}
	longest := 1.0
	for _, k := range random.Perm(len(linked))[:min(len(linked), max(10, 200_000/len(linked)))] {
		if fair.Interrupted(ctx) != nil {
			return
		}
		pivot := linked[k]
		hops := g.hops(pivot)
		longest = max(longest, slices.Max(hops))
		for _, i := range linked {
			if i != pivot && hops[i] == 0 {
				hops[i] = longest + 1 // keeps separate pieces apart
			}
			springs = append(springs, spring{pivot, i, hops[i]})
		}
	}
	for _, i := range linked {
		nodes[i].X, nodes[i].Y = random.Float64(), random.Float64()
	}
	const rounds = 30
	for round := 0; round < rounds && fair.Interrupted(ctx) == nil; round++ {
		rate := longest * longest * math.Pow(0.05/(longest*longest), float64(round)/(rounds-1))
		random.Shuffle(len(springs), func(i, j int) { springs[i], springs[j] = springs[j], springs[i] })
		for _, s := range springs {
			a, b := &nodes[s.a], &nodes[s.b]
			dx, dy := a.X-b.X, a.Y-b.Y
			if apart := math.Hypot(dx, dy); apart > 0 {
				move := min(1, rate/(s.length*s.length)) * (apart - s.length) / (2 * apart)
				a.X, a.Y, b.X, b.Y = a.X-move*dx, a.Y-move*dy, b.X+move*dx, b.Y+move*dy
			}
		}
	}
}

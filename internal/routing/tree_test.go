package routing

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// relaxed finds the least costs by Bellman and Ford's method.
func relaxed(g *Graph, from int, costs []float64) []float64 {
	least := slices.Repeat([]float64{math.Inf(1)}, g.Nodes)
	least[from] = 0
	for range g.Nodes {
		for a, link := range g.Links {
			if g.Passes(from, link.From) {
				least[link.To] = min(least[link.To], least[link.From]+costs[a])
			}
		}
	}
	return least
}

func TestTreesHoldTheCheapestRoutes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		nodes := 2 + random.IntN(25)
		links := make([]Link, 1+random.IntN(4*nodes))
		for a := range links {
			links[a] = Link{From: random.IntN(nodes), To: random.IntN(nodes)}
		}
		g, from, costs := NewGraph(nodes, random.IntN(4), links, nil), random.IntN(nodes), make([]float64, len(links))
		tree := g.NewTree()
		var kept order
		for range 4 {
			for a := range costs {
				costs[a] = float64(random.IntN(4)) // with many ties, and loops that cost nothing
			}
			kept = tree.regrow(from, costs, kept)
			if want := relaxed(g, from, costs); !slices.Equal(tree.Cost, want) {
				t.Fatalf("got %v, want %v", tree.Cost, want)
			}
			for to, want := range tree.Cost {
				if math.IsInf(want, 1) {
					continue
				}
				at, cost := from, 0.0
				for _, a := range tree.appendRoute(nil, to) {
					if links[a].From != at || !g.Passes(from, at) {
						t.Fatalf("the route to %d breaks at %d", to, at)
					}
					at, cost = links[a].To, cost+costs[a]
				}
				if at != to || cost != want {
					t.Fatalf("the route to %d ends at %d and costs %v, not %v", to, at, cost, want)
				}
			}
		}
	}
}

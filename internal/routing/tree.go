package routing

import (
	"math"
	"slices"
)

// Tree holds the cheapest routes from one node, found by Dijkstra's method. It is for one goroutine.
type Tree struct {
	// Cost is infinite at a node that cannot be reached.
	Cost []float64

	g    *Graph
	root int32
	back []Arc // the last link of each node's route
	heap []waiting

	done   []bool // false between uses
	sorted order
}

// waiting holds a cost as its bits, which sort as the cost does and compare without a branch.
type waiting struct {
	cost uint64
	node int32
}

// NewTree returns a tree that is yet to be grown.
func (g *Graph) NewTree() *Tree {
	return &Tree{g: g, Cost: make([]float64, g.Nodes), back: make([]Arc, g.Nodes), done: make([]bool, g.Nodes)}
}

// Grow finds the routes from a node. No cost may be negative.
func (t *Tree) Grow(from int, costs []float64) { t.grow(&t.g.out, from, costs) }

// growBack finds the routes to a node.
func (t *Tree) growBack(to int, costs []float64) { t.grow(&t.g.in, to, costs) }

func (t *Tree) grow(arcs *arcs, root int, costs []float64) {
	t.plant(root)
	t.push(waiting{0, t.root})
	t.spread(arcs, costs)
}

func (t *Tree) plant(root int) {
	for i := range t.Cost {
		t.Cost[i] = math.Inf(1)
	}
	t.root, t.Cost[root] = int32(root), 0
}

// spread goes on from the waiting nodes, cheapest first, until none is left.
func (t *Tree) spread(arcs *arcs, costs []float64) {
	best, firstThrough := t.Cost, int32(t.g.firstThrough)
	for len(t.heap) > 0 {
		here := t.pop()
		reached := best[here.node]
		if math.Float64bits(reached) != here.cost {
			continue
		}
		for _, arc := range arcs.at(here.node) {
			cost := reached + costs[arc.Link]
			if !(cost < best[arc.Node]) {
				continue
			}
			best[arc.Node], t.back[arc.Node] = cost, Arc{here.node, arc.Link}
			// Many nodes are zones or dead ends, from which no route goes on.
			if onward := arcs.at(arc.Node); arc.Node >= firstThrough && (len(onward) > 1 || len(onward) == 1 && onward[0].Node != here.node) {
				t.push(waiting{math.Float64bits(cost), arc.Node})
			}
		}
	}
}

func (t *Tree) push(w waiting) {
	t.heap = append(t.heap, w)
	rise(t.heap, len(t.heap)-1, w)
}

func rise(heap []waiting, i int, w waiting) {
	for ; i > 0 && w.cost < heap[(i-1)/2].cost; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = w
}

// pop sinks the hole to the bottom before it fills it, which spares a badly predicted branch at each level.
func (t *Tree) pop() waiting {
	heap, n := t.heap, len(t.heap)-1
	first, last, hole := heap[0], heap[n], 0
	for child := 1; child < n; child = 2*hole + 1 {
		child += int((heap[child+1].cost - heap[child].cost) >> 63)
		heap[hole], hole = heap[child], child
	}
	rise(heap, hole, last)
	t.heap = heap[:n]
	return first
}

// appendRoute appends the links from the root to a node that it reaches, in order.
func (t *Tree) appendRoute(dst []int32, to int) []int32 {
	start := len(dst)
	for node := int32(to); node != t.root; node = t.back[node].Node {
		dst = append(dst, t.back[node].Link)
	}
	slices.Reverse(dst[start:])
	return dst
}

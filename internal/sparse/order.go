package sparse

import (
	"context"
	"math"
	"slices"

	"fejer/internal/fair"
)

// minimumDegree orders the nodes of a graph so that eliminating them fills in little. It follows Amestoy, Davis and Duff,
// "An approximate minimum degree ordering algorithm": an eliminated node becomes an element that stands for the clique of
// its neighbours, degrees are bounded and not counted, and nodes with the same neighbours move as one. It takes over
// the lists of neighbours, and returns nil once ctx has ended.
func minimumDegree(ctx context.Context, neighbours [][]int32) []int32 {
	g := newQuotient(neighbours)
	for pivots := 0; g.left > 0; pivots++ {
		if pivots%256 == 0 && fair.Interrupted(ctx) != nil {
			return nil
		}
		for g.head[g.least] < 0 {
			g.least++
		}
		g.eliminate(g.head[g.least])
	}
	return append(g.order, g.dense...)
}

type node struct {
	variables []int32 // its neighbours; for an element, its members
	elements  []int32
	// weight counts the nodes that a variable stands for. It is 0 once it has been eliminated or merged.
	weight int32
	// degree bounds a variable's. For an element it is the weight of its members, and 0 once another has absorbed it.
	degree         int32
	next, previous int32 // among the variables of this degree
	follower, last int32 // the chain of nodes merged into this one
	seen           int32 // by which pivot
	outside        int32 // an element's weight outside the pivot's
	hash           uint32
}

type quotient struct {
	nodes        []node
	head         []int32 // by degree
	least, left  int32
	order, dense []int32
	pivots       int32
	marks        []int
	mark         int
}

func newQuotient(neighbours [][]int32) *quotient {
	n := len(neighbours)
	g := &quotient{nodes: make([]node, n), head: slices.Repeat([]int32{-1}, n+1), marks: make([]int, n), order: make([]int32, 0, n)}
	// A node with very many neighbours would be visited at every pivot, and belongs at the end anyway.
	crowded := max(16, int(10*math.Sqrt(float64(n))))
	for i, around := range neighbours {
		if len(around) > crowded {
			g.dense = append(g.dense, int32(i))
		} else {
			g.nodes[i] = node{variables: around, weight: 1, follower: -1, last: int32(i)}
			g.left++
		}
	}
	for i := n - 1; i >= 0; i-- {
		if v := &g.nodes[i]; v.weight > 0 {
			for _, j := range v.variables {
				v.degree += g.nodes[j].weight
			}
			g.enlist(int32(i))
		}
	}
	return g
}

func (g *quotient) enlist(i int32) {
	v := &g.nodes[i]
	if v.next, v.previous = g.head[v.degree], -1; v.next >= 0 {
		g.nodes[v.next].previous = i
	}
	g.head[v.degree], g.least = i, min(g.least, v.degree)
}

func (g *quotient) delist(i int32) {
	v := &g.nodes[i]
	if v.next >= 0 {
		g.nodes[v.next].previous = v.previous
	}
	if v.previous >= 0 {
		g.nodes[v.previous].next = v.next
	} else {
		g.head[v.degree] = v.next
	}
}

// retire puts a variable, and those merged into it, next in the order.
func (g *quotient) retire(i int32) {
	g.left -= g.nodes[i].weight
	g.nodes[i].weight, g.nodes[i].degree = 0, 0
	for ; i >= 0; i = g.nodes[i].follower {
		g.order = append(g.order, i)
	}
}

func (g *quotient) eliminate(pivot int32) {
	g.pivots++
	g.delist(pivot)
	g.retire(pivot)
	members := g.gather(pivot)
	for _, i := range members {
		for _, e := range g.nodes[i].elements {
			element := &g.nodes[e]
			if element.seen != g.pivots {
				element.seen, element.outside = g.pivots, element.degree
			}
			element.outside -= g.nodes[i].weight
		}
	}
	for _, i := range members {
		g.prune(i, pivot)
	}
	g.mergeTwins(members)
	members = slices.DeleteFunc(members, func(i int32) bool { return g.nodes[i].weight == 0 })
	element := &g.nodes[pivot]
	for _, i := range members {
		element.degree += g.nodes[i].weight
	}
	for _, i := range members {
		v := &g.nodes[i]
		v.degree = min(v.degree+element.degree, g.left) - v.weight
		g.enlist(i)
	}
	element.variables, element.elements = members, nil
}

// gather returns the pivot's neighbours, and absorbs the elements through which it reached them.
func (g *quotient) gather(pivot int32) []int32 {
	members := g.nodes[pivot].variables[:0]
	take := func(variables []int32) {
		for _, i := range variables {
			if v := &g.nodes[i]; v.weight > 0 && v.seen != g.pivots {
				v.seen, members = g.pivots, append(members, i)
				g.delist(i)
			}
		}
	}
	take(g.nodes[pivot].variables)
	for _, e := range g.nodes[pivot].elements {
		take(g.nodes[e].variables)
		g.nodes[e].degree, g.nodes[e].variables = 0, nil
	}
	return members
}

// prune drops what the pivot's element now covers from a member's lists, and bounds its degree outside that element.
func (g *quotient) prune(i, pivot int32) {
	v, degree, hash := &g.nodes[i], int32(0), uint32(0)
	elements, variables := v.elements[:0], v.variables[:0]
	for _, e := range v.elements {
		if element := &g.nodes[e]; element.outside > 0 && element.degree > 0 {
			elements, degree, hash = append(elements, e), min(degree+element.outside, g.left), hash+uint32(e)
		} else {
			element.degree, element.variables = 0, nil
		}
	}
	for _, j := range v.variables {
		if other := &g.nodes[j]; other.weight > 0 && other.seen != g.pivots {
			variables, degree, hash = append(variables, j), degree+other.weight, hash+uint32(j)
		}
	}
	if degree == 0 { // it fills in nothing more
		g.retire(i)
		return
	}
	v.elements, v.variables, v.degree, v.hash = append(elements, pivot), variables, min(v.degree, degree), hash
}

// mergeTwins makes one variable of members that have the same neighbours.
func (g *quotient) mergeTwins(members []int32) {
	slices.SortFunc(members, func(a, b int32) int { return int(g.nodes[a].hash) - int(g.nodes[b].hash) })
	for k, i := range members {
		v := &g.nodes[i]
		for _, j := range members[k+1:] {
			twin := &g.nodes[j]
			if v.weight == 0 || twin.hash != v.hash {
				break
			}
			if twin.weight > 0 && g.same(v.elements, twin.elements) && g.same(v.variables, twin.variables) {
				g.nodes[v.last].follower, v.last = j, twin.last
				v.weight, twin.weight, twin.degree = v.weight+twin.weight, 0, 0
			}
		}
	}
}

func (g *quotient) same(a, b []int32) bool {
	if len(a) != len(b) {
		return false
	}
	g.mark++
	for _, i := range a {
		g.marks[i] = g.mark
	}
	return !slices.ContainsFunc(b, func(i int32) bool { return g.marks[i] != g.mark })
}

package routing

import "math"

// order lists the nodes from which routes go on, each after its parent in a tree. It is kept small, as each origin has one.
type order []uint16

// mostOrdered bounds origins times nodes for a network whose orders are kept.
const mostOrdered = 32 << 20

func (g *Graph) keepsOrders() bool {
	return g.Nodes <= math.MaxUint16 && g.Nodes*len(g.Origins) <= mostOrdered
}

// regrow is Grow for costs near those of an earlier tree from the same node, whose order it takes and updates.
// Few nodes then need the heap: only those that get cheaper after their turn.
func (t *Tree) regrow(from int, costs []float64, earlier order) order {
	if earlier == nil {
		t.Grow(from, costs)
		earlier = make(order, 0, t.g.Nodes)
		for node, cost := range t.Cost {
			if t.g.Passes(from, node) && !math.IsInf(cost, 1) {
				earlier = append(earlier, uint16(node))
			}
		}
		return t.sort(earlier)
	}
	t.plant(from)
	best, done := t.Cost, t.done
	for _, node := range earlier {
		reached := best[node]
		done[node] = true
		for _, arc := range t.g.out.at(int32(node)) {
			if cost := reached + costs[arc.Link]; cost < best[arc.Node] {
				best[arc.Node], t.back[arc.Node] = cost, Arc{int32(node), arc.Link}
				if done[arc.Node] {
					t.push(waiting{math.Float64bits(cost), arc.Node})
				}
			}
		}
	}
	clear(done)
	if len(t.heap) == 0 {
		return earlier
	}
	t.spread(&t.g.out, costs)
	return t.sort(earlier)
}

// sort moves each node's ancestors ahead of it.
func (t *Tree) sort(nodes order) order {
	done, sorted := t.done, append(t.sorted[:0], uint16(t.root))
	done[t.root] = true
	for _, node := range nodes {
		first := len(sorted)
		for at := int32(node); !done[at]; at = t.back[at].Node {
			done[at], sorted = true, append(sorted, uint16(at))
		}
		for i, j := first, len(sorted)-1; i < j; i, j = i+1, j-1 {
			sorted[i], sorted[j] = sorted[j], sorted[i]
		}
	}
	clear(done)
	t.sorted = sorted
	return append(nodes[:0], sorted...)
}

package sparse

import (
	"context"
	"errors"
	"slices"

	"fejer/internal/fair"
)

// maxFill is the most entries that a triangular factor may have.
const maxFill = 100_000_000

// ErrTooDense refuses a matrix whose factors would not fit in memory.
var ErrTooDense = errors.New("its matrix is too large and dense to factorize")

// analysis is the symbolic part of a factorization: all that follows from where the entries are. It does not change.
type analysis struct {
	places       []place
	order, rank  []int32 // the unknown at each position, and the position of each unknown
	panels       []panel
	panelOf      []int32 // by position
	slots        []int32 // where each entry goes in the lower factor; in the upper, the complement of that
	stored, work int
}

type place struct{ row, col int32 }

// panel is a run of columns of the lower factor that have the same rows, stored densely by rows.
// The upper factor's rows are stored in the same way, transposed.
type panel struct {
	first, width int32
	offset       int
	rows         []int32 // its own columns come first
}

// Columns with fewer entries than narrow are quicker alone than in a panel.
const narrow = 4

// widestPanel keeps the rows that an update multiplies within the fastest cache.
const widestPanel = 32

func analyze(ctx context.Context, n int, places []place) (*analysis, error) {
	if err := fair.Charge(ctx, 200*n+30*len(places)); err != nil {
		return nil, err
	}
	a := &analysis{places: slices.Clone(places), rank: make([]int32, n)}
	graph := neighbours(n, places)
	spare := make([][]int32, n)
	all := slices.Concat(graph...)
	for i, around := range graph {
		spare[i], all = all[:len(around):len(around)], all[len(around):]
	}
	if a.order = minimumDegree(ctx, spare); ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	a.setRanks()
	// Putting each subtree together changes no fill, and lets chains of columns become panels.
	a.order = postorder(a.tree(graph), a.order)
	a.setRanks()
	parent := a.tree(graph)
	counts, err := a.count(ctx, graph, parent)
	if err != nil {
		return nil, err
	}
	a.formPanels(parent, counts)
	a.listRows(graph, parent)
	a.assignSlots()
	return a, nil
}

// neighbours returns the graph of the matrix plus its transpose.
func neighbours(n int, places []place) [][]int32 {
	counts := make([]int, n)
	for _, p := range places {
		counts[p.row]++
		counts[p.col]++
	}
	graph, all := make([][]int32, n), make([]int32, 2*len(places))
	for i, count := range counts {
		graph[i], all = all[:0:count], all[count:]
	}
	for _, p := range places {
		if p.row != p.col {
			graph[p.row], graph[p.col] = append(graph[p.row], p.col), append(graph[p.col], p.row)
		}
	}
	seenBy := slices.Repeat([]int{-1}, n)
	for i, around := range graph {
		graph[i] = around[:0]
		for _, j := range around {
			if seenBy[j] != i {
				seenBy[j], graph[i] = i, append(graph[i], j)
			}
		}
	}
	return graph
}

func (a *analysis) setRanks() {
	for position, i := range a.order {
		a.rank[i] = int32(position)
	}
}

// tree returns the elimination tree: each column's parent is the first row below its diagonal, or −1.
func (a *analysis) tree(graph [][]int32) []int32 {
	parent, ancestor := slices.Repeat([]int32{-1}, len(graph)), slices.Repeat([]int32{-1}, len(graph))
	for position, i := range a.order {
		row := int32(position)
		for _, j := range graph[i] {
			for col := a.rank[j]; col >= 0 && col < row; {
				above := ancestor[col]
				if ancestor[col] = row; above < 0 {
					parent[col] = row
				}
				col = above
			}
		}
	}
	return parent
}

func postorder(parent, order []int32) []int32 {
	n := len(parent)
	sizes := slices.Repeat([]int32{1}, n)
	for col, above := range parent {
		if above >= 0 {
			sizes[above] += sizes[col]
		}
	}
	// Each subtree takes the last positions that its parent has left.
	reordered, ends, end := make([]int32, n), make([]int32, n), int32(n)
	for col := n - 1; col >= 0; col-- {
		room := &end
		if parent[col] >= 0 {
			room = &ends[parent[col]]
		}
		ends[col] = *room - 1
		reordered[ends[col]] = order[col]
		*room -= sizes[col]
	}
	return reordered
}

// count returns the entries below the diagonal in each column. A row's are on the paths from its own entries up the tree.
func (a *analysis) count(ctx context.Context, graph [][]int32, parent []int32) ([]int32, error) {
	counts, seenBy, total := make([]int32, len(graph)), slices.Repeat([]int32{-1}, len(graph)), 0
	for position, i := range a.order {
		row := int32(position)
		for _, j := range graph[i] {
			for col := a.rank[j]; col < row && seenBy[col] != row; col = parent[col] {
				seenBy[col] = row
				counts[col]++
				total++
			}
		}
		if total > maxFill {
			return nil, ErrTooDense
		}
		if row%256 == 0 && fair.Interrupted(ctx) != nil {
			return nil, context.Cause(ctx)
		}
	}
	return counts, nil
}

// formPanels joins a column to the panel of its last child, if that stores few zeros.
func (a *analysis) formPanels(parent, counts []int32) {
	a.panelOf = make([]int32, len(parent))
	heights, needed := []int{}, 0
	for col, below := range counts {
		last := len(a.panels) - 1
		joins := col > 0 && int(parent[col-1]) == col && a.panels[last].width < widestPanel
		if joins {
			width := int(a.panels[last].width) + 1
			zeros := width*(width-1)/2 + width*int(below) - needed - int(below)
			joins = 6*zeros <= needed && width+int(below) > narrow
		}
		if !joins {
			a.panels, heights, needed, last = append(a.panels, panel{first: int32(col)}), append(heights, 0), 0, last+1
		}
		a.panels[last].width++
		a.panelOf[col], heights[last], needed = int32(last), int(a.panels[last].width+below), needed+int(below)
		a.work += int(below) * int(below+1) / 2
	}
	total := 0
	for _, height := range heights {
		total += height
	}
	all := make([]int32, total)
	for k, height := range heights {
		p := &a.panels[k]
		p.offset, p.rows, all = a.stored, all[:0:height], all[height:]
		a.stored += height * int(p.width)
		for col := range p.width {
			p.rows = append(p.rows, p.first+col)
		}
	}
}

func (a *analysis) listRows(graph [][]int32, parent []int32) {
	for position, i := range a.order {
		row := int32(position)
		for _, j := range graph[i] {
			for col := a.rank[j]; col < row; {
				p := &a.panels[a.panelOf[col]]
				if p.rows[len(p.rows)-1] >= row {
					break
				}
				p.rows, col = append(p.rows, row), parent[p.first+p.width-1]
			}
		}
	}
}

func (a *analysis) assignSlots() {
	a.slots = make([]int32, len(a.places))
	for k, at := range a.places {
		row, col := a.rank[at.row], a.rank[at.col]
		if a.slots[k] = a.slot(max(row, col), min(row, col)); row < col {
			a.slots[k] = ^a.slots[k]
		}
	}
}

func (a *analysis) slot(row, col int32) int32 {
	p := &a.panels[a.panelOf[col]]
	at := int(row - p.first)
	if at >= len(p.rows) || p.rows[at] != row {
		at, _ = slices.BinarySearch(p.rows, row)
	}
	return int32(p.offset + at*int(p.width) + int(col-p.first))
}

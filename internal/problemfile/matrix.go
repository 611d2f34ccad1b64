package problemfile

import (
	"math"

	"fejer/internal/document"
	"fejer/internal/sparse"
)

func (s *Scope) squareMatrix(v *document.Value, n int) []sparse.Entry {
	if !v.Exists() {
		return nil
	}
	rows, entries := s.matrix(v, n, n)
	if rows != n {
		v.Fail("the block has size %d, so the matrix needs %s, not %d", n, plural(n, "row"), rows)
	}
	return entries
}

// matrix reads any form of matrix with this many columns. A sparse one that omits its rows has usualRows, if not 0.
func (s *Scope) matrix(v *document.Value, cols, usualRows int) (rows int, entries []sparse.Entry) {
	switch {
	case v.IsMap():
		rows = usualRows
		if given := v.Only("rows", "entries").Get("rows"); given.Exists() || rows == 0 {
			rows = s.Count(given, MaxVariables, "rows")
		}
		return rows, s.sparseEntries(v.Get("entries"), rows, cols)
	case v.IsList():
		items := v.Items()
		for i, item := range items {
			if !item.IsList() && cols > 1 {
				item.Fail("a matrix is a list of rows, and each row is a list, as in [[1, 0], [0, 1]]")
			}
			for j, value := range s.Vector(item.Required(), cols, 0) {
				if value != 0 {
					entries = append(entries, sparse.Entry{Row: i, Col: j, Value: value})
				}
			}
		}
		return len(items), entries
	case v.Word() != "identity":
		v.Fail("a matrix is a list of rows, the word identity, or {rows, entries}")
	}
	for i := range cols {
		entries = append(entries, sparse.Entry{Row: i, Col: i, Value: 1})
	}
	return cols, entries
}

func (s *Scope) sparseEntries(v *document.Value, rows, cols int) []sparse.Entry {
	index := func(v *document.Value, size int, what string) int {
		i := s.Number(v)
		if i < 1 || i > float64(size) || i != math.Floor(i) {
			v.Fail("%s %g is not among 1 to %d (entries count from 1)", what, i, size)
		}
		return int(i) - 1
	}
	items := v.Items()
	entries := make([]sparse.Entry, len(items))
	for k, item := range items {
		triple := item.Items()
		if len(triple) != 3 {
			item.Fail("an entry is [row, column, value]")
		}
		entries[k] = sparse.Entry{Row: index(triple[0], rows, "row"), Col: index(triple[1], cols, "column"), Value: s.Number(triple[2])}
	}
	return entries
}

package problemfile

import (
	"math"
	"slices"

	"fejer/internal/document"
	"fejer/internal/sparse"
)

func (s *Scope) squareMatrix(v *document.Value, n int) Varying[*sparse.Matrix] {
	if !v.Exists() {
		return func(*Setting) *sparse.Matrix { return nil }
	}
	m := s.matrix(v, n, n)
	if rows, _ := m(s.base).Dims(); rows != n {
		v.Fail("the block has size %d, so the matrix needs %s, not %d", n, plural(n, "row"), rows)
	}
	return m
}

// matrix reads any form of matrix with this many columns. A sparse one that omits its rows has usualRows, if not 0.
func (s *Scope) matrix(v *document.Value, cols, usualRows int) Varying[*sparse.Matrix] {
	return Vary(s, func() Varying[*sparse.Matrix] {
		switch {
		case v.IsMap():
			rows := usualRows
			if given := v.Only("rows", "entries").Get("rows"); given.Exists() || rows == 0 {
				rows = s.Count(given, MaxVariables, "rows")
			}
			return withMoving(s.sparseMatrix(v.Get("entries"), rows, cols))
		case v.IsList():
			return withMoving(s.denseMatrix(v, cols))
		case v.Word() != "identity":
			v.Fail("a matrix is a list of rows, the word identity, or {rows, entries}")
		}
		b := sparse.NewBuilder(cols, cols)
		for i := range cols {
			b.Add(i, 1)
			b.EndRow()
		}
		return withMoving(b.Matrix(), nil)
	})
}

func withMoving(fixed *sparse.Matrix, moving []movingEntry) Varying[*sparse.Matrix] {
	slices.SortStableFunc(moving, func(a, b movingEntry) int { return a.row - b.row })
	return func(at *Setting) *sparse.Matrix {
		if len(moving) == 0 {
			return fixed
		}
		rows, cols := fixed.Dims()
		b, rest := sparse.NewBuilder(cols, fixed.Nonzeros()+len(moving)), moving
		for i := range rows {
			for b.AddRow(fixed, i, 0); len(rest) > 0 && rest[0].row == i; rest = rest[1:] {
				b.Add(rest[0].col, rest[0].At(at))
			}
			b.EndRow()
		}
		return b.Matrix()
	}
}

func (s *Scope) denseMatrix(v *document.Value, cols int) (*sparse.Matrix, []movingEntry) {
	written := 0
	for _, item := range v.All() {
		written += max(1, item.Len())
	}
	s.reserve(12 * written)
	b, room := sparse.NewBuilder(cols, written), make([]float64, 0, cols)
	var moving []movingEntry
	for i, item := range v.All() {
		s.base.Check()
		var values []float64
		var movingHere []movingEntry
		if item.IsList() {
			values, movingHere = s.list(room, item, cols, 0)
		} else if cols > 1 {
			item.Fail("a matrix is a list of rows, and each row is a list, as in [[1, 0], [0, 1]]")
		} else if only := s.Number(item); only.sliding != nil {
			movingHere = []movingEntry{{Number: only}}
		} else {
			values = append(room, only.Value)
		}
		for j, value := range values {
			b.Add(j, value)
		}
		for _, m := range movingHere {
			moving = append(moving, movingEntry{i, m.col, m.Number})
		}
		b.EndRow()
	}
	return b.Matrix(), moving
}

func (s *Scope) sparseMatrix(v *document.Value, rows, cols int) (*sparse.Matrix, []movingEntry) {
	fits := func(i float64, size int) bool { return i >= 1 && i <= float64(size) && i == math.Floor(i) }
	index := func(v *document.Value, size int, what string) int {
		i := s.structure(v)
		if !fits(i, size) {
			v.Fail("%s %g is not among 1 to %d (entries count from 1)", what, i, size)
		}
		return int(i) - 1
	}
	s.reserve(8*rows + 40*v.Len())
	entries, room := make([]sparse.Entry, 0, v.Len()), make([]float64, 0, 3)
	var moving []movingEntry
	for k, item := range v.All() {
		if k%4096 == 0 {
			s.base.Check()
		}
		if e, plain := item.AppendNumbers(room); plain && len(e) == 3 && fits(e[0], rows) && fits(e[1], cols) {
			entries = append(entries, sparse.Entry{Row: int(e[0]) - 1, Col: int(e[1]) - 1, Value: e[2]})
			continue
		}
		triple := item.Items()
		if len(triple) != 3 {
			item.Fail("an entry is [row, column, value]")
		}
		if e := (movingEntry{index(triple[0], rows, "row"), index(triple[1], cols, "column"), s.Number(triple[2])}); e.sliding != nil {
			moving = append(moving, e)
		} else {
			entries = append(entries, sparse.Entry{Row: e.row, Col: e.col, Value: e.Value})
		}
	}
	return sparse.New(rows, cols, entries), moving
}

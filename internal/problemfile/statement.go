package problemfile

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"fejer/internal/formula"
	"fejer/internal/problem"
	"fejer/internal/vec"
)

// The statement is for reading on a screen, so whatever is larger than this is only named.
const (
	longestStatement = 24
	tallestColumn    = 8
	largestTypeset   = 200
)

func (r *reader) state(line string) {
	if len(r.statement) == longestStatement {
		line = `\vdots`
	}
	if len(r.statement) <= longestStatement {
		r.statement = append(r.statement, line)
	}
}

func (r *reader) stateRows(c coupling) {
	if len(c.b) > tallestColumn || len(c.entries) > tallestColumn*tallestColumn {
		r.state(fmt.Sprintf(`Ax = b \text{ with %d rows}`, len(c.b)))
		return
	}
	rows := make([][]*formula.Node, len(c.b))
	for _, e := range c.entries {
		b := &r.blocks[slices.IndexFunc(r.blocks, func(b problem.Block) bool { return e.Col < b.Hi })]
		rows[e.Row] = append(rows[e.Row], linearTerm(b, e.Col-b.Lo, e.Value))
	}
	for i, terms := range rows {
		r.state(linearTeX(terms) + " = " + formula.NumberTeX(c.b[i]))
	}
}

func linearTerm(b *problem.Block, i int, value float64) *formula.Node {
	return formula.Mul(formula.Number(value), formula.Variable(b.VariableName(i), i))
}

func linearTeX(terms []*formula.Node) string {
	return strings.ReplaceAll(formula.Sum(terms...).TeX(), `-1\,`, "-")
}

func shortTeX(n *formula.Node) string {
	if n.Size() > largestTypeset {
		return `\cdots`
	}
	return n.TeX()
}

func columnTeX(n int, entry func(i int) string) string {
	if n > tallestColumn {
		return fmt.Sprintf(`(\text{%d entries})`, n)
	}
	entries := make([]string, n)
	for i := range entries {
		entries[i] = entry(i)
	}
	switch {
	case n == 1:
		return entries[0]
	case len(strings.Join(entries, "")) <= 6*n:
		return "(" + strings.Join(entries, `,\ `) + ")"
	}
	return `\begin{pmatrix}` + strings.Join(entries, `\\ `) + `\end{pmatrix}`
}

func formulasTeX(nodes []*formula.Node) string {
	return columnTeX(len(nodes), func(i int) string { return shortTeX(nodes[i]) })
}

func affineTeX(o *problem.Operator, b *problem.Block) string {
	return columnTeX(b.Size(), func(i int) string {
		terms := []*formula.Node{formula.Number(o.Offset[i])}
		cols, values := o.Matrix.Row(i)
		for k, j := range cols {
			terms = append(terms, linearTerm(b, int(j), values[k]))
		}
		return linearTeX(terms)
	})
}

func vectorTeX(v []float64) string {
	if slices.Min(v) == slices.Max(v) {
		return formula.NumberTeX(v[0])
	}
	return columnTeX(len(v), func(i int) string { return formula.NumberTeX(v[i]) })
}

func setTeX(b *problem.Block, mapped bool) string {
	x := formula.NameTeX(b.Name)
	if mapped {
		x = "T(" + x + ")"
	}
	switch set := b.Set.(type) {
	case *problem.Ball:
		if vec.Norm(set.Center) > 0 {
			x += " - " + strings.ReplaceAll(vectorTeX(set.Center), "-", "{-}")
		}
		return `\|` + x + `\| \le ` + formula.NumberTeX(set.Radius)
	case *problem.Simplex:
		return x + ` \ge 0,\ \textstyle\sum ` + x + ` = ` + formula.NumberTeX(set.Sum)
	case *problem.Box:
		below, above := !math.IsInf(slices.Max(set.Lower), 0), !math.IsInf(slices.Min(set.Upper), 0)
		switch {
		case below && above:
			return vectorTeX(set.Lower) + ` \le ` + x + ` \le ` + vectorTeX(set.Upper)
		case below:
			return x + ` \ge ` + vectorTeX(set.Lower)
		case above:
			return x + ` \le ` + vectorTeX(set.Upper)
		}
	}
	if b.Size() == 1 {
		return x + ` \in \mathbb{R}`
	}
	return fmt.Sprintf(`%s \in \mathbb{R}^{%d}`, x, b.Size())
}

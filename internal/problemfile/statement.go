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

// statement is the problem in lines of TeX. A line that shows numbers takes them from the problem at hand.
type statement []func(*problem.Problem) string

func (s *statement) addFor(line func(*problem.Problem) string) {
	if len(*s) == longestStatement {
		line = func(*problem.Problem) string { return `\vdots` }
	}
	if len(*s) <= longestStatement {
		*s = append(*s, line)
	}
}

// add typesets a line now, if there is room for it.
func (s *statement) add(typeset func() string) {
	if len(*s) <= longestStatement {
		line := typeset()
		s.addFor(func(*problem.Problem) string { return line })
	}
}

func (s statement) of(p *problem.Problem) []string {
	lines := make([]string, len(s))
	for i, line := range s {
		lines[i] = line(p)
	}
	return lines
}

func (r *reader) stateRows(rows, nonzeros int) {
	if rows > tallestColumn || nonzeros > tallestColumn*tallestColumn {
		r.statement.add(func() string { return fmt.Sprintf(`Ax = b \text{ with %d rows}`, rows) })
		return
	}
	for i := range rows {
		r.statement.addFor(func(p *problem.Problem) string {
			var terms []*formula.Node
			cols, values := p.A.Row(i)
			for k, j := range cols {
				terms = append(terms, linearTerm(p.CoordinateName(int(j)), values[k]))
			}
			return linearTeX(terms) + " = " + formula.NumberTeX(p.B[i])
		})
	}
}

func relationTeX(relation formula.Relation) string {
	if relation.Difference().Size() > largestTypeset {
		return `\text{a long constraint}`
	}
	return relation.TeX()
}

func linearTerm(name string, value float64) *formula.Node {
	return formula.Mul(formula.Number(value), formula.Variable(name, 0))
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

func affineTeX(b *problem.Block, symbol string) string {
	o := b.F
	if symbol == "T" {
		o = b.T
	}
	return columnTeX(b.Size(), func(i int) string {
		terms := []*formula.Node{formula.Number(o.Offset[i])}
		cols, values := o.Matrix.Row(i)
		for k, j := range cols {
			terms = append(terms, linearTerm(b.VariableName(int(j)), values[k]))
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

func setTeX(b *problem.Block) string {
	x := formula.NameTeX(b.Name)
	if b.T != nil {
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

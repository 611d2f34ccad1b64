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
type statement []func(*Setting, *problem.Problem) string

func (s *statement) addFor(line func(*Setting, *problem.Problem) string) {
	if len(*s) == longestStatement {
		line = func(*Setting, *problem.Problem) string { return `\vdots` }
	}
	if len(*s) <= longestStatement {
		*s = append(*s, line)
	}
}

// add typesets a line now, if there is room for it.
func (s *statement) add(typeset func() string) {
	if len(*s) <= longestStatement {
		line := typeset()
		s.addFor(func(*Setting, *problem.Problem) string { return line })
	}
}

func (s statement) of(at *Setting, p *problem.Problem) []string {
	lines := make([]string, len(s))
	for i, line := range s {
		lines[i] = line(at, p)
	}
	return lines
}

func (r *reader) stateRows(rows, nonzeros int) {
	if rows > tallestColumn || nonzeros > tallestColumn*tallestColumn {
		r.statement.add(func() string { return fmt.Sprintf(`Ax = b \text{ with %d rows}`, rows) })
		return
	}
	for i := range rows {
		r.statement.addFor(func(_ *Setting, p *problem.Problem) string {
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

// affineEntry returns entry i of an affine operator as a formula.
func affineEntry(o *problem.Operator, i int, variable func(j int) *formula.Node) *formula.Node {
	terms := []*formula.Node{formula.Number(o.Offset[i])}
	cols, values := o.Matrix.Row(i)
	for k, j := range cols {
		terms = append(terms, formula.Mul(formula.Number(values[k]), variable(int(j))))
	}
	return formula.Sum(terms...)
}

func affineTeX(b *problem.Block, o *problem.Operator) string {
	variable := func(j int) *formula.Node { return formula.Variable(b.VariableName(j), 0) }
	return columnTeX(b.Size(), func(i int) string { return linearTeX([]*formula.Node{affineEntry(o, i, variable)}) })
}

func vectorTeX(v []float64) string {
	if slices.Min(v) == slices.Max(v) {
		return formula.NumberTeX(v[0])
	}
	return columnTeX(len(v), func(i int) string { return formula.NumberTeX(v[i]) })
}

// fromTeX writes x less a centre, unless that is 0.
func fromTeX(x string, center []float64) string {
	if vec.Norm(center) == 0 {
		return x
	}
	return x + " - " + strings.ReplaceAll(vectorTeX(center), "-", "{-}")
}

func termTeX(b *problem.Block, term problem.Term) string {
	x := formula.NameTeX(b.Name)
	head := "g(" + x + ") = "
	if round, ok := term.(*problem.Distance); ok {
		return head + formula.NumberTeX(round.Weight) + `\|` + fromTeX(x, round.Center) + `\|`
	}
	kinks := term.(*problem.Kinks).List
	var summands []string
	for _, k := range kinks[:min(len(kinks), 4)] {
		inner := fromTeX(formula.NameTeX(b.VariableName(k.Entry)), []float64{k.At})
		if inner = `|` + inner + `|`; k.Left != -k.Right {
			inner = `\max(0, ` + strings.Trim(inner, "|") + `)`
		}
		summands = append(summands, formula.NumberTeX(k.Right)+inner)
	}
	if len(kinks) > len(summands) {
		summands = append(summands, `\cdots`)
	}
	return head + strings.Join(summands, " + ")
}

func sidesTeX(b *problem.Block, mapped bool, rows [][]float64, sign string, rhs []float64) string {
	if len(rows) == 0 || len(rows) > 3 || b.Size() > tallestColumn || mapped {
		return `\text{in ` + problem.Noun(b.Set) + `}`
	}
	lines := make([]string, len(rows))
	for k, row := range rows {
		var terms []*formula.Node
		for i, value := range row {
			terms = append(terms, linearTerm(b.VariableName(i), value))
		}
		lines[k] = linearTeX(terms) + sign + formula.NumberTeX(rhs[k])
	}
	return strings.Join(lines, `,\ `)
}

func setTeX(b *problem.Block, mapped bool) string {
	x := formula.NameTeX(b.Name)
	if mapped {
		x = "T(" + x + ")"
	}
	switch set := b.Set.(type) {
	case *problem.Ball:
		return `\|` + fromTeX(x, set.Center) + `\| \le ` + formula.NumberTeX(set.Radius)
	case *problem.Diamond:
		return `\|` + fromTeX(x, set.Center) + `\|_1 \le ` + formula.NumberTeX(set.Radius)
	case *problem.HalfSpace:
		return x + `:\ ` + sidesTeX(b, mapped, [][]float64{set.Normal}, ` \le `, []float64{set.Offset})
	case *problem.Flat:
		rows, rhs := set.Given()
		return x + `:\ ` + sidesTeX(b, mapped, rows, " = ", rhs)
	case *problem.Polygon:
		var corners []string
		for _, c := range set.Corners[:min(len(set.Corners), tallestColumn)] {
			corners = append(corners, "("+formula.NumberTeX(c[0])+", "+formula.NumberTeX(c[1])+")")
		}
		if len(set.Corners) > len(corners) {
			corners = append(corners, `\dots`)
		}
		return x + ` \in \operatorname{conv}\{` + strings.Join(corners, `,\allowbreak `) + `\}`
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

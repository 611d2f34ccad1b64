package problemfile

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"fejer/internal/document"
	"fejer/internal/fair"
	"fejer/internal/problem"
	"fejer/internal/sparse"
	"fejer/internal/vec"
)

// qps is a linear or quadratic programme as an MPS or QPS file states it: minimize c₀ + cᵀx + ½xᵀQx.
type qps struct {
	name      string
	maximize  bool
	objective string         // the name of its row
	rowIndex  map[string]int // −1 for a further row of type N, which is left out
	colIndex  map[string]int
	rows      []qpsRow
	columns   []qpsColumn
	constant  float64
	a, q      []sparse.Entry
	warnings  []string
}

type qpsRow struct {
	kind         byte // E, L or G
	side, extent float64
	ranged       bool
}

type qpsColumn struct {
	name               string
	cost, lower, upper float64
	lowerSet           bool
	line               int // of its last bound
}

// IsQPS reports whether a text is in the MPS format, or its extension QPS. Its sections come before anything else.
func IsQPS(text string) bool {
	lines := 0
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); line == "" || line[0] == '*' {
			continue
		}
		first := strings.ToUpper(strings.Fields(line[:min(len(line), 100)])[0])
		if strings.EqualFold(line, "ROWS") || lines == 0 && first == "NAME" && !strings.Contains(line, ":") {
			return true
		}
		if lines++; lines > 5 || lines == 1 && first != "NAME" && first != "OBJSENSE" {
			break
		}
	}
	return false
}

// ReadQPS reads a file in free form or, if that fails, in fixed columns, where a name may hold blanks.
func ReadQPS(ctx context.Context, text string) (*problem.Problem, error) {
	ctx, refund := fair.Scope(ctx)
	defer refund()
	if err := fair.Charge(ctx, 30*len(text)); err != nil {
		return nil, err
	}
	p, err := readQPS(ctx, text, strings.Fields)
	free, misread := errors.AsType[*document.Error](err)
	if !misread {
		return p, err
	}
	p, err = readQPS(ctx, text, fixedFields)
	if fixed, ok := errors.AsType[*document.Error](err); ok && fixed.Line <= free.Line {
		return nil, free
	}
	return p, err
}

func fixedFields(line string) (fields []string) {
	for _, columns := range [][2]int{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, len(line)}} {
		if columns[0] >= len(line) {
			break
		}
		if columns[0] > 1 && line[columns[0]-1] != ' ' { // it is not in columns after all
			return strings.Fields(line)
		}
		if field := strings.TrimSpace(line[columns[0]:min(columns[1], len(line))]); field != "" {
			fields = append(fields, field)
		}
	}
	return fields
}

// problem gives each inequality a slack, as a problem file's constraints get. That of a range has an upper bound too.
func (f *qps) problem() *problem.Problem {
	n, sense := len(f.columns), 1.0
	if f.maximize {
		sense = -1
	}
	cost, lower, upper, labels := make([]float64, n), make([]float64, n), make([]float64, n), map[int]string{}
	for j, c := range f.columns {
		if c.lower > c.upper || math.IsInf(c.lower, 1) || math.IsInf(c.upper, -1) {
			Place{Line: c.line}.Fail("the column %.60q has lower bound %g and upper bound %g", c.name, c.lower, c.upper)
		}
		if cost[j], lower[j], upper[j] = sense*c.cost, c.lower, c.upper; j < 100 {
			labels[j] = strings.Clone(c.name)
		}
	}
	for k := range f.q {
		f.q[k].Value *= sense
	}
	operator, constant := problem.Affine(sparse.New(n, n, f.q), cost), f.constant
	operator.Potential = func(x []float64) float64 { return constant + sense*operator.QuadraticPotential(x) }
	blocks := []problem.Block{{Name: "x", Hi: n, Set: problem.NewBox(lower, upper), F: operator}}

	b, signs, widths := make([]float64, len(f.rows)), make([]string, len(f.rows)), []float64{}
	for i, row := range f.rows {
		width := math.Inf(1)
		if row.ranged {
			width = math.Abs(row.extent)
		}
		switch b[i] = row.side; {
		case width == 0 || row.kind == 'E' && !row.ranged:
			signs[i] = "="
			continue
		case row.kind == 'L' || row.kind == 'E' && row.extent < 0:
			signs[i], f.a = "<=", append(f.a, sparse.Entry{Row: i, Col: n + len(widths), Value: 1})
		default:
			signs[i], f.a = ">=", append(f.a, sparse.Entry{Row: i, Col: n + len(widths), Value: -1})
		}
		widths = append(widths, width)
	}
	if slacks := len(widths); slacks > 0 {
		zero := make([]float64, slacks)
		blocks = append(blocks, problem.Block{Name: problem.SlackName, Lo: n, Hi: n + slacks, Set: problem.NewBox(zero, widths), F: problem.Affine(nil, zero)})
	}
	p := problem.New(blocks, f.a, b)
	if !p.A.IsFinite() || !operator.Matrix.IsFinite() || !vec.AllFinite(cost) {
		Place{}.Fail("the coefficients add up to a number that is not finite")
	}
	p.Signs, p.About = signs, f.about(operator.Matrix.Nonzeros() > 0, len(widths))
	// These files are seldom scaled with a splitting method in mind.
	p.About.Show.Labels, p.About.Show.Method, p.About.Show.Params = labels, "auto", map[string]float64{}
	return p
}

func (f *qps) about(quadratic bool, inequalities int) problem.About {
	kind, goal := "linear", `c^{\top}x`
	if quadratic {
		kind, goal = "quadratic", goal+` + \tfrac12 x^{\top}Qx`
	}
	about := problem.About{
		Title: strings.Clone(cmp.Or(f.name, "Untitled problem")), Warnings: f.warnings,
		Description: fmt.Sprintf("A %s programme with %s and %s.", kind, plural(len(f.columns), "variable"), plural(len(f.rows), "constraint")),
		Statement:   []string{map[bool]string{false: `\min\ `, true: `\max\ `}[f.maximize] + goal, `\ell \le x \le u`},
		Show:        problem.Show{Order: math.MaxInt32},
	}
	if len(f.rows) > 0 {
		about.Statement = append(about.Statement, fmt.Sprintf(`Ax = b \text{ in %d rows, and } \lessgtr \text{ in %d}`, len(f.rows)-inequalities, inequalities))
	}
	return about
}

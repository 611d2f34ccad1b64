package problemfile

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"fejer/internal/problem"
	"fejer/internal/sparse"
)

// qpsReader reads the lines of one section after another.
type qpsReader struct {
	qps
	Place
	// A file may hold several sets of right sides, ranges or bounds. The first of each is used.
	sets    map[string]string
	section string
	// triangle holds the places given off the diagonal of a QUADOBJ, which lists each pair once.
	triangle map[[2]int]bool
	wholeQ   bool
}

const (
	noIntegers = "integer variables make a problem that is not convex, which Fejér does not solve"
	// mpsInfinity is what these files write for no bound.
	mpsInfinity = 1e30
)

func readQPS(ctx context.Context, text string, split func(string) []string) (_ *problem.Problem, err error) {
	defer catch(&err)
	r := &qpsReader{qps: qps{rowIndex: map[string]int{}, colIndex: map[string]int{}}, sets: map[string]string{}, triangle: map[[2]int]bool{}}
	sections := map[string]func([]string){
		"NAME": r.unexpected, "OBJSENSE": r.sense, "OBJNAME": func(fields []string) { r.objective = fields[0] },
		"ROWS": r.row, "COLUMNS": r.column, "RHS": r.side, "RANGES": r.extent, "BOUNDS": r.bound,
		"QUADOBJ": r.quadratic, "QSECTION": r.quadratic, "QMATRIX": r.quadratic,
	}
	read, at := r.unexpected, Setting{Context: ctx}
	for line := range strings.Lines(text) {
		if r.Line++; r.Line%1024 == 0 {
			at.Check()
		}
		line = strings.TrimRight(line, " \t\n")
		trimmed := strings.TrimLeft(line, " \t")
		if trimmed == "" || trimmed[0] == '*' {
			continue
		}
		word, rest := trimmed, ""
		if blank := strings.IndexAny(trimmed, " \t"); blank > 0 {
			word, rest = trimmed[:blank], strings.TrimSpace(trimmed[blank:])
		}
		// A heading stands alone or at the margin. In free form data may stand there too, and RHS is a usual name for a set.
		if heading := strings.ToUpper(word); rest != "" && (trimmed != line || !slices.Contains(headingsWithValues, heading)) || rest == "" && r.section == "OBJSENSE" && sections[heading] == nil {
			read(split(line))
		} else if heading == "ENDATA" {
			return r.finish(), nil
		} else if next := sections[heading]; next != nil {
			read, r.section = next, heading
			r.open(rest, read)
		} else if r.section == "OBJNAME" {
			read(split(line))
		} else {
			r.Fail("the section %.40q is not read; constraints must be linear, and variables continuous", word)
		}
	}
	r.Fail("the file ends without ENDATA; is it cut short?")
	return nil, nil
}

var headingsWithValues = []string{"NAME", "OBJSENSE", "OBJNAME", "QSECTION", "QCMATRIX", "CSECTION"}

func (r *qpsReader) open(value string, read func([]string)) {
	switch {
	case r.section == "NAME":
		r.name = value
	case r.section == "QSECTION" && value != "" && value != r.objective:
		r.Fail("the constraint %.60q is quadratic; constraints must be linear", value)
	case r.section != "QSECTION" && value != "":
		read([]string{value})
	}
}

func (r *qpsReader) finish() *problem.Problem {
	switch {
	case len(r.columns) == 0:
		r.Fail("the file has no columns")
	case len(r.columns) > MaxVariables || len(r.rows) > MaxVariables:
		r.Fail("more than the limit of %d variables, or of as many rows", MaxVariables)
	}
	if r.wholeQ { // only the symmetric part of Q counts
		for k, e := range r.q {
			r.q[k].Value /= 2
			r.q = append(r.q, sparse.Entry{Row: e.Col, Col: e.Row, Value: e.Value / 2})
		}
	}
	return r.problem()
}

func (r *qpsReader) unexpected(fields []string) {
	r.Fail("expected a section such as ROWS, not %.40q", strings.Join(fields, " "))
}

func (r *qpsReader) expect(fields []string, form string, counts ...int) {
	if !slices.Contains(counts, len(fields)) {
		r.Fail("a line of %s is %s, not %.60q", r.section, form, strings.Join(fields, " "))
	}
}

// number reads a value, which in a bound may be infinite.
func (r *qpsReader) number(text string) float64 {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil {
		value, err = strconv.ParseFloat(fortran.Replace(text), 64)
	}
	switch {
	case err != nil && strings.Contains(text, ","):
		r.Fail("%.40q is not a number: write decimals with a point, and no thousands separator", text)
	case r.section == "BOUNDS" && math.Abs(value) >= mpsInfinity:
		return math.Copysign(math.Inf(1), value)
	case r.section == "RHS" && math.IsInf(value, 0):
		return math.Copysign(mpsInfinity, value)
	case err != nil || math.IsNaN(value) || math.IsInf(value, 0) && r.section != "RANGES":
		r.Fail("%.40q is not a finite number", text)
	}
	return value
}

var fortran = strings.NewReplacer("D", "e", "d", "e", "−", "-")

func (r *qpsReader) sense(fields []string) {
	word := strings.ToUpper(fields[0])
	if r.maximize = strings.HasPrefix(word, "MAX"); !r.maximize && !strings.HasPrefix(word, "MIN") {
		r.Fail("OBJSENSE is MIN or MAX, not %.40q", fields[0])
	}
}

func (r *qpsReader) row(fields []string) {
	r.expect(fields, "a type and a name", 2)
	kind, name := strings.ToUpper(fields[0]), fields[1]
	if _, taken := r.rowIndex[name]; taken {
		r.Fail("two rows are named %.60q", name)
	}
	switch kind {
	case "N":
		r.objective, r.rowIndex[name] = cmp.Or(r.objective, name), -1
	case "E", "L", "G":
		r.rowIndex[name], r.rows = len(r.rows), append(r.rows, qpsRow{kind: kind[0]})
	default:
		r.Fail("a row's type is N, E, L or G, not %.20q", fields[0])
	}
}

// pairs calls use for each row and value in a list of them. The row is −1 for the objective.
func (r *qpsReader) pairs(fields []string, use func(row int, value float64)) {
	for pair := range slices.Chunk(fields, 2) {
		row, known := r.rowIndex[pair[0]]
		if !known {
			r.Fail("no row is named %.60q", pair[0])
		}
		if value := r.number(pair[1]); row >= 0 || pair[0] == r.objective {
			use(row, value)
		}
	}
}

func (r *qpsReader) column(fields []string) {
	if len(fields) > 1 && strings.EqualFold(fields[1], "'MARKER'") {
		r.Fail(noIntegers)
	}
	r.expect(fields, "a column, and one or two rows with their values", 3, 5)
	j, known := r.colIndex[fields[0]]
	if !known {
		j = len(r.columns)
		r.colIndex[fields[0]], r.columns = j, append(r.columns, qpsColumn{name: fields[0], upper: math.Inf(1)})
	}
	r.pairs(fields[1:], func(row int, value float64) {
		if row < 0 {
			r.columns[j].cost += value
		} else {
			r.a = append(r.a, sparse.Entry{Row: row, Col: j, Value: value})
		}
	})
}

// inFirstSet reports whether a line belongs to its section's first set. The set's name may be left out.
func (r *qpsReader) inFirstSet(name string) bool {
	if r.sets[r.section] = cmp.Or(r.sets[r.section], name); name == "" || name == r.sets[r.section] {
		return true
	}
	if warning := fmt.Sprintf("Only the first set of %s was read.", r.section); !slices.Contains(r.warnings, warning) {
		r.warnings = append(r.warnings, warning)
	}
	return false
}

func (r *qpsReader) pairsOfSet(fields []string, use func(row int, value float64)) {
	r.expect(fields, "a set's name, and one or two rows with their values", 2, 3, 4, 5)
	if named := len(fields) % 2; named == 0 || r.inFirstSet(fields[0]) {
		r.pairs(fields[named:], use)
	}
}

func (r *qpsReader) side(fields []string) {
	r.pairsOfSet(fields, func(row int, value float64) {
		if row < 0 {
			r.constant = -value
		} else {
			r.rows[row].side = value
		}
	})
}

func (r *qpsReader) extent(fields []string) {
	r.pairsOfSet(fields, func(row int, value float64) {
		if row >= 0 {
			r.rows[row].extent, r.rows[row].ranged = value, true
		}
	})
}

func (r *qpsReader) columnNamed(name string) int {
	j, known := r.colIndex[name]
	if !known {
		r.Fail("no column is named %.60q", name)
	}
	return j
}

func (r *qpsReader) bound(fields []string) {
	r.expect(fields, "a type, a set's name, a column and a value", 2, 3, 4)
	kind, value := strings.ToUpper(fields[0]), 0.0
	switch last := len(fields) - 1; kind {
	case "UP", "LO", "FX":
		r.expect(fields, "a type, a set's name, a column and a value", 3, 4)
		value, fields = r.number(fields[last]), fields[:last]
	case "FR", "MI", "PL":
		if _, isColumn := r.colIndex[fields[last]]; last == 3 || last == 2 && !isColumn { // a value that means nothing
			fields = fields[:last]
		}
	case "BV", "LI", "UI", "SC":
		r.Fail(noIntegers)
	default:
		r.Fail("a bound's type is UP, LO, FX, FR, MI or PL, not %.20q", fields[0])
	}
	c := &r.columns[r.columnNamed(fields[len(fields)-1])]
	if len(fields) == 3 && !r.inFirstSet(fields[1]) {
		return
	}
	switch c.line = r.Line; kind {
	case "UP":
		if c.upper = value; value < 0 && !c.lowerSet { // as other readers take it
			c.lower = math.Inf(-1)
		}
	case "LO":
		c.lower, c.lowerSet = value, true
	case "FX":
		c.lower, c.upper, c.lowerSet = value, value, true
	case "FR":
		c.lower, c.upper = math.Inf(-1), math.Inf(1)
	case "MI":
		c.lower = math.Inf(-1)
	case "PL":
		c.upper = math.Inf(1)
	}
}

func (r *qpsReader) quadratic(fields []string) {
	r.expect(fields, "two columns and a value", 3, 5)
	i := r.columnNamed(fields[0])
	r.wholeQ = r.section == "QMATRIX"
	for pair := range slices.Chunk(fields[1:], 2) {
		j, value := r.columnNamed(pair[0]), r.number(pair[1])
		if r.q = append(r.q, sparse.Entry{Row: i, Col: j, Value: value}); i == j || r.wholeQ {
			continue
		}
		if r.triangle[[2]int{i, j}] = true; r.triangle[[2]int{j, i}] {
			r.Fail("%s lists one triangle of Q, but this entry stands in both; name the section QMATRIX if it lists all of Q", r.section)
		}
		r.q = append(r.q, sparse.Entry{Row: j, Col: i, Value: value})
	}
}

package explore

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"fejer/internal/fair"
	"fejer/internal/library"
	"fejer/internal/solve"
	"fejer/internal/solve/step"
)

// Table is a table of step counts from a paper, with ours beside the published ones.
type Table struct {
	Title    string   `json:"title"`
	Settings string   `json:"settings"`
	Columns  []string `json:"columns"`
	Rows     []Row    `json:"rows"`
}

// Row is one method with its parameters. Published is nil where the paper has no such row.
type Row struct {
	Label     string     `json:"label"`
	Published []int      `json:"published" ts:"number[] | null"`
	Runs      []TableRun `json:"runs"`
}

// TableRun is a cell of ours, with all that is needed to run it again under the paper's stopping test.
type TableRun struct {
	Problem string       `json:"problem"` // the text of a problem file
	Method  string       `json:"method"`
	Params  step.Params  `json:"params"`
	Printed bool         `json:"printed"`
	Steps   int          `json:"steps"`
	Status  solve.Status `json:"status"`
}

// TablesNote goes with the tables wherever they are shown.
const TablesNote = "Neither paper gives all its settings, so the tables cannot be matched exactly. " +
	"Our counts use each paper's own stopping test at 1e-6, and are computed on request."

// Tables computes the papers' tables.
func Tables(ctx context.Context) ([]Table, error) {
	tables := []Table{
		sunLiuTable(),
		suiLiuTable(1, 10, []int{97, 95, 83, 93}, []int{51, 51, 58, 69}, []int{32, 30, 40, 41}),
		suiLiuTable(2, 20, []int{170, 170, 163, 170}, []int{107, 104, 107, 111}, []int{52, 52, 54, 55}),
	}
	var runs []*TableRun
	for _, table := range tables {
		for _, row := range table.Rows {
			for i := range row.Runs {
				runs = append(runs, &row.Runs[i])
			}
		}
	}
	return tables, fair.InParallel(ctx, len(runs), func(ctx context.Context, i int) error { return runs[i].compute(ctx) })
}

func (r *TableRun) compute(ctx context.Context) error {
	source, err := library.ParseSource(ctx, "", []byte(r.Problem))
	if err != nil {
		return err
	}
	plan, err := solve.Prepare(ctx, source.Base, solve.Options{
		Method: r.Method, Params: r.Params, Printed: r.Printed, PaperStop: true, Tolerance: solve.DefaultTolerance, MaxSteps: 10_000,
	})
	if err != nil {
		return err
	}
	result, err := plan.Run(ctx, nil)
	if err == nil {
		r.Steps, r.Status = result.Iterations, result.Status
	}
	return err
}

func newRow(label string, published []int, problems []string, run TableRun) Row {
	row := Row{Label: label, Published: published, Runs: slices.Repeat([]TableRun{run}, len(problems))}
	for i, text := range problems {
		row.Runs[i].Problem = text
	}
	return row
}

const sunLiuProblem = `format: 1
title: Sun and Liu's Table I, n = %[1]d
description: Minimize the sum of x with x + y = b = 10 throughout, ‖x‖ ≤ 0.5‖b‖ and ‖y‖ ≤ 0.6‖b‖.
blocks:
  - {name: x, size: %[1]d, set: {type: ball, radius: 5*sqrt(%[1]d)}, operator: {offset: 1}, A: identity}
  - {name: y, size: %[1]d, set: {type: ball, radius: 6*sqrt(%[1]d)}, A: identity}
b: 10
show: {axes: [x1, lambda1]}
`

func sunLiuTable() Table {
	table := Table{
		Title: "Sun and Liu, Table I",
		Settings: "Minimize 1ᵀx with x + y = b = 10·1, ‖x‖ ≤ 0.5‖b‖ and ‖y‖ ≤ 0.6‖b‖. β = r = s = 1 and τ = 1.414, as in the paper. " +
			"The start is not given; ours is 0.",
	}
	var problems []string
	for _, n := range []int{10, 50, 100} {
		table.Columns, problems = append(table.Columns, fmt.Sprintf("n = %d", n)), append(problems, fmt.Sprintf(sunLiuProblem, n))
	}
	ppdm := func(gamma float64, printed bool) TableRun {
		return TableRun{Method: "ppdm", Printed: printed, Params: step.Params{"beta": 1, "r": 1, "s": 1, "tau": 1.414, "gamma": gamma}}
	}
	table.Rows = []Row{
		newRow("PPDM as printed, γ = 1.98", []int{36, 37, 39}, problems, ppdm(1.98, true)),
		newRow("PPDM as proved, γ = 1.98", nil, problems, ppdm(1.98, false)),
		newRow("PPDM as proved, γ = 1.2", nil, problems, ppdm(1.2, false)),
		newRow("Ye–Yuan, γ = 1.59", []int{49, 51, 53}, problems, TableRun{Method: "ye-yuan", Params: step.Params{"beta": 1, "gamma": 1.59}}),
	}
	return table
}

const suiLiuProblem = `format: 1
title: Sui and Liu's Table %[1]d, ρ = %[2]d
description: The five-variable problem, with its matrix as the paper prints it.
sliders:
  rho: {value: %[2]d, min: 0, max: 40}
blocks:
  - name: x
    size: 5
    set: {type: orthant}
    operator:
      formulas:
        - 0.726*x1 - 0.949*x2 + 0.266*x3 - 1.193*x4 - 0.504*x5 + rho*atan(x1 - 2) + 5.308
        - 1.645*x1 + 0.678*x2 + 0.333*x3 - 0.217*x4 - 1.443*x5 + rho*atan(x2 - 2) + 0.008
        - -1.016*x1 - 0.225*x2 + 0.769*x3 + 0.943*x4 + 1.007*x5 + rho*atan(x3 - 2) - 0.938
        - 1.063*x1 + 0.587*x2 - 1.144*x3 + 0.55*x4 - 0.548*x5 + rho*atan(x4 - 2) + 1.024
        - -0.256*x1 + 1.453*x2 - 1.073*x3 + 0.509*x4 + 1.026*x5 + rho*atan(x5 - 2) - 1.312
    start: [%[3]s]
constraints:
  - x1 + x2 + x3 + x4 + x5 = 10
`

func suiLiuTable(number, rho int, odm, idm1, idm2 []int) Table {
	table := Table{
		Title: fmt.Sprintf("Sui and Liu, Table %d (ρ = %d)", number, rho),
		Settings: "The five-variable problem with its matrix as printed, from four starts. The paper gives no parameters: " +
			"β = 0.3, γ = 1.5, r = 3 and λ⁰ = 0 are our fit.",
	}
	var problems []string
	for _, start := range []string{"0, 2.5, 2.5, 2.5, 2.5", "10, 0, 0, 0, 0", "25, 0, 0, 0, 0", "10, 0, 10, 0, 10"} {
		table.Columns = append(table.Columns, "("+strings.ReplaceAll(start, " ", "")+")")
		problems = append(problems, fmt.Sprintf(suiLiuProblem, number, rho, start))
	}
	fit := step.Params{"beta": 0.3, "gamma": 1.5, "r": 3}
	table.Rows = []Row{
		newRow("ODM", odm, problems, TableRun{Method: "odm", Params: step.Params{"beta": 0.3}}),
		newRow("IDM-I", idm1, problems, TableRun{Method: "idm1", Params: fit}),
		newRow("IDM-II", idm2, problems, TableRun{Method: "idm2", Params: fit}),
	}
	return table
}

package cli

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"fejer/internal/problem"
	"fejer/internal/report"
	"fejer/internal/solve"
	"fejer/internal/vec"
)

// iterateWriter returns the observer that prints every iterate in this format, or nil if the format prints none.
func (a *app) iterateWriter(format string, p *problem.Problem) solve.Observer {
	var line []byte
	switch format {
	case "jsonl":
		return func(it *solve.Iterate) error {
			line = append(report.AppendStep(line[:0], it.K, it.W, it.Residual.Total), '}', '\n')
			_, err := a.out.Write(line)
			return err
		}
	case "csv":
		// A name starts with a letter and holds no comma, so the header needs no quoting and is safe in a spreadsheet.
		a.printf("k")
		for i := range p.N + p.M {
			a.printf(",%s", strings.Replace(p.CoordinateName(i), "λ", "lambda", 1))
		}
		a.printf(",residual\n")
		return func(it *solve.Iterate) error {
			line = strconv.AppendInt(line[:0], int64(it.K), 10)
			for _, v := range it.W {
				line = report.AppendNumber(append(line, ','), v)
			}
			if line = append(line, ','); vec.Finite(it.Residual.Total) {
				line = report.AppendNumber(line, it.Residual.Total)
			}
			_, err := a.out.Write(append(line, '\n'))
			return err
		}
	}
	return nil
}

func (a *app) writeJSON(value any) error {
	encoder := json.NewEncoder(a.out)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

func (a *app) writeSummary(format string, plan *solve.Plan, result *solve.Result, s *report.Summary) error {
	if format == "text" {
		a.writeText(plan, result, s)
		return nil
	}
	for _, warning := range s.Warnings {
		a.warnf("warning: %s\n", warning)
	}
	if format != "csv" {
		return a.writeJSON(s)
	}
	if s.Status != solve.Converged {
		a.warnf("%s\n", s.Message)
	}
	if s.Check != nil {
		a.warnf("%s\n", s.Guarantee)
	}
	return nil
}

func (a *app) writeText(plan *solve.Plan, result *solve.Result, s *report.Summary) {
	p := plan.Problem
	row := func(name, format string, args ...any) { a.printf("%-10s %s\n", name, fmt.Sprintf(format, args...)) }
	row("problem", "%s", plain(p.About.Title))
	row("method", "%s", methodText(plan))
	row("status", "%s", s.Status)
	row("", "%s", s.Message)
	if s.Traffic == nil && s.Status == solve.Converged && vec.Finite(result.Distance) {
		row("distance", "about %.1g of its size from a solution", result.Distance)
	}
	row("work", "%d evaluations of F, %d inner steps, %.3g s", s.Evaluations, s.InnerSteps, s.Seconds)
	// A network's own variables are in scaled units, and mean little to a reader.
	scaled := p.About.IsNetwork()
	for i := 0; i < len(p.Parts) && !scaled; i++ {
		b := p.Parts[i]
		row(b.Name, "%s", vectorText(result.Solution[b.Lo:b.Hi]))
	}
	if lambda := result.Solution[p.N:]; p.M > 0 && !scaled {
		row("lambda", "%s", vectorText(lambda))
		if slices.Contains(p.Signs, "<=") && s.Status == solve.Converged {
			prices := slices.Clone(lambda)
			for i, sign := range p.Signs {
				if sign == "<=" {
					prices[i] = 0 - prices[i]
				}
			}
			row("prices", "%s", vectorText(prices))
		}
	}
	if s.Traffic == nil && s.Objective != nil {
		row("objective", "%.10g", *s.Objective+0)
	}
	if s.Traffic != nil {
		row("objective", "%.10g, at a relative gap of %.2g", *s.Objective, s.Gap)
		row("flows", "%s", vectorText(s.Flows))
		for a, toll := range s.Tolls {
			if toll > 0 {
				row("toll", "%.6g on link %d", toll, a+1)
			}
		}
	}
	if s.Check != nil {
		row("guarantee", "%s", s.Guarantee)
	}
	for _, warning := range s.Warnings {
		row("warning", "%s", warning)
	}
	for _, note := range s.Notes {
		row("note", "%s", note)
	}
}

func methodText(plan *solve.Plan) string {
	text := plan.Method.ID
	if plan.Options().Printed {
		text += " as printed"
	}
	for _, param := range plan.Method.Params {
		text += fmt.Sprintf(", %s = %g", param.Name, plan.Params[param.Name])
	}
	if plan.Scaling != nil {
		text += ", on a rescaled copy of the problem"
	}
	return text
}

func vectorText(v []float64) string {
	const shown = 12
	var entries []string
	for _, value := range v[:min(len(v), shown)] {
		entries = append(entries, fmt.Sprintf("%.7g", value+0))
	}
	if len(v) > shown {
		entries = append(entries, fmt.Sprintf("… (%d in all; --format json prints them)", len(v)))
	}
	return strings.Join(entries, "  ")
}

// plain keeps a file's text from steering the terminal.
func plain(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

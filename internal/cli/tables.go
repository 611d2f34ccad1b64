package cli

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"text/tabwriter"

	"fejer/internal/explore"
	"fejer/internal/solve"
)

func (a *app) tables(args []string) error {
	fs := a.flags("Usage: viz tables [--format json]\n\nRuns the papers' experiments, and prints our step counts beside the published ones.", nil)
	format := fs.String("format", "text", "`text` or json")
	if err := parse(fs, args); err != nil {
		return err
	}
	if err := errors.Join(oneOf("format", *format, "text", "json"), noArguments(fs.Args())); err != nil {
		return err
	}
	tables, err := explore.Tables(a.ctx)
	if err != nil {
		return err
	}
	if *format == "json" {
		return a.writeJSON(map[string]any{"tables": tables, "note": explore.TablesNote})
	}
	a.printf("%s\n", explore.TablesNote)
	for _, table := range tables {
		a.printf("\n%s\n%s\n\n", table.Title, table.Settings)
		w := tabwriter.NewWriter(a.out, 0, 0, 3, ' ', 0)
		line := func(label, whose string, cells []string) {
			_, _ = fmt.Fprintf(w, "  %s\t%s\t%s\n", label, whose, strings.Join(cells, "\t"))
		}
		line("", "", table.Columns)
		for _, row := range table.Rows {
			var ours, published []string
			for _, run := range row.Runs {
				ours = append(ours, stepsText(run))
			}
			for _, steps := range row.Published {
				published = append(published, strconv.Itoa(steps))
			}
			if line(row.Label, "ours", ours); published != nil {
				line("", "published", published)
			}
		}
		if err := w.Flush(); err != nil {
			return err
		}
	}
	return nil
}

func stepsText(run explore.TableRun) string {
	if run.Status != solve.Converged {
		return string(run.Status)
	}
	return strconv.Itoa(run.Steps)
}

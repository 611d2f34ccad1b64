package cli

import (
	"errors"
	"fmt"
	"strings"
	"sync"

	"fejer/internal/explore"
)

const mapHelp = `
Usage: viz map PROBLEM --method ID --x NAME=LO:HI[:log] [--y NAME=LO:HI[:log]] [flags]

Runs a method over a grid of two parameters, or a row of one, and prints the steps that each run took as CSV.
NAME is a parameter, a slider, or start.NAME for a coordinate of the start. Both ends of a range are included.

  viz map two-discs --method ppdm --x beta=0.01:10:log --y gamma=0.1:2.5
`

func (a *app) parameterMap(args []string) error {
	fs := a.flags(mapHelp, methodHelp)
	x := fs.String("x", "", "the first axis, `NAME=LO:HI[:log]`")
	y := fs.String("y", "", "the second axis, `NAME=LO:HI[:log]`")
	cells := fs.Int("cells", 64, "cells along each axis, `N`")
	run := addRunFlags(fs, "the method's `ID`, or its file", explore.DefaultBudget)
	format := fs.String("format", "csv", "`csv` is the only format")
	if err := parse(fs, args); err != nil {
		return err
	}
	source, settings, err := run.open(a.ctx, a.library, fs.Args())
	xAxis, xErr := parseAxis("x", *x)
	yAxis, yErr := parseAxis("y", *y)
	if err := errors.Join(err, xErr, yErr, oneOf("format", *format, "csv")); err != nil {
		return err
	}
	m := explore.Map{Source: source, Settings: settings, X: xAxis, Y: yAxis, Cells: *cells}
	xs, ys, err := m.Grid(a.ctx)
	if err != nil {
		return err
	}

	results := make([]explore.Cell, len(xs)*len(ys))
	progress, finished := a.newProgress(), 0
	var mu sync.Mutex
	err = m.Run(a.ctx, func(c explore.Cell) error {
		mu.Lock()
		defer mu.Unlock()
		results[c.J*len(xs)+c.I] = c
		finished++
		progress.update("%d of %d cells", finished, len(results))
		return nil
	})
	if progress.clear(); err != nil {
		return err
	}
	if a.printf("%s,", m.X.Name); m.Y != nil {
		a.printf("%s,", m.Y.Name)
	}
	a.printf("iterations,status\n")
	for _, c := range results {
		if a.printf("%g,", xs[c.I]); m.Y != nil {
			a.printf("%g,", ys[c.J])
		}
		a.printf("%d,%s\n", c.Steps, c.Status)
	}
	return nil
}

func parseAxis(flag, text string) (*explore.Axis, error) {
	if text == "" {
		return nil, nil
	}
	name, span, _ := strings.Cut(text, "=")
	span, log := strings.CutSuffix(span, ":log")
	ends := strings.Split(span, ":")
	if len(ends) != 2 {
		return nil, fmt.Errorf("--%s %s: write NAME=LO:HI or NAME=LO:HI:log", flag, text)
	}
	lo, loErr := number(ends[0])
	hi, hiErr := number(ends[1])
	if err := errors.Join(loErr, hiErr); err != nil {
		return nil, fmt.Errorf("--%s %s: %w", flag, text, err)
	}
	return &explore.Axis{Name: strings.TrimSpace(name), Lo: lo, Hi: hi, Log: log}, nil
}

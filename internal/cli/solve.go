package cli

import (
	"errors"

	"fejer/internal/audit"
	"fejer/internal/report"
	"fejer/internal/solve"
)

const solveHelp = `
Usage: viz solve PROBLEM [flags]

Solves a problem and prints the result. PROBLEM is a gallery id (see viz list), a problem file,
or a NAME_net.tntp file with its NAME_trips.tntp beside it.
The exit status is 0 if the run converged, 1 if it ended otherwise, and 2 for bad input.

  viz solve two-discs --method ppdm --set gamma=1.5 --check
  viz solve duopoly --set capacity=4 --format json
`

func (a *app) solve(args []string) error {
	fs := a.flags(solveHelp, methodHelp)
	run := addRunFlags(fs, "the method's `ID`, or its file; left out, one is chosen that suits the problem", 100_000)
	check := fs.Bool("check", false, "hold every step to the method's convergence theorem")
	format := fs.String("format", "text", "`text`, json, or jsonl or csv with every iterate")
	if err := parse(fs, args); err != nil {
		return err
	}
	if err := oneOf("format", *format, "text", "json", "jsonl", "csv"); err != nil {
		return err
	}
	source, settings, err := run.open(a.ctx, a.library, fs.Args())
	if err != nil {
		return err
	}
	p, options, err := source.Apply(a.ctx, settings)
	if err != nil {
		return err
	}
	progress := a.newProgress()
	observer := func() solve.Observer {
		if observe := a.iterateWriter(*format, p); observe != nil || !progress.shown {
			return observe
		}
		return func(it *solve.Iterate) error {
			progress.update("step %d of at most %d, residual %.2e", it.K, options.MaxSteps, it.Residual.Total)
			return nil
		}
	}
	var result *solve.Result
	var verdict *audit.Verdict
	options.ResultOnly, options.Promising = *format == "text" || *format == "json", *check
	plan, err := solve.Prepare(a.ctx, p, options)
	switch {
	case err != nil:
	case *check:
		result, verdict, err = audit.Check(a.ctx, plan, observer(), nil)
	default:
		result, err = plan.Run(a.ctx, observer())
	}
	progress.clear()
	if stopped, ok := errors.AsType[*solve.Interruption](err); ok {
		plan, result = stopped.Plan, stopped.Result
	} else if err != nil {
		return err
	}
	if err := a.writeSummary(*format, plan, result, report.Summarize(a.ctx, plan, result, verdict)); err != nil {
		return err
	}
	if err == nil && result.Status != solve.Converged {
		return errReported
	}
	return err
}

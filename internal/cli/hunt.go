package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"time"

	"fejer/internal/hunt"
)

const huntHelp = `
Usage: viz hunt METHOD [flags]

Searches small monotone problems for a step that breaks the method's promise, or a run that diverges, with the
parameters in their claimed range. METHOD is an id (see viz list) or a method file.
The exit status is 0 if nothing was found, 1 for a counterexample, and 2 for bad input.

  viz hunt ppdm --printed --out counterexample.yaml
`

func (a *app) hunt(args []string) error {
	fs := a.flags(huntHelp, nil)
	var o hunt.Options
	fs.BoolVar(&o.Printed, "printed", false, "use the formula as the paper prints it")
	seconds := fs.Float64("seconds", 10, "search for this `long`")
	seed := fs.Int64("seed", 1, "the same `N` gives the same first find")
	out := fs.String("out", "", "save a counterexample as this problem `FILE`")
	format := fs.String("format", "text", "`text` or json")
	err := cmp.Or(parse(fs, args), oneOf("format", *format, "text", "json"))
	switch {
	case err != nil:
		return err
	case fs.NArg() != 1:
		return fmt.Errorf("name one method, not %d: an id (see viz list) or a file", fs.NArg())
	case !(*seconds > 0 && *seconds <= 1e6):
		return fmt.Errorf("--seconds is a positive number up to 1000000, not %g", *seconds)
	}
	if o.Method, err = a.library.OpenMethod(a.ctx, fs.Arg(0)); err != nil {
		return err
	}
	o.Seed, o.Time = uint64(*seed), time.Duration(*seconds*float64(time.Second))
	progress := a.newProgress()
	result, interrupted := hunt.Run(a.ctx, o, func(sofar *hunt.Result) error {
		progress.update("%d problems, %d steps", sofar.Tried, sofar.Steps)
		return nil
	})
	if progress.clear(); result == nil {
		return interrupted
	}
	if *format == "json" {
		err = a.writeJSON(result)
	} else {
		a.writeHunt(result, o, fs.Arg(0), *out)
	}
	if result.Found && *out != "" {
		err = errors.Join(err, os.WriteFile(*out, []byte(result.Text), 0o644))
	}
	if err == nil && result.Found {
		return errReported
	}
	return cmp.Or(err, interrupted)
}

func (a *app) writeHunt(r *hunt.Result, o hunt.Options, method, out string) {
	shown := cmp.Or(r.Case, r.Tightest)
	if r.Found {
		a.printf("Problem %d gave a counterexample. ", r.Tried)
	}
	if a.printf("%s\n", r.Message); shown == nil {
		return
	}
	if !r.Found {
		out = ""
	}
	a.printf("\n%s\nTo see it again: viz solve %s --method %s --check", shown.Text, cmp.Or(out, "FILE"), method)
	for _, name := range o.Method.ParamNames() {
		a.printf(" --set %s=%v", name, shown.Params[name])
	}
	if o.Printed {
		a.printf(" --printed")
	}
	a.printf("\n")
}

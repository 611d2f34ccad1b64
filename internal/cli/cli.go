// Package cli is the command line of viz.
package cli

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"slices"
	"strings"

	"fejer/internal/library"

	"github.com/spf13/pflag"
)

// The exit statuses.
const (
	exitOK          = 0
	exitUnconverged = 1
	exitBadInput    = 2
	exitInterrupted = 130
)

// errReported ends a command whose report has already said what went wrong: a solve that did not converge, or a hunt with a find.
var errReported = errors.New("reported")

// app is one call of the program.
type app struct {
	ctx     context.Context
	version string
	library *library.Library
	out     *bufio.Writer // keeps the first write error for the final Flush
	stderr  io.Writer
}

func commands() map[string]func(*app, []string) error {
	return map[string]func(*app, []string) error{
		"solve": (*app).solve, "map": (*app).parameterMap, "hunt": (*app).hunt, "pack": (*app).pack, "list": (*app).list, "tables": (*app).tables,
	}
}

// Run carries out a command line and returns the exit status.
func Run(ctx context.Context, version string, args []string, stdout, stderr io.Writer) int {
	a := &app{ctx: ctx, version: version, out: bufio.NewWriterSize(stdout, 64<<10), stderr: stderr}
	if len(args) > 0 && args[0] == "help" {
		args = append(slices.Clone(args[1:]), "--help")
	}
	command := (*app).serve
	if len(args) > 0 && commands()[args[0]] != nil {
		command, args = commands()[args[0]], args[1:]
	}
	err := a.carryOut(command, args)
	if flushErr := a.out.Flush(); flushErr != nil {
		a.warnf("viz: the output could not be written: %v\n", flushErr)
		return exitUnconverged
	}
	switch {
	case err == nil, errors.Is(err, pflag.ErrHelp):
		return exitOK
	case errors.Is(err, errReported):
		return exitUnconverged
	case ctx.Err() != nil:
		a.warnf("viz: interrupted\n")
		return exitInterrupted
	}
	a.warnf("viz: %v\n", err)
	return exitBadInput
}

// carryOut turns a panic, which would be a bug of ours, into an error that still lets the output so far be written.
func (a *app) carryOut(command func(*app, []string) error, args []string) (err error) {
	defer func() {
		if failure := recover(); failure != nil {
			err = fmt.Errorf("internal error: %v\n%s", failure, debug.Stack())
		}
	}()
	if a.library, err = library.New(); err != nil {
		return err
	}
	return command(a, args)
}

func (a *app) printf(format string, args ...any) { _, _ = fmt.Fprintf(a.out, format, args...) }
func (a *app) warnf(format string, args ...any)  { _, _ = fmt.Fprintf(a.stderr, format, args...) }

// flags returns a flag set whose --help prints intro, the flags, and then the result of more, if that is given.
func (a *app) flags(intro string, more func() string) *pflag.FlagSet {
	fs := pflag.NewFlagSet("viz", pflag.ContinueOnError)
	fs.SortFlags = false
	fs.SetOutput(io.Discard)
	fs.Usage = func() {
		a.printf("%s\n", strings.TrimSpace(intro))
		if fs.HasFlags() {
			a.printf("\nFlags:\n%s", fs.FlagUsagesWrapped(110))
		}
		if more != nil {
			a.printf("\n%s", more())
		}
	}
	return fs
}

// parse also accepts Go's style of one dash before a long flag.
func parse(fs *pflag.FlagSet, args []string) error {
	args = slices.Clone(args)
	for i, arg := range args {
		if name, _, _ := strings.Cut(arg, "="); len(name) > 2 && name[0] == '-' && (fs.Lookup(name[1:]) != nil || name == "-help") {
			args[i] = "-" + arg
		}
	}
	err := fs.Parse(args)
	if err != nil && !errors.Is(err, pflag.ErrHelp) {
		return fmt.Errorf("%w; see --help", err)
	}
	return err
}

func oneOf(flag, value string, choices ...string) error {
	if slices.Contains(choices, value) {
		return nil
	}
	return fmt.Errorf("--%s is %s, not %q", flag, strings.Join(choices, " or "), value)
}

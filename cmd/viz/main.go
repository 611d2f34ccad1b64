// Command viz serves Fejér's page, and solves, maps and lists problems on the command line.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"fejer/internal/cli"
)

// version is set by the release build.
var version = "dev"

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the program at once
	os.Exit(cli.Run(ctx, version, os.Args[1:], os.Stdout, os.Stderr))
}

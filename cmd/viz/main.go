// Command viz serves Fejér's page, and solves, maps and lists problems on the command line.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"

	"fejer/internal/cli"
)

// version is set by the release build.
var version = "dev"

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// If stopping hangs, another Ctrl-C ends the program. Some wrappers send the first one twice, hence the wait.
	context.AfterFunc(ctx, func() { time.AfterFunc(time.Second, stop) })
	os.Exit(cli.Run(ctx, version, os.Args[1:], os.Stdout, os.Stderr))
}

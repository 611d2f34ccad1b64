package cli

import (
	"cmp"
	"crypto/rand"
	"fmt"
	"io"
	"net"
	"net/url"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"

	"fejer/internal/server"
	"fejer/internal/stream"

	"github.com/pkg/browser"
)

const serveHelp = `
Fejér shows why splitting and projection methods converge.

Usage:
  viz [flags] [FILE...]    open the page in a browser; FILEs are problems, networks, methods or lessons
  viz solve PROBLEM        solve a problem and print the result
  viz map PROBLEM          print the steps to converge over a grid of parameters
  viz hunt METHOD          search for a counterexample to a method's claim
  viz pack OUT.html        write all of this as one page, to hand out
  viz list                 list the problems, methods and lessons
  viz tables               run the papers' experiments

Each command has its own --help.
`

const (
	defaultAddress = "127.0.0.1:8080"
	sharedAddress  = "0.0.0.0:8080"
)

func (a *app) serve(args []string) error {
	flags := a.flags(serveHelp, nil)
	address := flags.String("addr", defaultAddress, "listen on `HOST:PORT`; left out, a busy port gives way to the next free one")
	noOpen := flags.Bool("no-open", false, "do not open a browser")
	share := flags.Bool("share", false, "open a room: listen on the local network, where students can follow you")
	names := flags.StringArray("host", nil, "also answer to this `NAME`, such as lectern.local, or to a proxy's address, such as https://example.edu/fejer/; may be repeated")
	trips := flags.String("trips", "", tripsHelp)
	version := flags.Bool("version", false, "print the version and commit, and exit")
	if err := parse(flags, args); err != nil {
		return err
	}
	if *version {
		build, _ := debug.ReadBuildInfo()
		a.printf("%s\n", versionLine(a.version, build))
		return nil
	}
	named, err := parseHosts(*names)
	if err != nil {
		return err
	}
	files, err := a.addFiles(flags.Args(), *trips)
	if err != nil {
		return err
	}
	opening := a.openingState(files)
	if *share && !flags.Changed("addr") {
		*address = sharedAddress
	}
	host, _, err := net.SplitHostPort(*address)
	if err != nil {
		return fmt.Errorf("--addr %s: write HOST:PORT, as in %s", *address, defaultAddress)
	}
	listener, err := a.listen(*address, !flags.Changed("addr"))
	if err != nil {
		return err
	}
	defer func() { _ = listener.Close() }()
	config := server.Config{Library: a.library, Limits: stream.DefaultLimits, Version: a.version, Host: host, Named: named}
	bound := listener.Addr().(*net.TCPAddr)
	if *share {
		config.Sharing = &stream.Sharing{Token: rand.Text(), Join: roomURLs(named, bound)}
		opening.Set("token", config.Sharing.Token)
	}
	s, err := server.New(config)
	if err != nil {
		return err
	}
	// With threads to spare, the system lets a slider's request in at once while a map keeps every core busy.
	runtime.GOMAXPROCS(runtime.NumCPU() + 2)

	link := a.announce(config, bound, opening)
	if err := a.out.Flush(); err != nil {
		return err
	}
	if !*noOpen {
		go a.openBrowser(link)
	}
	go a.checkClaims(files)
	return s.Serve(a.ctx, listener)
}

// announce prints where the page is, and returns the link for this computer.
func (a *app) announce(config server.Config, bound *net.TCPAddr, opening url.Values) string {
	state := ""
	if len(opening) > 0 {
		state = "/#" + opening.Encode()
	}
	link, byName := localURL(bound)+state, "It is also at %s\n"
	a.printf("Fejér is at %s\n", link)
	if config.Sharing != nil {
		a.printf("That link presents, so keep it to yourself. Students join at %s\n", strings.Join(config.Sharing.Join, " or "))
		byName = "From another computer, present at %s\n"
	}
	for _, address := range namedURLs(config.Named, bound) {
		a.printf(byName, strings.TrimSuffix(address, "/")+cmp.Or(state, "/"))
	}
	if bound.IP.IsLoopback() && slices.ContainsFunc(config.Named, server.Host.IsBare) {
		a.printf("It listens on this computer only. Others need --addr %s, or a proxy, whose whole address --host takes.\n", sharedAddress)
	}
	a.printf("Ctrl-C stops it.\n")
	return link
}

func (a *app) openBrowser(link string) {
	browser.Stdout, browser.Stderr = io.Discard, io.Discard
	if browser.OpenURL(link) != nil {
		a.warnf("No browser could be opened; open the address above yourself.\n")
	}
}

package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"net"
	"net/url"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"fejer/internal/document"
	"fejer/internal/server"
	"fejer/internal/stream"

	"github.com/pkg/browser"
)

const serveHelp = `
Fejér shows why splitting and projection methods converge.

Usage:
  viz [flags] [FILE...]    open the page in a browser; FILEs join the gallery
  viz solve PROBLEM        solve a problem and print the result
  viz map PROBLEM          print the steps to converge over a grid of parameters
  viz list                 list the problems, methods and lessons
  viz tables               run the papers' experiments

Each command has its own --help.
`

const defaultAddress = "127.0.0.1:8080"

func (a *app) serve(args []string) error {
	flags := a.flags(serveHelp, nil)
	address := flags.String("addr", defaultAddress, "listen on `HOST:PORT`; left out, a busy port gives way to the next free one")
	noOpen := flags.Bool("no-open", false, "do not open a browser")
	version := flags.Bool("version", false, "print the version and exit")
	if err := parse(flags, args); err != nil {
		return err
	}
	if *version {
		a.printf("viz %s\n", a.version)
		return nil
	}
	opening, err := a.addFiles(flags.Args())
	if err != nil {
		return err
	}
	host, _, err := net.SplitHostPort(*address)
	if err != nil {
		return fmt.Errorf("--addr %s: write HOST:PORT, as in %s", *address, defaultAddress)
	}
	s, err := server.New(server.Config{Library: a.library, Limits: stream.DefaultLimits, Version: a.version, Host: host})
	if err != nil {
		return err
	}
	listener, err := a.listen(*address, !flags.Changed("addr"))
	if err != nil {
		return err
	}
	// With a thread to spare, the system lets a slider's request in at once while a map keeps every core busy.
	runtime.GOMAXPROCS(runtime.NumCPU() + 2)

	link := localURL(listener.Addr().(*net.TCPAddr))
	if len(opening) > 0 {
		link += "/#" + opening.Encode()
	}
	a.printf("Fejér is at %s\nCtrl-C stops it.\n", link)
	if err := a.out.Flush(); err != nil {
		return err
	}
	if !*noOpen {
		go a.openBrowser(link)
	}
	return s.Serve(a.ctx, listener)
}

// addFiles adds files to the gallery, and returns the page's state that opens the first.
func (a *app) addFiles(paths []string) (url.Values, error) {
	opening := url.Values{}
	for _, path := range paths {
		id, err := a.library.Add(path)
		if errors.Is(err, fs.ErrNotExist) && !strings.ContainsAny(path, `./\`) {
			return nil, fmt.Errorf("%q is neither a command nor a file%s", path, document.Suggest(path, slices.Sorted(maps.Keys(commands))))
		} else if err != nil {
			return nil, err
		}
		if len(opening) == 0 {
			opening.Set("problem", id)
		}
	}
	return opening, nil
}

func (a *app) listen(address string, mayMove bool) (net.Listener, error) {
	listener, err := net.Listen("tcp", address)
	host, portText, _ := net.SplitHostPort(address)
	port, _ := strconv.Atoi(portText)
	for next := port + 1; err != nil && mayMove && next <= port+50; next++ {
		if listener, _ := net.Listen("tcp", net.JoinHostPort(host, strconv.Itoa(next))); listener != nil {
			a.warnf("Port %d is in use, so this one takes %d.\n", port, next)
			return listener, nil
		}
	}
	if failure, ok := errors.AsType[*net.OpError](err); ok {
		return nil, fmt.Errorf("cannot listen on %s (%w); choose another port with --addr, or port 0 for any free one", address, failure.Err)
	}
	return listener, err
}

func localURL(address *net.TCPAddr) string {
	host := address.IP.String()
	if address.IP.IsUnspecified() {
		host = "127.0.0.1"
	}
	return "http://" + net.JoinHostPort(host, strconv.Itoa(address.Port))
}

func (a *app) openBrowser(link string) {
	browser.Stdout, browser.Stderr = io.Discard, io.Discard
	if browser.OpenURL(link) != nil {
		a.warnf("No browser could be opened; open the address above yourself.\n")
	}
}

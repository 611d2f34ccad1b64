package cli

import (
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"fejer/internal/server"
)

const packHelp = `
Usage: viz pack OUT.html [FILE...] [flags]

Writes Fejér as one page, with the gallery and the named problems, methods and lessons. It opens from a file,
from any static host or in a frame, and needs no network.

  viz pack lecture-3.html my-lesson.yaml
  viz pack lasso.html --open 'problem=lasso&set=c:1'
`

// A link that presents must not be handed out.
var tokenInLink = regexp.MustCompile(`(^|&)token=[^&]*`)

func (a *app) pack(args []string) error {
	fs := a.flags(packHelp, nil)
	opening := fs.String("open", "", "the first screen: a link, or its `FRAGMENT` after the #")
	trips := fs.String("trips", "", tripsHelp)
	if err := parse(fs, args); err != nil {
		return err
	}
	out := fs.Arg(0)
	// Were the page's name forgotten, the first of the user's files would be overwritten.
	if ending := strings.ToLower(filepath.Ext(out)); ending != ".html" && ending != ".htm" {
		return errors.New("name the page to write first, ending in .html: viz pack OUT.html [FILE...]")
	}
	files, err := a.addFiles(fs.Args()[1:], *trips)
	if err != nil {
		return err
	}
	a.checkClaims(files)
	if _, fragment, isLink := strings.Cut(*opening, "#"); isLink {
		*opening = fragment
	} else if *opening == "" {
		*opening = a.openingState(files).Encode()
	}
	page, err := server.Pack(a.ctx, server.Config{Library: a.library, Version: a.version}, tokenInLink.ReplaceAllString(*opening, ""))
	if err == nil {
		err = os.WriteFile(out, page, 0o644)
	}
	if err != nil {
		return err
	}
	a.printf("Wrote %s, %.1f MB.\n", out, float64(len(page))/1e6)
	return nil
}

package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"net/url"
	"slices"
	"strings"

	"fejer/internal/document"
	"fejer/internal/library"
	"fejer/internal/solve/step"
)

// file is a problem, a method or a lesson that was named on the command line.
type file struct {
	library.Added
	path string
}

// addFiles adds files to the library. It reads them and looks for mistakes, but solves nothing.
func (a *app) addFiles(paths []string, trips string) ([]file, error) {
	if trips != "" && !slices.ContainsFunc(paths, library.IsTNTP) {
		return nil, errors.New("--trips goes with a network's .tntp file, and none is named")
	}
	var files []file
	rank := map[string]int{}
	for _, path := range paths {
		if library.IsMethodFile(a.ctx, path) {
			rank[path] = -1
		}
	}
	// Methods go first, as a problem may name one to be shown with.
	slices.SortStableFunc(paths, func(x, y string) int { return rank[x] - rank[y] })
	for _, path := range paths {
		added, err := a.addFile(path, trips)
		if errors.Is(err, fs.ErrNotExist) && !strings.ContainsAny(path, `./\`) {
			return nil, fmt.Errorf("%q is neither a command nor a file%s", path, document.Suggest(path, slices.Sorted(maps.Keys(commands()))))
		} else if err != nil {
			return nil, err
		}
		for _, warning := range added.Warnings {
			a.warnf("warning: %s: %s\n", path, warning)
		}
		files = append(files, file{added, path})
	}
	for _, f := range files {
		if f.Lesson == nil {
			continue
		}
		if err := f.Lesson.Validate(a.ctx, a.library.OpenSetting); err != nil {
			return nil, fmt.Errorf("%s: %w", f.path, err)
		}
	}
	return files, nil
}

func (a *app) addFile(path, trips string) (library.Added, error) {
	if trips != "" && library.IsTNTP(path) {
		return a.library.AddNetwork(a.ctx, path, trips)
	}
	return a.library.Add(a.ctx, path)
}

// openingState returns the page's state that opens the first lesson, or else the first problem and the first method.
func (a *app) openingState(files []file) url.Values {
	var problems []*library.Source
	var method *step.Method
	for _, f := range files {
		switch {
		case f.Lesson != nil:
			return url.Values{"lesson": {f.Lesson.ID}}
		case f.Problem != nil:
			problems = append(problems, f.Problem)
		case method == nil:
			method = f.Method
		}
	}
	if method != nil {
		if len(problems) == 0 {
			problems = a.library.Problems
		}
		for _, source := range problems {
			if method.Refusal(source.Base) == "" {
				return url.Values{"problem": {source.ID}, "run": {method.ID}}
			}
		}
	}
	if len(problems) > 0 {
		return url.Values{"problem": {problems[0].ID}}
	}
	return url.Values{}
}

// checkClaims warns of what the lessons say that the solver does not bear out.
func (a *app) checkClaims(files []file) {
	for _, f := range files {
		if f.Lesson == nil {
			continue
		}
		for _, untrue := range f.Lesson.Check(a.ctx, a.library.OpenSetting) {
			if a.ctx.Err() == nil {
				a.warnf("warning: %s: %v\n", f.path, untrue)
			}
		}
	}
}

package library

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"fejer/internal/document"
	"fejer/internal/problem"
	"fejer/internal/problemfile"
	"fejer/internal/traffic"
)

// IsTNTP reports whether a path names a part of a network in that format.
func IsTNTP(path string) bool { return strings.Contains(strings.ToLower(filepath.Base(path)), ".tntp") }

// readNetwork reads the network that a TNTP file belongs to. Trips names its trips file, or is empty to have it found.
func readNetwork(ctx context.Context, path, trips string) (*Source, error) {
	name, paths, err := findNetwork(path, trips)
	if err != nil {
		return nil, err
	}
	var warnings []string
	files := map[string]traffic.File{}
	for _, role := range []string{"net", "trip", "node"} {
		if paths[role] == "" {
			continue
		}
		data, err := document.ReadFile(paths[role])
		file := traffic.File{Name: paths[role]}
		if err == nil {
			var warning string
			if file.Text, warning, err = document.Decode(data); warning != "" {
				warnings = append(warnings, filepath.Base(file.Name)+": "+warning)
			}
		}
		if role == "trip" && trips == "" && errors.Is(err, fs.ErrNotExist) {
			err = fmt.Errorf("%w; name the trips file with --trips", err)
		}
		if files[role] = file; err != nil {
			return nil, fmt.Errorf("%s: %w", file.Name, err)
		}
	}
	network, err := traffic.ReadTNTP(ctx, files["net"], files["trip"], files["node"])
	if err != nil {
		return nil, err
	}
	// The same network as a problem file, which is how the page shares it.
	text, err := json.Marshal(map[string]any{
		"format": problemfile.Format, "title": name,
		"roads": map[string]string{"net": files["net"].Text, "trips": files["trip"].Text, "nodes": files["node"].Text},
	})
	if err != nil {
		return nil, err
	}
	build := func(ctx context.Context, settings map[string]float64) (*problem.Problem, error) {
		p, err := network.With(ctx, settings)
		if err == nil {
			p.About.Title, p.About.Warnings = name, slices.Concat(warnings, network.Warnings)
			p.About.Description = fmt.Sprintf("A road network of %d nodes and %d links.", len(network.Nodes), len(network.Links))
		}
		return p, err
	}
	base, err := build(ctx, nil)
	if err != nil {
		return nil, err
	}
	source := newSource(name, string(text), base, base.Bytes(), build)
	source.Trips = trips
	return source, nil
}

// OpenNetwork is Open for a TNTP network whose trips file is named too.
func OpenNetwork(ctx context.Context, path, trips string) (*Source, error) {
	if !IsTNTP(path) {
		return nil, fmt.Errorf("--trips goes with a network's .tntp file, not with %s", path)
	}
	return readNetwork(ctx, path, trips)
}

// AddNetwork is Add for such a network.
func (l *Library) AddNetwork(ctx context.Context, path, trips string) (Added, error) {
	source, err := OpenNetwork(ctx, path, trips)
	if err != nil {
		return Added{}, err
	}
	l.addProblem(source)
	source.File = path
	return Added{Problem: source, Warnings: source.Base.About.Warnings}, nil
}

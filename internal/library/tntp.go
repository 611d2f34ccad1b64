package library

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"fejer/internal/document"
	"fejer/internal/problem"
	"fejer/internal/problemfile"
	"fejer/internal/traffic"
)

var tntpName = regexp.MustCompile(`(?i)^(.*)_(net|trips|nodes?)\.tntp(\.txt)?$`)

func isTNTP(path string) bool { return strings.Contains(strings.ToLower(filepath.Base(path)), ".tntp") }

// readNetwork reads the network that a TNTP file belongs to, from the files beside it that share its name.
func readNetwork(ctx context.Context, path string) (*Source, error) {
	given := tntpName.FindStringSubmatch(filepath.Base(path))
	if given == nil {
		return nil, fmt.Errorf("%s: name a network by its NAME_net.tntp, with NAME_trips.tntp beside it", path)
	}
	role := func(match []string) string { return strings.TrimSuffix(strings.ToLower(match[2]), "s") }
	folder, name := filepath.Dir(path), given[1]
	paths := map[string]string{"net": filepath.Join(folder, name+"_net.tntp"), "trip": filepath.Join(folder, name+"_trips.tntp")}
	siblings, _ := os.ReadDir(folder) // if it cannot be listed, the usual names are tried
	for _, sibling := range siblings {
		if match := tntpName.FindStringSubmatch(sibling.Name()); match != nil && strings.EqualFold(match[1], name) {
			paths[role(match)] = filepath.Join(folder, sibling.Name())
		}
	}
	paths[role(given)] = path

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
		p, err := network.WithLimits(ctx, settings)
		if err == nil {
			p.About.Title, p.About.Warnings = name, warnings
			p.About.Description = fmt.Sprintf("A road network of %d nodes and %d links.", len(network.Nodes), len(network.Links))
		}
		return p, err
	}
	base, err := build(ctx, nil)
	if err != nil {
		return nil, err
	}
	return newSource(name, string(text), base, base.Bytes(), build), nil
}

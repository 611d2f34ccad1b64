package library

import (
	"context"

	"fejer/internal/document"
	"fejer/internal/problemfile"
)

// looksLikeQPS goes by the start of a file, so that a large YAML file is not decoded twice.
func looksLikeQPS(data []byte) bool {
	const enough = 64 << 10
	start, _, err := document.Decode(data[:min(len(data), enough)])
	return err == nil && problemfile.IsQPS(start)
}

func readQPS(ctx context.Context, id string, data []byte) (*Source, error) {
	text, warning, err := document.Decode(data)
	if err != nil {
		return nil, err
	}
	p, err := problemfile.ReadQPS(ctx, text)
	if err != nil {
		return nil, err
	}
	if warning != "" {
		p.About.Warnings = append(p.About.Warnings, warning)
	}
	return newSource(id, text, p, p.Bytes(), nil), nil // it has no sliders to build it for
}

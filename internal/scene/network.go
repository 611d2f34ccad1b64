package scene

import (
	"context"

	"fejer/internal/problem"
	"fejer/internal/report"
)

// Network is the map of a problem's roads.
type Network struct {
	Nodes []problem.RoadNode `json:"nodes"`
	Links []Link             `json:"links"`
	// Picture is set if the problem has variables of its own, which are worth a scene beside the map.
	Picture bool `json:"picture"`
	// Compact is set if the coordinates differ from one method to another, so that only the map can show a run.
	Compact bool `json:"compact,omitempty"`
}

// Link is a one-way road. Limit is null if it has none.
type Link struct {
	From     int           `json:"from"`
	To       int           `json:"to"`
	Label    string        `json:"label,omitempty"`
	FreeTime report.Number `json:"freeTime" ts:"number"`
	Limit    report.Number `json:"limit"`
}

func describeNetwork(ctx context.Context, roads *problem.Roads) *Network {
	if roads == nil {
		return nil
	}
	n := &Network{Nodes: roads.Nodes(ctx), Picture: roads.Picture, Compact: roads.Full != nil}
	for _, l := range roads.Links {
		n.Links = append(n.Links, Link{l.From, l.To, l.Label, report.Number(l.FreeTime), report.Number(l.Limit)})
	}
	return n
}

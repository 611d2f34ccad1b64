package traffic

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"fejer/internal/fair"
	"fejer/internal/vec"
)

func (n *tntp) readLinks(ctx context.Context, f File) error {
	declared := map[string]int{"NUMBER OF NODES": 0, "NUMBER OF LINKS": -1, "FIRST THRU NODE": 1}
	last := line{file: f.Name, number: 1}
	var noCapacity []line
	for l := range f.lines() {
		err := fair.Interrupted(ctx)
		if err != nil {
			return err
		}
		last = l
		key, value, isTag := l.tag()
		_, known := declared[key]
		switch factor := slices.Index([]string{"TOLL FACTOR", "DISTANCE FACTOR"}, key); {
		case isTag && key == "FIRST THRU NODE":
			declared[key], err = l.count(value, "<"+key+">", 0, largestID)
		case isTag && known:
			declared[key], err = l.count(value, "<"+key+">", 0, MaxNodes)
		case isTag && factor >= 0 && value != "":
			n.factors[factor], err = l.amount(value, "<"+key+">")
		case isTag, len(n.Links) == 0 && l.startsWith("init"): // a header without its ~
		case len(n.Links) == 0 && l.startsWith("origin"):
			err = l.errorf("this is a trips file, given in place of the network's links")
		default:
			var link Link
			if link, err = l.link(); link.Impassable && link.Time.Capacity == 0 {
				noCapacity = append(noCapacity, l)
			}
			n.Links = append(n.Links, link)
		}
		if err != nil {
			return err
		}
	}
	switch want := declared["NUMBER OF LINKS"]; {
	case len(n.Links) == 0:
		return last.errorf("the file has no links")
	case want >= 0 && want != len(n.Links):
		return last.errorf("the file ends after %d links, but <NUMBER OF LINKS> is %d", len(n.Links), want)
	}
	if len(noCapacity) > 0 {
		n.Warnings = append(n.Warnings, fmt.Sprintf("A link whose time grows with flow over a capacity of 0 is taken as closed: %d in all, the first on line %d.",
			len(noCapacity), noCapacity[0].number))
	}
	n.numberNodes(declared["NUMBER OF NODES"], declared["FIRST THRU NODE"])
	return nil
}

func (l line) startsWith(word string) bool {
	return len(l.text) >= len(word) && strings.EqualFold(l.text[:len(word)], word)
}

// numberNodes makes a node of each declared number and of each that a link names, and has the links count them from 0.
func (n *tntp) numberNodes(declared, firstThrough int) {
	for _, link := range n.Links {
		n.ids = append(n.ids, link.From, link.To)
	}
	slices.Sort(n.ids)
	if n.ids = slices.Compact(n.ids); declared > 0 && len(n.ids) > declared {
		n.Warnings = append(n.Warnings, fmt.Sprintf("The links join %d nodes, but <NUMBER OF NODES> is %d.", len(n.ids), declared))
	}
	for id := range declared {
		n.ids = append(n.ids, id+1)
	}
	slices.Sort(n.ids)
	n.ids = slices.Compact(n.ids)
	n.Nodes = make([]Node, len(n.ids))
	for i, id := range n.ids {
		n.Nodes[i].Name = strconv.Itoa(id)
	}
	for a := range n.Links {
		link := &n.Links[a]
		link.From, _ = n.node(link.From)
		link.To, _ = n.node(link.To)
	}
	n.FirstThrough, _ = slices.BinarySearch(n.ids, firstThrough)
}

var linkColumns = []string{"the first node", "the second node", "the capacity", "the length", "the free-flow time", "b", "the power"}

const lengthColumn, timeColumn, tollColumn = 3, 4, 8

// link reads a link between the nodes' own numbers.
func (l line) link() (Link, error) {
	fields := strings.Fields(strings.ReplaceAll(l.text, ";", " "))
	var values [7]float64
	for i, what := range linkColumns[:min(len(linkColumns), len(fields))] {
		var err error
		if i < 2 {
			_, err = l.count(fields[i], what, 1, largestID)
		}
		if word := strings.ToLower(strings.Trim(fields[i], `"+`)); (i == lengthColumn || i == timeColumn) && (word == "inf" || word == "infinity") {
			values[i] = math.Inf(1)
		} else if err == nil {
			values[i], err = l.amount(fields[i], what)
		}
		if err != nil {
			return Link{}, err
		}
	}
	from, to, capacity, free, b, power := int(values[0]), int(values[1]), values[2], values[timeColumn], values[5], values[6]
	switch {
	case len(fields) < len(linkColumns):
		return Link{}, l.errorf("a link needs 7 fields (two nodes, capacity, length, free-flow time, b and power), not %d", len(fields))
	case strings.Contains(strings.TrimRight(l.text, "; \t"), ";") && len(fields) > 10:
		return Link{}, l.errorf("more follows the semicolon; a line holds one link")
	case math.IsInf(free, 1):
		return impassable(from, to, 1), nil
	case power != 0 && free*b != 0 && !vec.Finite(1/capacity):
		return impassable(from, to, 0), nil
	case !vec.Finite(free * (1 + b)):
		return Link{}, l.errorf("the free-flow time and b are too large")
	}
	link := bpr(from, to, free, b, capacity, power)
	if link.length = values[lengthColumn]; len(fields) > tollColumn {
		var err error
		if link.fee, err = l.signed(fields[tollColumn], "the toll"); err != nil {
			link.fee = math.NaN() // which matters only under a toll factor
		}
	}
	return link, nil
}

func impassable(from, to int, capacity float64) Link {
	link := bpr(from, to, 0, 0, capacity, 1)
	link.Impassable, link.Limit = true, 0
	return link
}

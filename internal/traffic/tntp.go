package traffic

import (
	"context"
	"fmt"
	"iter"
	"math"
	"regexp"
	"strconv"
	"strings"

	"fejer/internal/fair"
	"fejer/internal/vec"
)

// MaxNodes bounds the node numbers of a network.
const MaxNodes = 1_000_000

// File is the decoded text of a TNTP file, with the name that errors call it by.
type File struct{ Name, Text string }

// line is a line of a file without its comment.
type line struct {
	file   string
	number int
	text   string
}

func (l line) errorf(format string, args ...any) error {
	return fmt.Errorf("%s: line %d: %s", l.file, l.number, fmt.Sprintf(format, args...))
}

func (f File) lines() iter.Seq[line] {
	return func(yield func(line) bool) {
		number := 0
		for text := range strings.Lines(f.Text) {
			number++
			text, _, _ = strings.Cut(text, "~")
			if text = strings.Trim(text, " \t\r\n;\"\u00a0"); text != "" && !yield(line{f.Name, number, text}) {
				return
			}
		}
	}
}

// tag returns the key and the value of a metadata line such as <NUMBER OF LINKS> 76.
func (l line) tag() (key, value string, ok bool) {
	key, value, ok = strings.Cut(l.text, ">")
	key, opened := strings.CutPrefix(key, "<")
	return strings.ToUpper(strings.Join(strings.Fields(key), " ")), strings.TrimSpace(value), ok && opened
}

// amount reads a finite number that is not negative.
func (l line) amount(text, what string) (float64, error) {
	value, err := l.signed(text, what)
	if err == nil && value < 0 {
		err = l.errorf("%s is negative: %s", what, text)
	}
	return value, err
}

func (l line) signed(text, what string) (float64, error) {
	value, err := strconv.ParseFloat(strings.ReplaceAll(strings.Trim(text, `"`), "−", "-"), 64)
	switch {
	case err != nil && strings.Contains(text, ","):
		return 0, l.errorf("%s is %.40q: write decimals with a point, no thousands separator, and spaces or tabs between fields", what, text)
	case err != nil || !vec.Finite(value):
		return 0, l.errorf("%s is %.40q, which is not a finite number", what, text)
	}
	return value, nil
}

// count reads a whole number from least to most.
func (l line) count(text, what string, least, most int) (int, error) {
	value, err := l.signed(text, what)
	if err == nil && (value != math.Floor(value) || value < float64(least) || value > float64(most)) {
		return 0, l.errorf("%s is %s, but must be a whole number from %d to %d", what, text, least, most)
	}
	return int(value), err
}

// ReadTNTP reads a network from its links, its trips and, if there is any text in nodes, its positions.
func ReadTNTP(ctx context.Context, links, trips, nodes File) (*Network, error) {
	n := &Network{}
	// A link or a trip takes far more room than its text.
	if err := fair.Charge(ctx, 100*len(links.Text)+40*len(trips.Text)); err != nil {
		return nil, err
	}
	if err := n.readLinks(ctx, links); err != nil {
		return nil, err
	}
	if err := n.readTrips(ctx, trips); err != nil {
		return nil, err
	}
	return n, n.readPositions(ctx, nodes)
}

func (n *Network) readLinks(ctx context.Context, f File) error {
	declared := map[string]int{"NUMBER OF NODES": MaxNodes, "NUMBER OF LINKS": -1, "FIRST THRU NODE": 1}
	last, nodes := line{file: f.Name, number: 1}, 0
	for l := range f.lines() {
		if err := fair.Interrupted(ctx); err != nil {
			return err
		}
		last = l
		key, value, isTag := l.tag()
		_, known := declared[key]
		var err error
		switch {
		case isTag && known:
			if declared[key], err = l.count(value, "<"+key+">", 0, MaxNodes); key == "NUMBER OF NODES" {
				nodes = max(nodes, declared[key])
			}
		case isTag, len(n.Links) == 0 && strings.HasPrefix(strings.ToLower(l.text), "init"): // a header without its ~
		default:
			var link Link
			link, err = l.link(declared["NUMBER OF NODES"])
			n.Links, nodes = append(n.Links, link), max(nodes, link.From+1, link.To+1)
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
	n.FirstThrough, n.Nodes = declared["FIRST THRU NODE"]-1, make([]Node, nodes)
	for i := range n.Nodes {
		n.Nodes[i].Name = strconv.Itoa(i + 1)
	}
	return nil
}

func (l line) link(nodes int) (Link, error) {
	fields := strings.Fields(strings.ReplaceAll(l.text, ";", " "))
	columns := []string{"the first node", "the second node", "the capacity", "the length", "the free-flow time", "b", "the power"}
	var values [7]float64
	for i, what := range columns[:min(len(columns), len(fields))] {
		var err error
		if i < 2 {
			_, err = l.count(fields[i], what, 1, nodes)
		}
		if err == nil {
			values[i], err = l.amount(fields[i], what)
		}
		if err != nil {
			return Link{}, err
		}
	}
	capacity, free, b, power := values[2], values[4], values[5], values[6]
	switch {
	case len(fields) < len(columns):
		return Link{}, l.errorf("a link needs 7 fields (two nodes, capacity, length, free-flow time, b and power), not %d", len(fields))
	case strings.Contains(strings.TrimRight(l.text, "; \t"), ";") && len(fields) > 10:
		return Link{}, l.errorf("more follows the semicolon; a line holds one link")
	case power == 0:
		capacity = 1
	case free*b != 0 && !vec.Finite(1/capacity):
		return Link{}, l.errorf("the capacity is 0, so the link's time is not defined")
	}
	if !vec.Finite(free * (1 + b)) {
		return Link{}, l.errorf("the free-flow time and b are too large")
	}
	return bpr(int(values[0])-1, int(values[1])-1, free, b, capacity, power), nil
}

var (
	originWord      = regexp.MustCompile(`(?i)origin`)
	tripPunctuation = strings.NewReplacer(":", " : ", ";", " ")
)

func (n *Network) readTrips(ctx context.Context, f File) error {
	from, total, declared := -1, 0.0, math.NaN()
	last := line{file: f.Name, number: 1}
	for l := range f.lines() {
		err := fair.Interrupted(ctx)
		if err != nil {
			return err
		}
		if key, value, isTag := l.tag(); isTag {
			if key == "TOTAL OD FLOW" {
				if declared, err = l.amount(value, "<"+key+">"); err != nil {
					return err
				}
			}
			continue
		}
		last = l
		words := strings.Fields(tripPunctuation.Replace(originWord.ReplaceAllString(l.text, " origin ")))
		for len(words) > 0 && err == nil {
			switch {
			case words[0] == "origin" && len(words) >= 2:
				from, err = l.count(words[1], "the origin", 1, len(n.Nodes))
				from, words = from-1, words[2:]
			case len(words) < 3 || words[1] != ":":
				err = l.errorf("expected \"Origin N\" or \"destination : trips;\", not %.40q", strings.Join(words, " "))
			case from < 0:
				err = l.errorf("trips stand before the first \"Origin\"")
			default:
				var trip Trip
				trip, err = l.trip(from, words[0], words[2], len(n.Nodes))
				n.Trips, total, words = append(n.Trips, trip), total+trip.Demand, words[3:]
			}
		}
		if err != nil {
			return err
		}
	}
	if len(n.Trips) == 0 {
		return last.errorf("the file has no trips")
	}
	// Published totals are often rounded, so only a plain mismatch is taken for a damaged file.
	if math.Abs(total-declared) > 0.01*declared+1 {
		return last.errorf("the trips add up to %g, but <TOTAL OD FLOW> is %g; is the file cut short?", total, declared)
	}
	return nil
}

func (l line) trip(from int, destination, amount string, nodes int) (Trip, error) {
	to, err := l.count(destination, "the destination", 1, nodes)
	if err != nil {
		return Trip{}, err
	}
	demand, err := l.amount(amount, "the number of trips")
	return Trip{from, to - 1, demand, func(message string) error { return l.errorf("%s", message) }}, err
}

// readPositions skips the header and rows with blank fields. Those nodes are placed by their links.
func (n *Network) readPositions(ctx context.Context, f File) error {
	degrees := true
	var latitude float64
	for l := range f.lines() {
		if err := fair.Interrupted(ctx); err != nil {
			return err
		}
		fields := strings.Fields(strings.ReplaceAll(l.text, ";", " "))
		if len(fields) < 3 {
			continue
		}
		id, err := l.count(fields[0], "the node", 1, len(n.Nodes))
		if err != nil {
			continue
		}
		node := &n.Nodes[id-1]
		if node.X, err = l.signed(fields[1], "x"); err != nil {
			return err
		}
		if node.Y, err = l.signed(fields[2], "y"); err != nil {
			return err
		}
		if latitude == 0 {
			latitude = node.Y
		}
		node.Placed = math.Abs(node.X)+math.Abs(node.Y) < 1e100
		degrees = degrees && math.Abs(node.X) <= 180 && math.Abs(node.Y) > 10 && math.Abs(node.Y) < 80 && math.Abs(node.Y-latitude) < 3
	}
	// A degree of longitude is shorter than one of latitude.
	for i := 0; degrees && i < len(n.Nodes); i++ {
		n.Nodes[i].X *= math.Cos(latitude * math.Pi / 180)
	}
	return nil
}

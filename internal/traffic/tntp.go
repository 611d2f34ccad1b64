package traffic

import (
	"context"
	"fmt"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"

	"fejer/internal/fair"
	"fejer/internal/vec"
)

const (
	// MaxNodes bounds the nodes and the links that a file may declare.
	MaxNodes = 1_000_000
	// largestID bounds the number of a node, which need not be small.
	largestID = 1e15
)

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
	if value, err := strconv.ParseFloat(text, 64); err == nil && vec.Finite(value) {
		return value, nil
	}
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
	n := &tntp{Network: &Network{factors: new(factors)}}
	// A link or a trip takes far more room than its text.
	if err := fair.Charge(ctx, 100*len(links.Text)+20*len(trips.Text)); err != nil {
		return nil, err
	}
	if err := n.readLinks(ctx, links); err != nil {
		return nil, err
	}
	if err := n.readTrips(ctx, trips); err != nil {
		return nil, err
	}
	return n.Network, n.readPositions(ctx, nodes)
}

// tntp is a network that is being read.
type tntp struct {
	*Network
	ids []int // of the nodes, rising
}

// node finds a node by its number in the files.
func (n *tntp) node(id int) (int, bool) {
	if id <= len(n.ids) && n.ids[id-1] == id {
		return id - 1, true
	}
	return slices.BinarySearch(n.ids, id)
}

// readPositions skips the header and rows with blank fields. Those nodes are placed by their links.
func (n *tntp) readPositions(ctx context.Context, f File) error {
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
		id, err := l.count(fields[0], "the node", 1, largestID)
		if err != nil {
			continue
		}
		at, known := n.node(id)
		if !known {
			continue
		}
		node := &n.Nodes[at]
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

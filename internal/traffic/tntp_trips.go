package traffic

import (
	"context"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"fejer/internal/fair"
)

// tripReader gathers the trips that go anywhere. Most entries of a city's table are zero.
type tripReader struct {
	*tntp
	origin, entries int
	total           float64
	lines           []int32 // of each trip
	words           []string
}

func (n *tntp) readTrips(ctx context.Context, f File) error {
	r, declared := &tripReader{tntp: n}, math.NaN()
	last := line{file: f.Name, number: 1}
	n.Trips = make([]Trip, 0, strings.Count(f.Text, ":"))
	for l := range f.lines() {
		err := fair.Interrupted(ctx)
		if err != nil {
			return err
		}
		if l.text[0] != '<' {
			last, err = l, r.read(l)
		} else if key, value, isTag := l.tag(); !isTag {
			err = r.read(l)
		} else if key == "TOTAL OD FLOW" {
			declared, err = l.amount(value, "<"+key+">")
		}
		if err != nil {
			return err
		}
	}
	if r.entries == 0 {
		return last.errorf("the file has no trips")
	}
	// Published totals are often rounded, so only a plain mismatch is taken for a damaged file.
	if math.Abs(r.total-declared) > 0.01*declared+1 {
		return last.errorf("the trips add up to %g, but <TOTAL OD FLOW> is %g; is the file cut short?", r.total, declared)
	}
	name, lines := f.Name, r.lines
	n.refuse = func(trip int, message string) error {
		return line{file: name, number: int(lines[trip])}.errorf("%s", message)
	}
	return nil
}

func (r *tripReader) read(l line) (err error) {
	r.words = appendWords(r.words[:0], l.text)
	for words := r.words; len(words) > 0 && err == nil; {
		switch {
		case words[0] == originWord && len(words) >= 2:
			r.origin, err = l.count(words[1], "the origin", 1, largestID)
			words = words[2:]
		case r.origin == 0 && len(words) >= len(linkColumns) && !strings.Contains(l.text, ":") && isLink(l):
			err = l.errorf("this is a file of links, given in place of the trips")
		case len(words) < 3 || words[1] != ":":
			err = l.errorf("expected \"Origin N\" or \"destination : trips;\", not %.40q", strings.Join(words, " "))
		case r.origin == 0:
			err = l.errorf("trips stand before the first \"Origin\"")
		default:
			err, words = r.add(l, words[0], words[2]), words[3:]
		}
	}
	return err
}

func isLink(l line) bool {
	_, err := l.link()
	return err == nil
}

func (r *tripReader) add(l line, destination, amount string) error {
	id, err := l.count(destination, "the destination", 1, largestID)
	if err != nil {
		return err
	}
	demand, err := l.amount(amount, "the number of trips")
	if r.entries, r.total = r.entries+1, r.total+demand; err != nil || demand == 0 || id == r.origin {
		return err
	}
	from, fromKnown := r.node(r.origin)
	to, toKnown := r.node(id)
	if !fromKnown {
		id = r.origin
	}
	if !fromKnown || !toKnown {
		return l.errorf("the network has no node %d", id)
	}
	r.Trips, r.lines = append(r.Trips, Trip{from, to, demand}), append(r.lines, int32(l.number))
	return nil
}

const originWord = "origin"

// appendWords splits at spaces and semicolons. A colon, and "origin" in any case, are words even if glued to others.
func appendWords(words []string, text string) []string {
	start := 0
	for i := 0; i < len(text); {
		size, word := 1, ""
		switch c := text[i]; {
		case c >= '.' && c <= '9':
			i++
			continue
		case c == ' ' || c == ';' || c == '\t':
		case c == ':':
			word = ":"
		case c|0x20 == 'o' && (line{text: text[i:]}).startsWith(originWord):
			size, word = len(originWord), originWord
		default:
			var r rune
			if r, size = utf8.DecodeRuneInString(text[i:]); !unicode.IsSpace(r) {
				i += size
				continue
			}
		}
		if start < i {
			words = append(words, text[start:i])
		}
		if word != "" {
			words = append(words, word)
		}
		i += size
		start = i
	}
	if start < len(text) {
		words = append(words, text[start:])
	}
	return words
}

package document

import (
	"strconv"
	"strings"
)

// The YAML library spends some 300 bytes on each number. So stretches of numbers are cut out before it reads, and a
// marker stands in for each. Whether a stretch really was items of a list, and not text in a comment or in quotes,
// shows in where the library puts its marker.

const (
	marker = "\ue000" // of private use
	// A shorter stretch would not pay for its marker.
	minStretchBytes = 24
	// Lists in a stretch nest at most this deep, which bounds how often a byte is scanned.
	maxStretchDepth = 2
)

// stretch is some items of a list that are numbers or lists of numbers.
type stretch struct {
	start, end int
	line       int
	dashed     bool // it is whole lines, from the dash of the first; otherwise it follows a [ or a comma
	count      int
	weight
}

type stretchFinder struct {
	*pacer
	text string
}

// findStretches yields the stretches of at least minBytes, in order.
func findStretches(p *pacer, text string, minBytes int, yield func(stretch)) {
	f := stretchFinder{p, text}
	line, counted := 1, 0
	indenting, commented := true, false
	for at := 0; at < len(text); at++ {
		p.spend(1)
		var s stretch
		switch c := text[at]; {
		case c == '\n':
			indenting, commented = true, false
			continue
		case c == ' ':
			continue
		case c == '#':
			commented = true
		case c == '-' && indenting:
			s = f.dashedItems(at)
		case (c == '[' || c == ',') && !commented:
			s, _ = f.flowItems(at+1, maxStretchDepth)
		}
		indenting = false
		if s.count > 0 && s.end-s.start >= minBytes {
			line, counted = line+strings.Count(text[counted:s.start], "\n"), s.start
			s.line, at = line, s.end-1
			yield(s)
		}
	}
}

// flowItems takes the items that are followed by a comma or a ]. It ends before the last of these.
func (f stretchFinder) flowItems(start, depth int) (s stretch, closed bool) {
	s.start, s.end = start, start
	for at := start; ; at++ {
		end, w := f.item(f.skip(at, &isWhite), depth)
		if end < 0 {
			return s, false
		}
		if at = f.skip(end, &isWhite); at == len(f.text) || f.text[at] != ',' && f.text[at] != ']' {
			return s, false
		}
		s.end, s.count, s.weight = at, s.count+1, s.beside(w)
		if f.text[at] == ']' {
			return s, true
		}
	}
}

// dashedItems takes the lines of one item each. It leaves the last, which the line after it might continue.
func (f stretchFinder) dashedItems(dash int) stretch {
	lead := f.text[strings.LastIndexByte(f.text[:dash], '\n')+1:dash] + "- "
	s := stretch{start: dash, end: dash, dashed: true}
	for at := dash + 2 - len(lead); strings.HasPrefix(f.text[at:], lead); {
		end, w := f.item(f.skip(at+len(lead), &isSpace), maxStretchDepth)
		if end < 0 {
			break
		}
		end = f.skip(end, &isSpace)
		if !strings.HasPrefix(f.text[end:], "\n") || !strings.HasPrefix(f.text[end+1:], lead) {
			break
		}
		s.end, s.count, s.weight = end, s.count+1, s.beside(w)
		at = end + 1
	}
	return s
}

// item returns the end of a number or a list of items, or -1.
func (f stretchFinder) item(at, depth int) (end int, w weight) {
	if at < len(f.text) && f.text[at] == '[' && depth > 0 {
		if s, closed := f.flowItems(at+1, depth-1); closed {
			return s.end + 1, s.enclosed()
		}
		return -1, w
	}
	end = f.skip(at, &isNumeric)
	if end == at || !isDigit(f.text[end-1]) && (end-at < 2 || !isDigit(f.text[end-2]) || f.text[end-1] != '.') {
		return -1, w
	}
	return end, weight{values: 1, bytes: end - at}
}

func (f stretchFinder) skip(start int, class *[256]bool) int {
	at := start
	for at < len(f.text) && class[f.text[at]] {
		at++
	}
	f.spend(at - start + 1)
	return at
}

// A carriage return is met only by ParseCost, which looks at text that is not tidied.
var isSpace, isWhite, isNumeric = byteClass(" \r"), byteClass(" \r\n"), byteClass("0123456789+-.eE")

func byteClass(members string) (class [256]bool) {
	for _, c := range []byte(members) {
		class[c] = true
	}
	return class
}

// withMarkers replaces each stretch by a marker with its index. The lines keep their numbers.
func withMarkers(p *pacer, text string, stretches []stretch) string {
	if len(stretches) == 0 {
		return text
	}
	var out strings.Builder
	at := 0
	for i, s := range stretches {
		p.spend(workPerNode + s.end - at)
		out.WriteString(text[at:s.start])
		if s.dashed {
			out.WriteString("-")
		}
		out.WriteString(" " + marker + strconv.Itoa(i))
		cut := text[s.start:s.end]
		if last := strings.LastIndexByte(cut, '\n'); last >= 0 {
			out.WriteString(strings.Repeat("\n", strings.Count(cut, "\n")))
			if lastLine := cut[last+1:]; !s.dashed {
				out.WriteString(lastLine[:len(lastLine)-len(strings.TrimLeft(lastLine, " "))])
			}
		}
		at = s.end
	}
	out.WriteString(text[at:])
	return out.String()
}

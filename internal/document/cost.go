package document

import (
	"bytes"
	"context"
	"encoding/json"
	"strings"
	"unicode/utf8"
	"unsafe"
)

const (
	nodeBytes = int(unsafe.Sizeof(node{}))

	// These are measured peaks, with room for garbage that is not yet collected.
	baseCost        = 4 << 20 // placing a slip
	costPerJSONMark = 12 * nodeBytes
	costPerYAMLMark = 1000
	costPerYAMLByte = 10
)

// Bytes is roughly the memory that the document holds.
func (d *Document) Bytes() int {
	size := len(d.Text) + len(d.spelled) + cap(d.nodes)*nodeBytes
	if len(d.source) != len(d.Text) {
		size += len(d.source)
	}
	for _, keys := range d.merged {
		size += int(unsafe.Sizeof(keys)) + 4*cap(keys)
	}
	for _, c := range d.comments {
		size += 2*int(unsafe.Sizeof(c)) + len(c.head) + len(c.line)
	}
	return size
}

// ParseCost is an upper estimate of the bytes that parsing takes at its peak, beside data itself.
// It scans data, and builds nothing.
func ParseCost(data []byte) int {
	if len(data) > MaxBytes {
		return baseCost
	}
	cost := baseCost + 2*len(data)
	if wideEncoding(data) != nil || !utf8.Valid(data) {
		cost += 12 * len(data)
	}
	text := unsafe.String(unsafe.SliceData(data), len(data)) // only read, and not kept
	if json.Valid(bytes.TrimPrefix(data, []byte(byteOrderMark))) && startsAsJSON(strings.TrimPrefix(text, byteOrderMark)) {
		objects := strings.Count(text, "{")
		listsOfObjects := min(strings.Count(text, "["), MaxNesting*objects)
		return cost + costPerJSONMark*(objects+listsOfObjects+strings.Count(text, ":"))
	}
	at := 0
	// After a comma, a stretch may turn out to be the keys of a mapping, which the library must read after all.
	if !strings.Contains(text, marker) {
		findStretches(&pacer{ctx: context.Background()}, text, minStretchBytes, func(s stretch) {
			if s.dashed || text[s.start-1] == '[' {
				cost += yamlCost(text[at:s.start]) + costPerYAMLMark + costPerYAMLByte*strings.Count(text[s.start:s.end], "\n")
				at = s.end
			}
		})
	}
	return cost + yamlCost(text[at:])
}

// yamlCost counts the marks that can start a node.
func yamlCost(text string) int {
	marks := 0
	for _, mark := range []string{",", ":", "[", "{", "?", "#", "-"} {
		marks += strings.Count(text, mark)
	}
	return costPerYAMLMark*marks + costPerYAMLByte*len(text)
}

package document

import (
	"context"
	"runtime"
	"strings"
	"testing"
)

// shape is a file of any size: a part repeated between a head and a tail.
type shape struct{ name, head, part, tail string }

func (s shape) text(size int) string {
	return s.head + strings.Repeat(s.part, size/len(s.part)) + s.tail
}

var bulkyShapes = []shape{
	{"json-digits", `{"m":[`, "[" + strings.Repeat("1,", 499) + "0],", "[]]}"},
	{"json-decimals", `{"m": [`, "[" + strings.Repeat("-0.12345678901234567, ", 99) + "0],\n", "[]]}"},
	{"json-triples", `{"m":[`, "[12,345,0.5],", "[]]}"},
	{"yaml-rows", "m:\n", "  - [" + strings.Repeat("1, ", 499) + "0]\n", ""},
	{"yaml-triples", "m:\n", "  - [12, 345, 0.5]\n", ""},
	{"yaml-flow", "m: [\n", "  [12, 345, 0.5],\n", "]"},
	{"yaml-dashes", "m:\n", "- - 1\n" + strings.Repeat("  - 0.5\n", 499), ""},
	{"json-quoted", `{"m":[`, `"1",`, "{}]}"},
}

var costlyShapes = []shape{
	{"json-objects", `{"m":[`, `{"from":1,"to":2},`, "{}]}"},
	{"json-empty", `{"m":[`, `{},1,`, "{}]}"},
	{"yaml-words", "m: [", "a,", "]"},
	{"yaml-keys", "m: {", "1,", "}"},
	{"yaml-links", "m:\n", "- {from: a, to: b} # c\n", ""},
	{"yaml-text", "m: |\n", " some words\n", ""},
	{"yaml-legacy", "m: ", "\x80", ""},
}

func bulkyFiles(size int) (texts []string) {
	for _, s := range bulkyShapes {
		texts = append(texts, s.text(size))
	}
	return texts
}

func TestNumbersCostNoNodes(t *testing.T) {
	for _, s := range bulkyShapes {
		text := s.text(1 << 20)
		if held := must(Parse(context.Background(), []byte(text))).Bytes(); held < len(text) || held > len(text)*11/10 {
			t.Errorf("%s: holds %d bytes for a file of %d", s.name, held, len(text))
		}
		if cost := ParseCost([]byte(text)); cost > baseCost+5*len(text) {
			t.Errorf("%s: estimated at %d bytes", s.name, cost)
		}
	}
}

func TestParseCostIsAnUpperEstimate(t *testing.T) {
	for _, s := range append(costlyShapes, bulkyShapes...) {
		data := []byte(s.text(256 << 10))
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		must(Parse(context.Background(), data))
		runtime.ReadMemStats(&after)
		if used, cost := int(after.TotalAlloc-before.TotalAlloc), ParseCost(data); used > cost {
			t.Errorf("%s: took %d bytes, estimated at %d", s.name, used, cost)
		}
	}
}

// BenchmarkRead parses 30 MB, and reads every number.
func BenchmarkRead(b *testing.B) {
	for _, s := range append(bulkyShapes[:7:7], costlyShapes[0]) {
		b.Run(s.name, func(b *testing.B) {
			data := []byte(s.text(30 << 20))
			b.SetBytes(int64(len(data)))
			b.ReportAllocs()
			for b.Loop() {
				must(Read(must(Parse(context.Background(), data)), func(root *Value) (row []float64) {
					for _, item := range root.Get("m").All() {
						row, _ = item.AppendNumbers(row[:0])
					}
					return row
				}))
			}
		})
	}
}

func BenchmarkParseCost(b *testing.B) {
	for _, s := range []shape{bulkyShapes[0], bulkyShapes[3]} {
		b.Run(s.name, func(b *testing.B) {
			data := []byte(s.text(30 << 20))
			for b.Loop() {
				ParseCost(data)
			}
		})
	}
}

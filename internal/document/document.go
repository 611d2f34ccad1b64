// Package document reads YAML and JSON as people save them, and reports mistakes with their line and field.
package document

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

const (
	// MaxNesting is the deepest nesting of lists and mappings.
	MaxNesting = 32
	// MaxAliased is how many values YAML aliases may repeat in all.
	MaxAliased = 1_000_000
)

// Error is a mistake at a place in a file. Line is 0 where it is not known.
type Error struct {
	Line    int    `json:"line,omitempty"`
	Field   string `json:"field,omitempty"`
	Message string `json:"cause"`
}

func (e *Error) Error() string {
	var place []string
	if e.Line > 0 {
		place = append(place, "line "+strconv.Itoa(e.Line))
	}
	if e.Field != "" {
		place = append(place, e.Field)
	}
	if len(place) == 0 {
		return e.Message
	}
	return strings.Join(place, ", ") + ": " + e.Message
}

// Document is a parsed file. It is safe for concurrent use.
type Document struct {
	Text string
	// Warnings are sentences about what was assumed or left out in reading.
	Warnings []string

	root *yaml.Node
}

var (
	surrogatePair = regexp.MustCompile(`\\\\|(?i:\\ud[89ab][0-9a-f]{2}\\ud[c-f][0-9a-f]{2})`)
	fenceLine     = regexp.MustCompile("(?m)^```.*$")
	yamlPlace     = regexp.MustCompile(`^yaml: (?:line (\d+): )?`)
)

// Parse decodes and parses one document, and checks it against the limits.
func Parse(data []byte) (*Document, error) {
	text, warning, err := DecodeNoting(data)
	if err != nil {
		return nil, err
	}
	decoder := yaml.NewDecoder(strings.NewReader(jsonAsYAML(withoutFence(text))))
	var file, extra yaml.Node
	if err := decoder.Decode(&file); errors.Is(err, io.EOF) {
		return nil, &Error{Message: "the file is empty"}
	} else if err != nil {
		return nil, syntaxError(err, text)
	}
	if err := decoder.Decode(&extra); err != nil && !errors.Is(err, io.EOF) {
		return nil, syntaxError(err, text)
	} else if err == nil && extra.Content[0].Tag != "!!null" {
		return nil, &Error{Line: extra.Line, Message: "a second document starts here; a file holds one"}
	}
	aliased := 0
	if err := checkLimits(file.Content[0], 0, false, &aliased); err != nil {
		return nil, err
	}
	d := &Document{Text: text, root: file.Content[0]}
	if warning != "" {
		d.Warnings = append(d.Warnings, warning)
	}
	return d, nil
}

// withoutFence blanks the Markdown fence around a file that was copied from a page. The lines keep their numbers.
func withoutFence(text string) string {
	if !strings.HasPrefix(strings.TrimSpace(text), "```") {
		return text
	}
	return fenceLine.ReplaceAllString(text, "")
}

// jsonAsYAML removes the two things that JSON allows and the YAML reader does not: tabs and surrogate escapes.
func jsonAsYAML(text string) string {
	if !strings.HasPrefix(strings.TrimSpace(text), "{") || !json.Valid([]byte(text)) {
		return text
	}
	text = strings.ReplaceAll(text, "\t", " ")
	if !strings.Contains(text, `\u`) {
		return text
	}
	return surrogatePair.ReplaceAllStringFunc(text, func(escape string) string {
		var character string
		if escape == `\\` || json.Unmarshal([]byte(`"`+escape+`"`), &character) != nil {
			return escape
		}
		return character
	})
}

func syntaxError(err error, text string) error {
	e := &Error{Message: err.Error()}
	if place := yamlPlace.FindStringSubmatch(e.Message); place != nil {
		e.Message = e.Message[len(place[0]):]
		e.Line, _ = strconv.Atoi(cmp.Or(place[1], "1")) // the reader leaves out line 1
	}
	switch tab := strings.Index("\n"+text, "\n\t"); {
	case strings.Contains(e.Message, "max depth"):
		e.Message = tooDeep
		return e
	case tab >= 0 && strings.Contains(e.Message, "character"):
		e.Line, e.Message = strings.Count(text[:tab], "\n")+1, "indent with spaces, not tabs"
	case strings.Contains(e.Message, "mapping values are not allowed"):
		e.Message += " (check the indentation, and put text that holds a colon in quotes)"
	}
	e.Message = "not valid YAML: " + e.Message
	return e
}

var tooDeep = fmt.Sprintf("lists and mappings are nested deeper than the limit of %d levels", MaxNesting)

func checkLimits(n *yaml.Node, depth int, inAlias bool, aliased *int) error {
	if inAlias {
		*aliased++
	}
	switch {
	case *aliased > MaxAliased:
		return &Error{Line: n.Line, Message: fmt.Sprintf("YAML aliases repeat more than the limit of %d values", MaxAliased)}
	case depth > MaxNesting && inAlias:
		return &Error{Line: n.Line, Message: "through a YAML alias, " + tooDeep}
	case depth > MaxNesting:
		return &Error{Line: n.Line, Message: tooDeep}
	case n.Kind == yaml.AliasNode:
		return checkLimits(n.Alias, depth, true, aliased)
	}
	for _, child := range n.Content {
		if err := checkLimits(child, depth+1, inAlias, aliased); err != nil {
			return err
		}
	}
	return nil
}

// Read runs read on the document's root. A call of Value.Fail inside it unwinds to here and becomes the error,
// which spares every reader of every field its own error handling.
func Read[T any](d *Document, read func(root *Value) T) (result T, err error) {
	defer func() {
		switch failure := recover().(type) {
		case nil:
		case *Error:
			err = failure
		default:
			panic(failure)
		}
	}()
	return read(&Value{node: d.root, line: d.root.Line}), nil
}

// Has reports whether the document is a mapping with this key.
func (d *Document) Has(key string) bool {
	has, _ := Read(d, func(root *Value) bool { return root.IsMap() && root.Get(key).Exists() })
	return has
}

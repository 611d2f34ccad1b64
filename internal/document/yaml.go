package document

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"go.yaml.in/yaml/v3"
)

// readYAML reads the source with its stretches of at least minStretch bytes cut out.
func readYAML(p *pacer, source string, minStretch int) (t *tree, warning string, err error) {
	defer catch(&err)
	var stretches []stretch
	if !strings.Contains(source, marker) {
		findStretches(p, source, minStretch, func(s stretch) { stretches = append(stretches, s) })
	}
	for attempt := 1; ; attempt++ {
		text, slashesHidden := asYAML11(withMarkers(p, source, stretches))
		file, err := load(p, text)
		if err != nil {
			return nil, "", err
		}
		b := newBuilder(p, source, stretches, slashesHidden)
		b.value(file.root, 0)
		if stretches = b.stretchesInLists(file.end); len(stretches) == len(b.stretches) {
			return b.finish(), file.warning, nil
		}
		if attempt == 2 {
			stretches = nil
		}
	}
}

const (
	escapedSlash = `\/`
	hiddenSlash  = `\x2F`
)

var slashHider = strings.NewReplacer(`\\`, `\\`, escapedSlash, hiddenSlash)

// asYAML11 respells the two things of YAML 1.2 that the library refuses: the version directive, and \/ in quotes.
// Outside double quotes, a hidden slash must be put back.
func asYAML11(text string) (_ string, slashesHidden bool) {
	at := 0
	for line := range strings.Lines(text) {
		if content := strings.TrimSpace(line); content != "" && content[0] != '#' && line[0] != '%' {
			break
		}
		if strings.HasPrefix(line, "%YAML") {
			text = text[:at] + strings.Replace(line, "1.2", "1.1", 1) + text[at+len(line):]
			break
		}
		at += len(line)
	}
	if !strings.Contains(text, escapedSlash) || strings.Contains(text, hiddenSlash) {
		return text, false
	}
	return slashHider.Replace(text), true
}

// yamlFile is the first document of a text.
type yamlFile struct {
	root    *yaml.Node
	end     int // the line at which the next document starts, or 0
	warning string
}

func load(p *pacer, text string) (file yamlFile, err error) {
	feed := &lineFeed{pacer: p, text: text}
	decoder := yaml.NewDecoder(feed)
	for number := 1; ; number++ {
		var next yaml.Node
		err := decoder.Decode(&next)
		switch {
		case errors.Is(err, io.EOF) && number == 1:
			return file, &Error{Message: "the file is empty"}
		case errors.Is(err, io.EOF):
			return file, nil
		case err != nil && number <= 2:
			return file, syntaxError(p, text, feed.breakdown(err))
		case err != nil:
			file.warning = fmt.Sprintf("Only the first document was read. What follows line %d was left out.", file.end)
			return file, nil
		case number == 1:
			file.root = next.Content[0]
		case next.Content[0].Tag == "!!null":
			if number == 2 {
				file.end = next.Line
			}
		case number == 2:
			return file, &Error{Line: next.Line, Message: "a second document starts here; a file holds one"}
		default:
			file.warning = fmt.Sprintf("Only the first document was read. Another starts at line %d, and was left out.", next.Line)
			return file, nil
		}
	}
}

// lineFeed hands the library at most a line at a time, so that it shows how far the library got.
type lineFeed struct {
	*pacer
	text string
	at   int
}

func (f *lineFeed) Read(into []byte) (int, error) {
	if f.at == len(f.text) {
		return 0, io.EOF
	}
	next := f.text[f.at:min(len(f.text), f.at+len(into))]
	blank := len(next) - len(strings.TrimLeft(next, "\n"))
	if end := strings.IndexByte(next[blank:], '\n'); end >= 0 {
		next = next[:blank+end+1]
	}
	f.at += len(next)
	f.spend(workPerYAMLByte * len(next))
	return copy(into, next), nil
}

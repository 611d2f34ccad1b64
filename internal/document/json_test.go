package document

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"
	"unicode/utf8"
)

func TestJSONIsReadAsJSON(t *testing.T) {
	key := strings.Repeat("k", 2000)
	expectContents(t, [][2]string{
		{`{"blocks":[{"operator":{"formulas":["x\/2 - 1"]}}]}`, "{blocks:[{operator:{formulas:[x/2 - 1]}}]}"},
		{`{"a\/b": "\ud83d\ude00 \ud83d \\ud83d"}`, "{a/b:😀 \ufffd \\ud83d}"},
		{"{\"a\"\n\t:\n1, \"b\": \"\x7f\u0090\"}", "{a:1 b:\x7f\u0090}"},
		{`{"` + key + `": 1}`, "{" + key + ":1}"},
		{"```json\n{\"a\": [\"\\/\"]}\n```", "{a:[/]}"},
		{`{"a": 1, "a": 2}`, "line 1, a: this key appears twice"},
		{"{\"a\": [1, 2,], # nearly JSON\n b: 'c'}", "{a:[1 2] b:c}"},
	})
}

func TestJSONKeepsLinesAndSpellings(t *testing.T) {
	got := reading("\n{\"a\":\n[1.0,\n[-0, \"2\",\n1E+2], {\"b\":\nnull},\ntrue]}", func(root *Value) string { return show(root, true) })
	if want := `{a:[1.0@3 [-0@4 "2"@4 1E+2@5]@4 {b:~@5}@5 true@7]@2}@2`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestBrokenJSONGetsTheBetterError(t *testing.T) {
	expectContents(t, [][2]string{
		{"{\n\"a\": 1,\n\"b\": \"x\"\n\"c\": 3\n}", `line 3: not valid JSON: expected a comma, or '}' to close the bracket of line 1, found '"'`},
		{"{\n\"a\": [1,\n2}\n", `line 3: not valid JSON: expected a comma, or ']' to close the bracket of line 2, found '}'`},
		{"{\n\"a\": [1,\n\n", "line 2: not valid JSON: expected a value, found the end of the file"},
		{"{\n\"a\": \"x,\n\"b\": 1}", "line 2: not valid JSON: a quote is not closed on this line"},
		{"{\n\t\"a\" \"x\"}", `line 2: not valid JSON: expected a colon after the key, found '"'`},
		{`{"a": "\lambda"}`, `line 1: not valid JSON: a backslash before 'l' is not an escape; write \\ for a backslash`},
		{"{\n// note\n\"a\": 1,\n\"b\": 2}", "line 2: not valid JSON: remove the comment, since JSON has none"},
		{"{\"a\": 1}\n}", "line 2: not valid JSON: '}' follows the last closing bracket"},
		{"{\"a\": [1,], # YAML\n\"b\": 2,\n\"c\": *d}", "line 3: not valid YAML: unknown anchor 'd' referenced"},
	})
}

// matchesJSON compares a value with the next one in a stream of tokens.
func matchesJSON(v *Value, tokens *json.Decoder) bool {
	switch token := must(tokens.Token()).(type) {
	case json.Delim:
		children := v.Items
		if token == '{' {
			children = v.Fields
		}
		for _, child := range children() {
			if token == '{' && strings.Trim(must(tokens.Token()).(string), " “”") != child.Key || !matchesJSON(child, tokens) {
				return false
			}
		}
		return !tokens.More() && reflect.TypeOf(must(tokens.Token())) == reflect.TypeFor[json.Delim]()
	case string:
		return v.IsQuoted() && v.Raw() == token
	case json.Number:
		return !v.IsQuoted() && v.Raw() == string(token)
	case bool:
		return v.Bool() == token
	}
	return !v.Exists()
}

func FuzzJSON(f *testing.F) {
	for _, seed := range []string{`{"a": [1, -0.5e+3, [[], ["]\"", null]], {"b": {}}, true, false]}`, "[\n\t\"\\u00e9\\/\" ,01]", `[1,]`, `"\ud83d"`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if !utf8.ValidString(text) || strings.ContainsAny(text, "\r\x00") {
			t.Skip("decoding leaves no such text")
		}
		read, err := readJSON(&pacer{ctx: t.Context()}, text)
		if err != nil && strings.Contains(err.Error(), tooDeep) {
			return
		}
		if valid := json.Valid([]byte(text)); valid != (err == nil) {
			t.Fatalf("valid is %v, and the error %v", valid, err)
		} else if !valid {
			return
		}
		tokens := json.NewDecoder(strings.NewReader(text))
		tokens.UseNumber()
		same, err := Read(&Document{tree: read}, func(root *Value) bool { return matchesJSON(root, tokens) })
		if !same && (err == nil || !strings.Contains(err.Error(), "appears twice")) {
			t.Fatalf("read otherwise than by encoding/json: %v", err)
		}
	})
}

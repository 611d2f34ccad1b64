package main

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"log"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
)

// writer declares Go types in TypeScript as encoding/json writes them. A field's ts tag overrides its type,
// or with the word always says that the page can count on the field.
type writer struct {
	out      strings.Builder
	declared map[string]reflect.Type
}

// spell returns the TypeScript for a type, and declares what that names.
func (w *writer) spell(t reflect.Type) string {
	if text, ok := spelled[t]; ok {
		return text
	}
	switch t.Kind() {
	case reflect.Bool:
		return "boolean"
	case reflect.Int, reflect.Float64:
		return "number"
	case reflect.Pointer:
		return w.spell(t.Elem())
	case reflect.Slice:
		return w.spell(t.Elem()) + "[]"
	case reflect.Array:
		return "[" + strings.Join(slices.Repeat([]string{w.spell(t.Elem())}, t.Len()), ", ") + "]"
	case reflect.Map:
		return "Record<string, " + w.spell(t.Elem()) + ">"
	case reflect.String:
		if t.PkgPath() == "" {
			return "string"
		}
	case reflect.Struct:
		if t.NumField() == 0 {
			return "object"
		}
	default:
		log.Fatalf("%v has no TypeScript; give its field a ts tag", t)
	}
	return w.declare(t)
}

func (w *writer) declare(t reflect.Type) string {
	name := cmp.Or(renamed[t], t.Name())
	if other := w.declared[name]; other == t {
		return name
	} else if other != nil {
		log.Fatalf("%v and %v would both be %s; rename one", t, other, name)
	}
	w.declared[name] = t
	source, text := sourceOf(t), ""
	if t.Kind() == reflect.String {
		text = fmt.Sprintf("export type %s = %s;\n", name, strings.Join(source.constants, " | "))
	} else {
		text = fmt.Sprintf("export interface %s {\n%s}\n", name, w.fields(t, false))
	}
	if source.comment != "" {
		text = "/** " + name + strings.TrimPrefix(source.comment, t.Name()) + " */\n" + text
	}
	w.out.WriteString("\n" + text)
	return name
}

func (w *writer) fields(t reflect.Type, allOptional bool) string {
	var out strings.Builder
	for field := range t.Fields() {
		name, options, _ := strings.Cut(field.Tag.Get("json"), ",")
		text, pointer := strings.ReplaceAll(field.Tag.Get("ts"), "'", `"`), field.Type.Kind() == reflect.Pointer
		optional := allOptional || options == "omitempty"
		always := text == "always"
		if always {
			optional, text = false, ""
		}
		switch {
		case field.Anonymous && pointer:
			out.WriteString(w.fields(field.Type.Elem(), !always))
			continue
		case field.Anonymous:
			out.WriteString(w.fields(field.Type, optional))
			continue
		case name == "-" || !field.IsExported():
			continue
		case text == "":
			if text = w.spell(field.Type); pointer && options == "" {
				text += " | null"
			}
		}
		if optional {
			name += "?"
		}
		fmt.Fprintf(&out, "  %s: %s;\n", name, text)
	}
	return out.String()
}

// source is what reflection cannot tell of a type.
type source struct {
	comment   string
	constants []string
}

func sourceOf(t reflect.Type) (s source) {
	paths, _ := filepath.Glob(strings.TrimPrefix(t.PkgPath(), "fejer/") + "/*.go")
	for _, path := range paths {
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ParseComments)
		if err != nil {
			log.Fatal(err)
		}
		for node := range ast.Preorder(file) {
			switch node := node.(type) {
			case *ast.GenDecl:
				if node.Tok == token.TYPE && node.Specs[0].(*ast.TypeSpec).Name.Name == t.Name() {
					s.comment = strings.Join(strings.Fields(node.Doc.Text()), " ")
				}
			case *ast.ValueSpec:
				if name, ok := node.Type.(*ast.Ident); ok && name.Name == t.Name() && len(node.Values) == 1 {
					s.constants = append(s.constants, types.ExprString(node.Values[0]))
				}
			}
		}
	}
	return s
}

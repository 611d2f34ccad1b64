// Package library finds problems: in the gallery, in files, and in documents sent by a client.
package library

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"fejer/examples"
	"fejer/internal/document"
	"fejer/internal/solve"

	lru "github.com/hashicorp/golang-lru/v2"
)

// Library is the gallery, with any files added to it. Once they are added, it is safe for concurrent use.
type Library struct {
	Problems []*Source

	// A client sends its whole document with every request, so parsed ones are kept: many small, few large.
	small, large *lru.Cache[[sha256.Size]byte, *Source]
}

const smallDocument = 64 << 10

// New returns the embedded gallery.
func New() (*Library, error) {
	l := &Library{}
	l.small, _ = lru.New[[sha256.Size]byte, *Source](64)
	l.large, _ = lru.New[[sha256.Size]byte, *Source](2)
	paths, err := fs.Glob(examples.Files, "problems/*.yaml")
	if err != nil {
		return nil, err
	}
	for _, path := range paths {
		data, err := examples.Files.ReadFile(path)
		if err != nil {
			return nil, err
		}
		source, err := ParseSource(stem(path), data)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		l.Problems = append(l.Problems, source)
	}
	slices.SortStableFunc(l.Problems, func(a, b *Source) int { return cmp.Compare(a.Base.About.Show.Order, b.Base.About.Show.Order) })
	return l, nil
}

func stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

// Find returns the problem with this id.
func (l *Library) Find(id string) (*Source, error) {
	ids := make([]string, len(l.Problems))
	for i, source := range l.Problems {
		if ids[i] = source.ID; source.ID == id {
			return source, nil
		}
	}
	return nil, fmt.Errorf("the gallery has no problem %.60q%s", id, document.Suggest(id, ids))
}

// Open returns the gallery's problem of this name, or else reads the file at this path. It is for the command line only.
func (l *Library) Open(name string) (*Source, error) {
	source, notInGallery := l.Find(name)
	if notInGallery == nil {
		return source, nil
	}
	source, err := readSource(name)
	if errors.Is(err, fs.ErrNotExist) && !strings.ContainsAny(name, `./\`) {
		return nil, fmt.Errorf("there is no such file, and %w", notInGallery)
	}
	return source, err
}

func readSource(path string) (*Source, error) {
	if isTNTP(path) {
		return readNetwork(path)
	}
	data, err := document.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	source, err := ParseSource(stem(path), data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return source, nil
}

// Add reads a file into the gallery and returns its id: the file's name, with a number if that is taken.
func (l *Library) Add(path string) (string, error) {
	source, err := readSource(path)
	if err != nil {
		return "", err
	}
	source.ID = unique(source.ID, func(id string) bool { _, err := l.Find(id); return err == nil })
	l.Problems = append(l.Problems, source)
	return source.ID, nil
}

func unique(id string, taken func(string) bool) string {
	candidate := id
	for n := 2; taken(candidate); n++ {
		candidate = id + "-" + strconv.Itoa(n)
	}
	return candidate
}

// Document parses the text of a problem file that a client has sent.
func (l *Library) Document(text []byte) (*Source, error) {
	key, cache := sha256.Sum256(text), l.small
	if len(text) > smallDocument {
		cache = l.large
	}
	if source, ok := cache.Get(key); ok {
		return source, nil
	}
	source, err := ParseSource("", text)
	if err == nil {
		cache.Add(key, source)
	}
	return source, err
}

// Methods lists the ids of the methods that apply to the problem.
func (s *Source) Methods() []string {
	ids := []string{}
	for _, m := range solve.Methods {
		if m.Refusal(s.Base) == "" {
			ids = append(ids, m.ID)
		}
	}
	return ids
}

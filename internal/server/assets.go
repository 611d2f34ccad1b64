package server

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"encoding/hex"
	"io/fs"
	"net/http"
	"path"
	"strings"
	"sync"
	"time"

	"fejer/web"

	"github.com/labstack/echo/v4"
)

// The types are listed here because Windows takes them from its registry, which often has .js as plain text.
var contentTypes = map[string]string{
	".html": "text/html; charset=utf-8", ".js": "text/javascript; charset=utf-8", ".css": "text/css; charset=utf-8",
	".svg": "image/svg+xml", ".woff2": "font/woff2", ".txt": "text/plain; charset=utf-8",
}

// asset is a file held in memory, and compressed the first time that it is asked for.
type asset struct {
	name, tag  string
	data       []byte
	compressed func() []byte
}

func newAsset(name string, data []byte) *asset {
	sum := sha256.Sum256(data)
	return &asset{name: name, tag: hex.EncodeToString(sum[:8]), data: data, compressed: sync.OnceValue(func() []byte {
		var out bytes.Buffer
		w := gzip.NewWriter(&out)
		_, _ = w.Write(data) // writing to memory cannot fail
		_ = w.Close()
		return out.Bytes()
	})}
}

func (a *asset) serve(c echo.Context) error {
	h, data, tag := c.Response().Header(), a.data, a.tag
	if path.Ext(a.name) != ".woff2" && strings.Contains(c.Request().Header.Get(echo.HeaderAcceptEncoding), "gzip") {
		data, tag = a.compressed(), tag+"-gzip"
		h.Set(echo.HeaderContentEncoding, "gzip")
	}
	h.Set(echo.HeaderContentType, contentTypes[path.Ext(a.name)])
	h.Set(echo.HeaderVary, echo.HeaderAcceptEncoding)
	h.Set(echo.HeaderCacheControl, "no-cache")
	h.Set("ETag", `"`+tag+`"`)
	http.ServeContent(c.Response(), c.Request(), a.name, time.Time{}, bytes.NewReader(data))
	return nil
}

// assets are the embedded files by their path under static/. Nothing is ever read from disk.
type assets map[string]*asset

func loadAssets() (assets, error) {
	all := assets{}
	err := fs.WalkDir(web.Files, "static", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := web.Files.ReadFile(name)
		all[strings.TrimPrefix(name, "static/")] = newAsset(name, data)
		return err
	})
	return all, err
}

func (all assets) serve(c echo.Context) error {
	if a := all[c.Param("*")]; a != nil {
		return a.serve(c)
	}
	return echo.ErrNotFound
}

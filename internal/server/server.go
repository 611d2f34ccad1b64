// Package server serves the page and the websocket with Echo.
package server

import (
	"context"
	"errors"
	"net"
	"net/http"
	"time"

	"fejer/internal/library"
	"fejer/internal/stream"

	"github.com/labstack/echo/v4"
	"github.com/labstack/echo/v4/middleware"
)

// Config is what a server serves, and to whom.
type Config struct {
	Library *library.Library
	Limits  stream.Limits
	Sharing *stream.Sharing // nil unless the server is open to a room
	Version string
	// Host is a name that requests may use for this server, besides localhost and numeric addresses.
	Host string
	// Named are further names, and the addresses of proxies.
	Named []Host
}

// Server is the whole web application.
type Server struct {
	*echo.Echo
	hub *stream.Hub
}

// New builds the routes.
func New(c Config) (*Server, error) {
	assets, err := loadAssets()
	if err != nil {
		return nil, err
	}
	page, err := renderPage(c, assets)
	if err != nil {
		return nil, err
	}
	s := &Server{Echo: echo.New(), hub: stream.NewHub(c.Library, c.Limits, c.Sharing)}
	guard := guard{listening: c.Host, named: c.Named}
	s.Pre(securityHeaders, guard.checkHost, stripPrefix(c.Named))
	s.Use(middleware.Recover())
	read := []string{http.MethodGet, http.MethodHead}
	s.Match(read, "/", withSlashScript(page, assets["slash.js"]))
	s.Match(read, "/static/*", assets.serve)
	s.Match(read, "/healthz", func(c echo.Context) error { return c.String(http.StatusOK, "ok\n") })
	s.Match(read, "/files", filePaths(c))
	s.Match(read, "/pack", packed(c))
	s.GET("/ws", echo.WrapHandler(s.hub), guard.checkOrigin)
	return s, nil
}

// Serve answers on the listener until ctx ends, and then stops cleanly.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	server := &http.Server{Handler: s, ReadHeaderTimeout: 10 * time.Second, IdleTimeout: 2 * time.Minute, MaxHeaderBytes: 64 << 10}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	defer s.hub.Close()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	// A browser opens spare connections and sends nothing on them, so the wait for idleness is kept short.
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), 300*time.Millisecond)
	defer cancel()
	if err := server.Shutdown(grace); !errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return server.Close()
}

package server

import (
	"net/http"
	"net/url"
	"strings"

	"github.com/labstack/echo/v4"
)

// stripPrefix serves the routes under the hosts' paths too, for a proxy that passes its path on.
func stripPrefix(hosts []Host) echo.MiddlewareFunc {
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			u := c.Request().URL
			route := u.Path[len(longestPrefix(hosts, u.Path)):]
			if route == "" && u.Path != "" {
				return c.Redirect(http.StatusFound, (&url.URL{Path: u.Path + "/", RawQuery: u.RawQuery}).String())
			}
			// A proxy that replaces /fejer with / doubles the slash.
			if route = "/" + strings.TrimLeft(route, "/"); route != u.Path {
				u.Path, u.RawPath = route, ""
			}
			return next(c)
		}
	}
}

func longestPrefix(hosts []Host, path string) (longest string) {
	for _, h := range hosts {
		if len(h.prefix) > len(longest) && strings.HasPrefix(path+"/", h.prefix+"/") {
			longest = h.prefix
		}
	}
	return longest
}

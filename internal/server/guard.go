package server

import (
	"crypto/rand"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"

	"github.com/labstack/echo/v4"
)

// styleNonce lets the text editor add its own style sheet.
var styleNonce = rand.Text()

// The policy lets nothing load from another host and no inline script run. Framing is allowed, for slides.
var contentPolicy = "default-src 'none'; script-src 'self'; style-src 'self' 'nonce-" + styleNonce + "'; font-src 'self'; img-src 'self' blob: data:; " +
	"connect-src 'self'; base-uri 'none'; form-action 'none'"

func securityHeaders(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		h := c.Response().Header()
		h.Set(echo.HeaderContentSecurityPolicy, contentPolicy)
		h.Set(echo.HeaderXContentTypeOptions, "nosniff")
		h.Set(echo.HeaderReferrerPolicy, "no-referrer")
		return next(c)
	}
}

// guard decides who is let in. It never reads X-Forwarded-* or Forwarded, which any client can write.
type guard struct {
	listening string // the host in the listening address
	named     []Host
}

// isOwn reports whether a name needs no permission. A numeric address cannot be rebound.
func (g guard) isOwn(name string) bool {
	_, notNumeric := netip.ParseAddr(strings.Trim(name, "[]"))
	return notNumeric == nil || name == "localhost" || g.listening != "" && strings.EqualFold(name, g.listening)
}

func requestedName(r *http.Request) string {
	host := strings.ToLower(r.Host)
	if name, _, err := net.SplitHostPort(host); err == nil {
		return name
	}
	return host
}

// checkHost defeats DNS rebinding, where a foreign site points its own name at this machine to become same-origin.
func (g guard) checkHost(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		name := requestedName(c.Request())
		if g.isOwn(name) || slices.ContainsFunc(g.named, func(h Host) bool { return h.name == plainName(name) }) {
			return next(c)
		}
		return c.String(http.StatusForbidden, "This server answers only to localhost, a numeric address, or the host given to --addr.\n"+
			"To allow another name, start viz with --host NAME.\n")
	}
}

// checkOrigin keeps the pages of other sites from opening a socket.
func (g guard) checkOrigin(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		r := c.Request()
		if given := r.Header.Values(echo.HeaderOrigin); len(given) > 0 && !g.admits(given[0], r) {
			return c.String(http.StatusForbidden, "This server takes sockets only from its own page.\n"+
				"Behind a proxy, start viz with --host and the page's address, as in --host https://example.edu/fejer/.\n")
		}
		// The upgrader would compare it with Host, which a proxy may have rewritten.
		r.Header.Del(echo.HeaderOrigin)
		return next(c)
	}
}

func (g guard) admits(originHeader string, r *http.Request) bool {
	origin, err := url.Parse(originHeader)
	if err != nil {
		return false
	}
	name, sameHost := requestedName(r), strings.EqualFold(origin.Host, r.Host)
	return sameHost && g.isOwn(name) || slices.ContainsFunc(g.named, func(h Host) bool {
		return h.isOrigin(origin) || sameHost && h.IsBare() && h.name == plainName(name)
	})
}

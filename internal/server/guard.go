package server

import (
	"net"
	"net/http"
	"net/netip"
	"strings"

	"github.com/labstack/echo/v4"
)

// The policy lets nothing load from another host and no inline script or style run. Framing is allowed, for slides.
const contentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; img-src 'self' blob:; " +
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

// onlyHost defeats DNS rebinding, where a foreign site points its own name at this machine to become same-origin.
// A numeric address cannot be rebound.
func onlyHost(allowed string) echo.MiddlewareFunc {
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			host := strings.ToLower(c.Request().Host)
			if name, _, err := net.SplitHostPort(host); err == nil {
				host = name
			}
			_, notNumeric := netip.ParseAddr(strings.Trim(host, "[]"))
			if notNumeric == nil || host == "localhost" || allowed != "" && strings.EqualFold(host, allowed) {
				return next(c)
			}
			return c.String(http.StatusForbidden, "This server answers only to localhost, a numeric address, or the host given to --addr.\n")
		}
	}
}

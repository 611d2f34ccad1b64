package server

import (
	"context"
	"net/http"

	"fejer/internal/fair"
	"fejer/internal/pack"

	"github.com/labstack/echo/v4"
)

// Pack returns what the server would serve as one page, which has no room.
func Pack(ctx context.Context, c Config, opening string) ([]byte, error) {
	catalog := newCatalog(c)
	catalog.Shared, catalog.StyleNonce = false, ""
	return pack.Page(ctx, c.Library, catalog, opening)
}

// packed serves that page. It is made once, when it is first asked for.
func packed(config Config) echo.HandlerFunc {
	type made struct {
		page *asset
		err  error
	}
	var once fair.Once[made]
	return func(c echo.Context) error {
		ctx := c.Request().Context()
		m := once.Do(ctx, func() made {
			page, err := Pack(ctx, config, "")
			return made{newAsset("pack.html", page), err}
		})
		switch {
		case ctx.Err() != nil:
			return nil
		case m.err != nil:
			return c.String(http.StatusNotImplemented, m.err.Error())
		}
		c.Response().Header().Set(echo.HeaderContentDisposition, `attachment; filename="fejer.html"`)
		return m.page.serve(c)
	}
}

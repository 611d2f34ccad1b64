package server

import (
	"crypto/subtle"
	"net/http"
	"path/filepath"

	"github.com/labstack/echo/v4"
)

// tokenHeader is not Authorization, which a proxy's own login may be using.
const tokenHeader = "Fejer-Token"

// filePaths serves, by the id of a problem or a method, the paths given on the command line.
// They name the presenter's folders, so they stay out of the catalog, which every visitor gets.
func filePaths(config Config) echo.HandlerFunc {
	paths := map[string]string{}
	for _, source := range config.Library.Problems {
		if source.File != "" {
			paths[source.ID] = filepath.ToSlash(source.File)
		}
		if source.Trips != "" {
			paths[source.ID+"/trips"] = filepath.ToSlash(source.Trips) // no id holds a slash
		}
	}
	for id, path := range config.Library.MethodFiles {
		paths["method/"+id] = filepath.ToSlash(path)
	}
	return func(c echo.Context) error {
		c.Response().Header().Set(echo.HeaderCacheControl, "no-store")
		given := c.Request().Header.Get(tokenHeader)
		if config.Sharing != nil && subtle.ConstantTimeCompare([]byte(given), []byte(config.Sharing.Token)) != 1 {
			return c.JSON(http.StatusOK, struct{}{})
		}
		return c.JSON(http.StatusOK, paths)
	}
}

// fileName is as much of a path as a visitor may see.
func fileName(path string) string {
	_, name := filepath.Split(path)
	return name
}

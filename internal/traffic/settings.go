package traffic

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"fejer/internal/problem"
	"fejer/internal/vec"
)

// A network's settings have a dot in their keys, which tells them from sliders.
const (
	// limitPrefix names a setting that bounds a link's flow: limit.3 is the third link's.
	limitPrefix  = "limit."
	factorPrefix = "roads."
)

// FactorNames are the settings that override a TNTP file's <TOLL FACTOR> and <DISTANCE FACTOR>.
var FactorNames = []string{"toll_factor", "distance_factor"}

// factors are what a unit of a link's toll and of its length add to its cost, in the order of FactorNames.
type factors [2]float64

// SettingKey returns the key by which a network takes the setting of this name, or "" if it does not.
func SettingKey(about problem.About, name string) string {
	switch {
	case !about.IsNetwork():
	case strings.HasPrefix(name, limitPrefix):
		return name
	case about.Roads.Factors && slices.Contains(FactorNames, name):
		return factorPrefix + name
	}
	return ""
}

// With is Problem with the limits and the factors that the settings name.
func (n *Network) With(ctx context.Context, settings map[string]float64) (*problem.Problem, error) {
	changed := *n
	changed.Links = slices.Clone(n.Links)
	for _, name := range slices.Sorted(maps.Keys(settings)) {
		link, isLimit := strings.CutPrefix(name, limitPrefix)
		if !isLimit {
			continue
		}
		a, err := strconv.Atoi(link)
		if err != nil || a < 1 || a > len(n.Links) || !(settings[name] >= 0) {
			return nil, fmt.Errorf("%s%.20s: a limit is a number from 0 up, on a link from 1 to %d", limitPrefix, link, len(n.Links))
		}
		changed.Links[a-1].Limit = settings[name]
	}
	if n.factors != nil {
		if err := changed.charge(*n.factors, settings); err != nil {
			return nil, err
		}
	}
	return changed.Problem(ctx)
}

// charge sets each link's toll from the factors. A column is not looked at while its factor is 0.
func (n *Network) charge(f factors, settings map[string]float64) error {
	for i, name := range FactorNames {
		if value, set := settings[factorPrefix+name]; set {
			if f[i] = value; !(value >= 0) {
				return fmt.Errorf("%s must not be negative, but is %g", name, value)
			}
		}
	}
	for a := range n.Links {
		link := &n.Links[a]
		if link.Impassable {
			continue
		}
		for i, amount := range []float64{link.fee, link.length} {
			if f[i] != 0 {
				link.Toll += f[i] * amount
			}
		}
		if cost := link.Time.Free + link.Toll; !(cost >= 0) || !vec.Finite(cost) {
			return fmt.Errorf("with its toll and length, link %d costs %g when it is empty; that must be a finite number from 0 up", a+1, cost)
		}
	}
	return nil
}

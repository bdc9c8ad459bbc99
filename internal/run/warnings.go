package run

import (
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/technology"
)

func (r *Run) warn(warning string) { r.Warnings = append(r.Warnings, warning) }

// warnOfFreeEnergy names the wind, solar and storage that the case has as units which can always give their maximum.
func (r *Run) warnOfFreeEnergy() {
	const most = 6

	var weather, stores []string

	for i := range r.Case.Units {
		u := &r.Case.Units[i]
		kind := technology.OfUnit(u)

		switch {
		case len(u.PmaxHourly) > 0 || u.Pmax <= max(u.Pmin, 0):
		case kind.FollowsWeather():
			weather = append(weather, u.Name)
		case kind == technology.Storage:
			stores = append(stores, u.Name)
		}
	}

	if weather != nil {
		r.warn("These wind or solar units have no availability, so they can give their maximum at any time: " +
			present.Some(weather, most) + ". Give each an hourly maximum (pmax_hourly), " +
			"or import the fleet with a capacity factor or an availability file.")
	}

	if stores != nil {
		r.warn("These units look like storage, but give energy that they never took in: " +
			present.Some(stores, most) + ". List each under storage, with its energy_mwh.")
	}
}

package run

import (
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/technology"
)

// mostNamed is how many units a warning lists.
const mostNamed = 6

func (r *Run) warn(warning string) { r.Warnings = append(r.Warnings, warning) }

// warnOfFreeEnergy names the wind, solar and storage that the case has as units which can always give their maximum.
func (r *Run) warnOfFreeEnergy() {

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
			present.Some(weather, mostNamed) + ". Give each an hourly maximum (pmax_hourly), " +
			"or import the fleet with a capacity factor or an availability file.")
	}

	if stores != nil {
		r.warn("These units look like storage, but give energy that they never took in: " +
			present.Some(stores, mostNamed) + ". List each under storage, with its energy_mwh.")
	}
}

// warnOfShedding names the units that let a plan cut emission by not serving its load.
func (r *Run) warnOfShedding() {
	var names []string

	for i := range r.Case.Units {
		if u := &r.Case.Units[i]; technology.IsShedding(u) {
			names = append(names, u.Name)
		}
	}

	if names != nil && r.Case.HasEmission() {
		r.warn("These units look like load that is not served: " + present.Some(names, mostNamed) + ". " +
			"They emit nothing, so a cleaner plan, such as the compromise, may shed load. " +
			"To see only plans that serve it all, take them out of service.")
	}
}

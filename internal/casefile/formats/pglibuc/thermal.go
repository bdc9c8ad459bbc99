package pglibuc

import (
	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
)

func (r *reader) thermalUnit(g *object) dispatch.Unit {
	u := dispatch.Unit{FuelType: "thermal"}
	u.Pmin = g.number("power_output_minimum")
	u.Pmax = g.number("power_output_maximum")
	u.MinUp = g.number("time_up_minimum")
	u.MinDown = g.number("time_down_minimum")

	u.CostPoints = r.costPoints(g)
	u.Starts = r.starts(g)

	readRamps(g, &u)
	r.readInitialState(g, &u)

	return u
}

// costPoints drops a point that only repeats the output before it, as those of a fixed unit do.
func (r *reader) costPoints(g *object) (points [][2]float64) {
	for _, pair := range r.pairs(g, "piecewise_production", "mw") {
		last := len(points) - 1
		if last < 0 || pair != points[last] {
			points = append(points, pair)
		}
	}

	if points == nil {
		g.refuse("piecewise_production", "has no points; a cost curve needs at least one")
	}

	return points
}

func (r *reader) starts(g *object) (starts []dispatch.Start) {
	for _, pair := range r.pairs(g, "startup", "lag") {
		starts = append(starts, dispatch.Start{AfterHours: pair[0], Cost: pair[1]})
	}

	return starts
}

// pairs reads a list of objects that each give a cost against something else.
func (r *reader) pairs(g *object, key, against string) (pairs [][2]float64) {
	for _, entry := range g.objects(key) {
		pairs = append(pairs, [2]float64{entry.number(against), entry.number("cost")})

		r.noteUnknown(entry)
		g.adopt(entry)
	}

	return pairs
}

// readRamps follows the format's model, in which the hourly ramps also hold for the output
// above the minimum in the hour of a start, and in that before a stop.
func readRamps(g *object, u *dispatch.Unit) {
	ramp := func(key string) float64 {
		limit := g.number(key)
		if limit == 0 && u.Pmax > u.Pmin {
			g.refuse(key, "is 0, which a case cannot say: there 0 is no limit. Give a small ramp")
		}

		return limit
	}

	u.RampUp = ramp("ramp_up_limit")
	u.RampDown = ramp("ramp_down_limit")
	u.StartRamp = new(min(g.number("ramp_startup_limit"), present.Tidy(u.Pmin+u.RampUp)))
	u.StopRamp = new(min(g.number("ramp_shutdown_limit"), present.Tidy(u.Pmin+u.RampDown)))
}

// readInitialState gives a unit that must run no initial_hours, so that it cannot stop.
func (r *reader) readInitialState(g *object, u *dispatch.Unit) {
	mustRun := g.flag("must_run")
	wasOn := g.flag("unit_on_t0")
	hoursOn := g.number("time_up_t0")
	hoursOff := g.number("time_down_t0")
	output := g.number("power_output_t0")

	if wasOn {
		u.P0 = new(output)
	}

	switch {
	case mustRun && wasOn:
	case mustRun:
		r.Warn("Some units must run but are off before the first hour. The cost and the ramp limit of " +
			"their start are left out.")
	case wasOn:
		u.InitialHours = r.atLeastAnHour(hoursOn)
	default:
		u.InitialHours = -r.atLeastAnHour(hoursOff)
	}
}

func (r *reader) atLeastAnHour(hours float64) float64 {
	if hours < 1 {
		r.Warn("Some units have been on, or off, for less than an hour before the plan. " +
			"They are taken to have been for one.")
	}

	return max(hours, 1)
}

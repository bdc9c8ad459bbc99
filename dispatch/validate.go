package dispatch

import (
	"fmt"
	"math"
	"reflect"
)

// Bounds on magnitudes. Past largestMW a float64 cannot hold a fleet's balance
// to Tolerance; past largestValue sums and products could overflow.
const (
	largestMW       = 1e7
	largestValue    = 1e30
	mostValvePoints = 100_000
	mostRanges      = 200 // zones, fuels or curve points on one unit
)

// Validate checks the case's data and returns an [*InputError] for the first
// fault. Whether the demand can be met is a separate question: see [Case.Feasible].
func (c *Case) Validate() error {
	switch {
	case c.Format < 0 || c.Format > caseFormat:
		return Invalid("format", "this case has format %d; this version of Wattfront reads format %d", c.Format, caseFormat)
	case len(c.Units) == 0:
		return Invalid("units", "a case needs at least one unit")
	case len(c.Units) > MaxUnits:
		return Invalid("units", "the case has %s units; the limit is %s", mw(float64(len(c.Units))), mw(MaxUnits))
	case FuelPerMWh(c.FuelUnit) == 0:
		return Invalid("fuel_unit", "is %q; give MMBtu, GJ or MWh", c.FuelUnit)
	case !(c.Reserve >= 0 && c.Reserve <= 1):
		return Invalid("reserve_fraction", "is %g; give a fraction of demand from 0 to 1, such as 0.1", c.Reserve)
	}
	if err := c.Demand.validate(); err != nil {
		return err
	}

	if reason := hourlyFault(c.ReserveMW, "reserve_mw", len(c.Demand.Hours()), 0); reason != "" {
		return Invalid("reserve_mw", "%s", reason)
	}

	for _, validate := range []func() error{
		c.validateUnits, c.validateLoss, c.validateStorage, c.validateNetwork, c.validateUnenforced,
	} {
		if err := validate(); err != nil {
			return err
		}
	}

	return nil
}

func (c *Case) validateUnits() error {
	names := newNames("unit")

	for i := range c.Units {
		u := &c.Units[i]

		key, reason := u.fault(len(c.Demand.Hours()), c.maySwitch(u))
		if clash := names.add(u.Name); clash != "" {
			key, reason = "name", clash
		}

		if key != "" {
			return Invalid(fmt.Sprintf("units[%d].%s", i, key), "%s", about(u.Name, reason))
		}
	}

	return nil
}

func (d Demand) validate() error {
	if d.Hourly != nil && (len(d.Hourly) == 0 || len(d.Hourly) > MaxHours) {
		return Invalid("demand_mw", "the plan has %d hours; it may have 1 to %d", len(d.Hourly), MaxHours)
	}

	for t, v := range d.Hours() {
		if v >= 0 && v <= largestMW*10 {
			continue
		}

		if d.Hourly != nil {
			return Invalid("demand_mw", "Demand in hour %d is %g; give a finite number of MW, 0 or more", t+1, v)
		}

		return Invalid("demand_mw", "Demand is %g; give a finite number of MW, 0 or more", v)
	}

	return nil
}

type keyed struct {
	key   string
	value float64
}

// negativeFault returns the key of the first value that is not a finite number, 0 or more, and the reason.
func negativeFault(values ...keyed) (key, reason string) {
	for _, k := range values {
		if !(k.value >= 0 && k.value <= largestValue) {
			return k.key, fmt.Sprintf("%s is %g; give a finite number, 0 or more", k.key, k.value)
		}
	}

	return "", ""
}

// fault returns the key of the unit's first fault in a plan of so many hours and the reason, or nothing.
func (u *Unit) fault(hours int, maySwitch bool) (key, reason string) {
	powers := []keyed{{"pmin", u.Pmin}, {"pmax", u.Pmax}, {"initial_hours", u.InitialHours}}
	if u.P0 != nil {
		powers = append(powers, keyed{"p0", *u.P0})
	}

	for _, k := range powers {
		if !(math.Abs(k.value) <= largestMW) {
			return k.key, fmt.Sprintf("%s is %g; give a finite number no larger than %s", k.key, k.value, mw(largestMW))
		}
	}

	key, reason = negativeFault([]keyed{
		{"ramp_up", u.RampUp}, {"ramp_down", u.RampDown}, {"min_up", u.MinUp}, {"min_down", u.MinDown},
		{"hot_start", u.HotStart}, {"cold_start", u.ColdStart}, {"cold_hours", u.ColdHours}, {"stop_cost", u.StopCost},
	}...)
	if key != "" {
		return key, reason
	}

	if u.Pmin > u.Pmax {
		return "pmin", fmt.Sprintf("pmin is %s MW, above pmax of %s MW; lower pmin or raise pmax", mw(u.Pmin), mw(u.Pmax))
	}

	if key, reason := u.fuelUseFault(); key != "" {
		return key, reason
	}

	if key, reason := u.curvesFault(); key != "" {
		return key, reason
	}

	if key, reason := u.switchingFault(); key != "" {
		return key, reason
	}

	if key, reason := u.zonesFault(); key != "" {
		return key, reason
	}

	if key, reason := u.availabilityFault(hours, maySwitch); key != "" {
		return key, reason
	}

	return u.initialFault(maySwitch)
}

// zonesFault checks that the zones leave the unit somewhere to run.
func (u *Unit) zonesFault() (key, reason string) {
	if len(u.Zones) > mostRanges {
		return "zones", fmt.Sprintf("there are %d zones; the limit is %d", len(u.Zones), mostRanges)
	}

	for _, z := range u.Zones {
		if !finite(z[0]) || !finite(z[1]) || z[0] >= z[1] {
			return "zones", fmt.Sprintf("the zone [%g, %g] must be two finite numbers, the lower first", z[0], z[1])
		}
	}

	if len(u.allowed(u.Pmin, u.Pmax)) == 0 {
		return "zones", fmt.Sprintf("the zones cover all of %s to %s MW; leave some output allowed", mw(u.Pmin), mw(u.Pmax))
	}

	return "", ""
}

// initialFault checks that the unit can go on from its output before the plan.
func (u *Unit) initialFault(maySwitch bool) (key, reason string) {
	if u.P0 == nil {
		return "", ""
	}

	if u.InitialHours < 0 {
		return "p0", "p0 gives an output in the hour before, but initial_hours says that the unit was off; remove one"
	}

	mustRun, _ := u.Bound(0)
	_, stopRamp := u.SwitchingRamps()
	mayStop := maySwitch && !mustRun && *u.P0 <= stopRamp+Tolerance

	if !mayStop && len(u.allowed(u.firstReach())) == 0 {
		low, high := u.Limits(0)

		return "p0", fmt.Sprintf(
			"from p0 of %s MW the ramp limits reach no allowed output between %s and %s MW; change p0 or the ramps",
			mw(*u.P0), mw(low), mw(high))
	}

	return "", ""
}

func (u *Unit) curvesFault() (key, reason string) {
	if len(u.Fuels) == 0 {
		return u.Curve.fault(u.Pmin, u.Pmax)
	}

	first := u.Fuels[0]
	last := u.Fuels[len(u.Fuels)-1]

	switch {
	case len(u.Fuels) > mostRanges:
		return "fuels", fmt.Sprintf("there are %d fuels; the limit is %d", len(u.Fuels), mostRanges)
	case !reflect.DeepEqual(u.Curve, Curve{}):
		return "fuels", "a unit with fuels has no curve of its own; move the coefficients into each fuel"
	case !(first.Pmin <= u.Pmin && last.Pmax >= u.Pmax):
		return "fuels", fmt.Sprintf(
			"the fuels run from %g to %g MW; in rising order they must cover the unit's %g to %g MW",
			first.Pmin, last.Pmax, u.Pmin, u.Pmax)
	}

	for k, f := range u.Fuels {
		place := fmt.Sprintf("fuels[%d].", k)
		if !(f.Pmin <= f.Pmax && f.Pmin >= -largestMW && f.Pmax <= largestMW) {
			return place + "pmin", fmt.Sprintf(
				"fuel %d runs from %g to %g MW; give two finite limits, the lower first", k+1, f.Pmin, f.Pmax)
		}

		if k > 0 && f.Pmin != u.Fuels[k-1].Pmax {
			return place + "pmin", fmt.Sprintf(
				"fuel %d starts at %g MW; it must start at %g MW, where fuel %d ends (use zones for a gap)",
				k+1, f.Pmin, u.Fuels[k-1].Pmax, k)
		}

		if key, reason := f.fault(f.Pmin, f.Pmax); key != "" {
			return place + key, reason
		}
	}

	return "", ""
}

func (c *Curve) fault(pmin, pmax float64) (key, reason string) {
	for _, k := range []keyed{
		{"cost_const", c.CostConst}, {"cost_linear", c.CostLinear}, {"cost_quad", c.CostQuad},
		{"valve_amp", c.ValveAmp}, {"valve_freq", c.ValveFreq},
		{"emis_const", c.EmisConst}, {"emis_linear", c.EmisLinear}, {"emis_quad", c.EmisQuad},
		{"emis_exp_amp", c.EmisExpAmp}, {"emis_exp_rate", c.EmisExpRate},
	} {
		if !(math.Abs(k.value) <= largestValue) {
			return k.key, fmt.Sprintf("%s is %g; give a finite number no larger than %g", k.key, k.value, largestValue)
		}
	}

	reach := max(math.Abs(pmin), math.Abs(pmax))
	if c.EmisExpAmp != 0 && math.Abs(c.EmisExpRate)*reach > 100 {
		return "emis_exp_rate", fmt.Sprintf(
			"exp(%g × %s MW) is out of range; the rate is per MW, so divide a per-unit rate by its base (often 100)",
			c.EmisExpRate, mw(reach))
	}

	if math.Abs(c.ValveFreq)*(pmax-pmin) > mostValvePoints*math.Pi {
		return "valve_freq", fmt.Sprintf(
			"valve_freq of %g gives over %s valve points; it is in radians per MW, typically 0.03 to 0.1",
			c.ValveFreq, mw(mostValvePoints))
	}

	if reason := pointsFault(c.CostPoints); reason != "" {
		return "cost_points", reason
	}

	if reason := pointsFault(c.EmisPoints); reason != "" {
		return "emis_points", reason
	}

	return "", ""
}

func pointsFault(points [][2]float64) string {
	if len(points) > mostRanges {
		return fmt.Sprintf("there are %d points; the limit is %d", len(points), mostRanges)
	}

	for k, p := range points {
		if !(math.Abs(p[0]) <= largestMW && math.Abs(p[1]) <= largestValue) {
			return fmt.Sprintf("point %d is [%g, %g]; give two finite numbers", k+1, p[0], p[1])
		}

		if k > 0 && p[0] < points[k-1][0]+Tolerance {
			return fmt.Sprintf("point %d is at %g MW, not above the %g MW before it; list the points in rising order",
				k+1, p[0], points[k-1][0])
		}
	}

	return ""
}

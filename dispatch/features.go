package dispatch

import (
	"slices"
	"strings"
)

// Feature is a part of the model that a case may use, and that a solver may support.
// Limits on output, and smooth, convex curves, are no feature: every solver takes them.
type Feature string

// The features.
const (
	FeatureOneDemand       Feature = "one_demand"
	FeatureHourlyDemand    Feature = "hourly_demand"
	FeatureSwitching       Feature = "switching"
	FeatureRamps           Feature = "ramps"
	FeatureInitialOutput   Feature = "initial_output"
	FeatureReserve         Feature = "reserve"
	FeatureLosses          Feature = "losses"
	FeatureValvePoints     Feature = "valve_points"
	FeatureZones           Feature = "zones"
	FeatureFuels           Feature = "fuels"
	FeaturePiecewiseCurves Feature = "piecewise_curves"
	FeatureConcaveCurves   Feature = "concave_curves"
	FeatureAvailability    Feature = "availability"
	FeatureSwitchingRamps  Feature = "switching_ramps"
	FeatureStartCategories Feature = "start_categories"
	FeatureStopCosts       Feature = "stop_costs"
	FeatureSpinningReserve Feature = "spinning_reserve"
	FeatureStorage         Feature = "storage"
	FeatureNetwork         Feature = "network"
)

// featureDefinition says what a feature is called, and when a case uses it.
type featureDefinition struct {
	feature Feature
	words   string
	// keys are those of the case's JSON. A test fails on a key that no feature has.
	keys   []string
	usedBy func(*Case) bool
}

var featureDefinitions = []featureDefinition{
	{
		feature: FeatureOneDemand,
		words:   "one demand",
		keys:    []string{"demand_mw"},
		usedBy:  func(c *Case) bool { return !c.IsDayPlan() },
	},
	{
		feature: FeatureHourlyDemand,
		words:   "a demand for each hour",
		keys:    []string{"demand_mw"},
		usedBy:  (*Case).IsDayPlan,
	},
	{
		feature: FeatureSwitching,
		words:   "units that may be switched off",
		keys:    []string{"initial_hours", "min_up", "min_down", "hot_start", "cold_start", "cold_hours"},
		usedBy:  inDayPlan(anyUnit(func(u *Unit) bool { return u.InitialHours != 0 })),
	},
	{
		feature: FeatureRamps,
		words:   "ramp limits between the hours",
		keys:    []string{"ramp_up", "ramp_down"},
		usedBy:  inDayPlan(anyUnit((*Unit).rampCanBind)),
	},
	{
		feature: FeatureInitialOutput,
		words:   "outputs in the hour before",
		keys:    []string{"p0"},
		usedBy:  anyUnit(func(u *Unit) bool { return u.P0 != nil }),
	},
	{
		feature: FeatureReserve,
		words:   "a reserve",
		keys:    []string{"reserve_fraction"},
		usedBy:  func(c *Case) bool { return c.Reserve > 0 },
	},
	{
		feature: FeatureLosses,
		words:   "transmission losses",
		keys:    []string{"loss"},
		usedBy:  func(c *Case) bool { return c.Loss != nil },
	},
	{
		feature: FeatureValvePoints,
		words:   "valve points",
		keys:    []string{"valve_amp", "valve_freq"},
		usedBy:  anyCurve(func(_ *Unit, f *Fuel) bool { return f.ValveAmp != 0 && f.ValveFreq != 0 }),
	},
	{
		feature: FeatureZones,
		words:   "prohibited zones",
		keys:    []string{"zones"},
		usedBy:  anyUnit(func(u *Unit) bool { return len(u.allowed(u.Pmin, u.Pmax)) > 1 }),
	},
	{
		feature: FeatureFuels,
		words:   "units with several fuels",
		keys:    []string{"fuels"},
		usedBy:  anyCurve(func(u *Unit, f *Fuel) bool { return f.Pmin > u.Pmin || f.Pmax < u.Pmax }),
	},
	{
		feature: FeaturePiecewiseCurves,
		words:   "piecewise curves",
		keys:    []string{"cost_points", "emis_points"},
		usedBy:  anyCurve(func(u *Unit, f *Fuel) bool { return f.kinksBetween(u.Pmin, u.Pmax) != nil }),
	},
	{
		feature: FeatureConcaveCurves,
		words:   "curves that are not convex",
		keys:    []string{"cost_quad", "emis_quad", "emis_exp_amp"},
		usedBy:  anyCurve(func(_ *Unit, f *Fuel) bool { return f.hasConcaveTerm() }),
	},
	{
		feature: FeatureAvailability,
		words:   "hourly limits",
		keys:    []string{"pmin_hourly", "pmax_hourly"},
		usedBy:  anyUnit(func(u *Unit) bool { return len(u.PminHourly)+len(u.PmaxHourly) > 0 }),
	},
	{
		feature: FeatureSwitchingRamps,
		words:   "limits on starting and stopping",
		keys:    []string{"start_ramp", "stop_ramp"},
		usedBy:  anySwitchingUnit(func(u *Unit) bool { return u.StartRamp != nil || u.StopRamp != nil }),
	},
	{
		feature: FeatureStartCategories,
		words:   "kinds of start",
		keys:    []string{"starts"},
		usedBy:  anySwitchingUnit(func(u *Unit) bool { return len(u.Starts) > 0 }),
	},
	{
		feature: FeatureStopCosts,
		words:   "costs of stopping",
		keys:    []string{"stop_cost"},
		usedBy:  anySwitchingUnit(func(u *Unit) bool { return u.StopCost != 0 }),
	},
	{
		feature: FeatureSpinningReserve,
		words:   "spinning reserve",
		keys:    []string{"reserve_mw"},
		usedBy:  (*Case).needsSpinningReserve,
	},
	{
		feature: FeatureStorage,
		words:   "storage",
		keys:    []string{"storage"},
		usedBy:  func(c *Case) bool { return len(c.Storage) > 0 },
	},
	{
		feature: FeatureNetwork,
		words:   "a network",
		keys:    []string{"network", "bus"},
		usedBy:  func(c *Case) bool { return c.Network != nil },
	},
}

// Features returns the features that a valid case uses.
func (c *Case) Features() []Feature {
	var used []Feature
	for _, d := range featureDefinitions {
		if d.usedBy(c) {
			used = append(used, d.feature)
		}
	}

	return used
}

// Describe names a feature for people, with its keys: "prohibited zones (zones)".
func (f Feature) Describe() string {
	for _, d := range featureDefinitions {
		if d.feature == f {
			return d.words + " (" + strings.Join(d.keys, ", ") + ")"
		}
	}

	return string(f)
}

func inDayPlan(usedBy func(*Case) bool) func(*Case) bool {
	return func(c *Case) bool { return c.IsDayPlan() && usedBy(c) }
}

func anyUnit(has func(*Unit) bool) func(*Case) bool {
	return func(c *Case) bool {
		return slices.ContainsFunc(c.Units, func(u Unit) bool { return has(&u) })
	}
}

func anySwitchingUnit(has func(*Unit) bool) func(*Case) bool {
	return inDayPlan(anyUnit(func(u *Unit) bool { return u.InitialHours != 0 && has(u) }))
}

func (c *Case) needsSpinningReserve() bool {
	return slices.ContainsFunc(c.ReserveMW, func(mw float64) bool { return mw > 0 })
}

// beyondFleet returns the first feature of a case that a [Fleet] cannot hold, if it has one.
func (c *Case) beyondFleet() (Feature, bool) {
	switch {
	case c.Network != nil:
		return FeatureNetwork, true
	case len(c.Storage) > 0:
		return FeatureStorage, true
	}

	return FeatureSpinningReserve, c.needsSpinningReserve()
}

// anyCurve looks at the curves that a unit can move along. A fixed output makes any curve a constant.
func anyCurve(has func(*Unit, *Fuel) bool) func(*Case) bool {
	return anyUnit(func(u *Unit) bool {
		return u.Pmin < u.Pmax && slices.ContainsFunc(u.ranges(), func(f Fuel) bool {
			return f.Pmin <= u.Pmax && f.Pmax >= u.Pmin && has(u, &f)
		})
	})
}

// rampCanBind reports whether a ramp limit keeps the unit from crossing its range in an hour.
func (u *Unit) rampCanBind() bool {
	_, highest := u.Reach(u.Pmin)
	lowest, _ := u.Reach(u.Pmax)

	return highest < u.Pmax || lowest > u.Pmin
}

func (c *Curve) hasConcaveTerm() bool {
	return c.CostQuad < 0 || c.EmisQuad < 0 || c.EmisExpAmp < 0 && c.EmisExpRate != 0
}

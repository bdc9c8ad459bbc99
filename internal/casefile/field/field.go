// Package field is the one table of the model's fields. Import, export, the editor
// and the comparison all follow it, and a test ties it to the structs of dispatch.
package field

import (
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/measure"
)

// Key is a field's key in JSON, which is also its heading in a table.
type Key string

// The keys of a unit.
const (
	Name     Key = "name"
	FuelType Key = "fuel_type"
	Bus      Key = "bus"
	Pmin     Key = "pmin"
	Pmax     Key = "pmax"

	PminHourly Key = "pmin_hourly"
	PmaxHourly Key = "pmax_hourly"

	CostConst  Key = "cost_const"
	CostLinear Key = "cost_linear"
	CostQuad   Key = "cost_quad"
	ValveAmp   Key = "valve_amp"
	ValveFreq  Key = "valve_freq"
	CostPoints Key = "cost_points"

	EmisConst   Key = "emis_const"
	EmisLinear  Key = "emis_linear"
	EmisQuad    Key = "emis_quad"
	EmisExpAmp  Key = "emis_exp_amp"
	EmisExpRate Key = "emis_exp_rate"
	EmisPoints  Key = "emis_points"

	Zones    Key = "zones"
	Fuels    Key = "fuels"
	P0       Key = "p0"
	RampUp   Key = "ramp_up"
	RampDown Key = "ramp_down"

	InitialHours Key = "initial_hours"
	MinUp        Key = "min_up"
	MinDown      Key = "min_down"
	HotStart     Key = "hot_start"
	ColdStart    Key = "cold_start"
	ColdHours    Key = "cold_hours"
	Starts       Key = "starts"
	StopCost     Key = "stop_cost"
	StartRamp    Key = "start_ramp"
	StopRamp     Key = "stop_ramp"

	HeatRate     Key = "heat_rate"
	Efficiency   Key = "efficiency"
	HeatConst    Key = "heat_const"
	HeatQuad     Key = "heat_quad"
	HeatPoints   Key = "heat_points"
	FuelPrice    Key = "fuel_price"
	VariableCost Key = "variable_cost"
	FuelEmission Key = "fuel_emission"
)

// Group is the part of the model that a field belongs to.
type Group int

// The groups, in the order in which the editor shows them.
const (
	Label Group = iota
	Limit
	// FuelUse fields say what the curves were made from, and enter no formula.
	FuelUse
	Cost
	Emission
	Operation
)

// Field is one key of a unit.
type Field struct {
	Key   Key
	Label string
	Help  string
	Group Group
	Unit  Unit
	value value[dispatch.Unit]
}

// Unit is how a field is measured.
type Unit struct {
	measure.Dimension
	// pattern writes it, with {money}, {mass} and {fuel} for a case's own.
	pattern string
}

func unit(pattern string, counts measure.Quantity, power int) Unit {
	return Unit{measure.Dimension{Counts: counts, Power: power}, pattern}
}

func forEachFuel(pattern string, counts measure.Quantity) Unit {
	return Unit{measure.Dimension{Counts: counts, PerFuel: true}, pattern}
}

// The units of the fields.
var (
	MW       = unit("MW", measure.Pure, 1)
	MWAnHour = unit("MW/h", measure.Pure, 1)
	PerMW    = unit("1/MW", measure.Pure, -1)
	PerHour  = unit("1/h", measure.Pure, 0)
	MWh      = unit("MWh", measure.Pure, 1)
	Hours    = unit("h", measure.Hours, 0)
	Fraction = unit("fraction", measure.Share, 0)
	Money    = unit("{money}", measure.Money, 0)

	CostAnHour     = unit("{money}/h", measure.Money, 0)
	EmissionAnHour = unit("{mass}/h", measure.Mass, 0)

	costAMWh   = unit("{money}/MWh", measure.Money, -1)
	fuelAnHour = unit("{fuel}/h", measure.Fuel, 0)
	costOfFuel = forEachFuel("{money}/{fuel}", measure.Money)
	massOfFuel = forEachFuel("{mass}/{fuel}", measure.Mass)
)

type generator = dispatch.Unit

// All lists every field of a unit, in the order of an exported table's columns.
var All = []Field{
	{Name, "Name", "The unit's own name", Label, Unit{},
		text[generator](func(u *generator) *string { return &u.Name })},
	{FuelType, "Fuel", "A label, such as coal", Label, Unit{},
		text[generator](func(u *generator) *string { return &u.FuelType })},
	{Bus, "Bus", "Where it is, if the case has a network", Label, Unit{},
		text[generator](func(u *generator) *string { return &u.Bus })},
	{Pmin, "Minimum", "The least output while it runs", Limit, MW,
		number[generator](func(u *generator) *float64 { return &u.Pmin })},
	{Pmax, "Maximum", "The greatest output; changing it scales no hourly maximum", Limit, MW,
		number[generator](func(u *generator) *float64 { return &u.Pmax })},

	{CostConst, "No-load cost", "The cost at no output", Cost, CostAnHour,
		number[generator](func(u *generator) *float64 { return &u.CostConst })},
	{CostLinear, "Cost × P", "The cost of each MWh", Cost, costAMWh,
		number[generator](func(u *generator) *float64 { return &u.CostLinear })},
	{CostQuad, "Cost × P²", "The cost's quadratic term", Cost, unit("{money}/MW²h", measure.Money, -2),
		number[generator](func(u *generator) *float64 { return &u.CostQuad })},
	{ValveAmp, "Valve ripple", "The height of the valve-point ripple", Cost, CostAnHour,
		number[generator](func(u *generator) *float64 { return &u.ValveAmp })},
	{ValveFreq, "Valve frequency", "The ripple's radians for each MW", Cost, unit("rad/MW", measure.Pure, -1),
		number[generator](func(u *generator) *float64 { return &u.ValveFreq })},
	{CostPoints, "Cost points", "[MW, cost] pairs, joined by straight lines", Cost, CostAnHour,
		pairs(func(u *generator) *[][2]float64 { return &u.CostPoints })},

	{EmisConst, "No-load emission", "The emission at no output", Emission, EmissionAnHour,
		number[generator](func(u *generator) *float64 { return &u.EmisConst })},
	{EmisLinear, "Emission × P", "The emission of each MWh", Emission, unit("{mass}/MWh", measure.Mass, -1),
		number[generator](func(u *generator) *float64 { return &u.EmisLinear })},
	{EmisQuad, "Emission × P²", "The emission's quadratic term", Emission, unit("{mass}/MW²h", measure.Mass, -2),
		number[generator](func(u *generator) *float64 { return &u.EmisQuad })},
	{EmisExpAmp, "Exponential factor", "The factor of the emission's exponential term", Emission, EmissionAnHour,
		number[generator](func(u *generator) *float64 { return &u.EmisExpAmp })},
	{EmisExpRate, "Exponential rate", "That term's rate for each MW", Emission, PerMW,
		number[generator](func(u *generator) *float64 { return &u.EmisExpRate })},
	{EmisPoints, "Emission points", "[MW, emission] pairs, joined by straight lines", Emission, EmissionAnHour,
		pairs(func(u *generator) *[][2]float64 { return &u.EmisPoints })},

	{PminHourly, "Hourly minimum", "What it must give: one value, or one for each hour", Operation, MW,
		hourly(func(u *generator) *[]float64 { return &u.PminHourly })},
	{PmaxHourly, "Hourly maximum", "What is available, in place of the maximum: one value, or one for each hour",
		Operation, MW, hourly(func(u *generator) *[]float64 { return &u.PmaxHourly })},

	{Zones, "Prohibited zones", "[low, high] pairs, between which it may not run", Operation, MW,
		pairs(func(u *generator) *[][2]float64 { return &u.Zones })},
	{Fuels, "Fuel ranges", "Ranges of output with their own curves, as JSON", Operation, Unit{},
		fuels{}},
	{P0, "Output before", "The output in the hour before the plan", Operation, MW,
		optional[generator](func(u *generator) **float64 { return &u.P0 })},
	{RampUp, "Ramp up", "The largest rise between two running hours", Operation, MWAnHour,
		number[generator](func(u *generator) *float64 { return &u.RampUp })},
	{RampDown, "Ramp down", "The largest fall between two running hours", Operation, MWAnHour,
		number[generator](func(u *generator) *float64 { return &u.RampDown })},

	{InitialHours, "Initial state", "Hours already on (+) or off (−); with none, it must run", Operation, Hours,
		number[generator](func(u *generator) *float64 { return &u.InitialHours })},
	{MinUp, "Minimum up time", "How long it must run once it has started", Operation, Hours,
		number[generator](func(u *generator) *float64 { return &u.MinUp })},
	{MinDown, "Minimum down time", "How long it must rest once it has stopped", Operation, Hours,
		number[generator](func(u *generator) *float64 { return &u.MinDown })},
	{HotStart, "Hot start cost", "The cost of a start after a short rest", Operation, Money,
		number[generator](func(u *generator) *float64 { return &u.HotStart })},
	{ColdStart, "Cold start cost", "The cost of a start after a long rest", Operation, Money,
		number[generator](func(u *generator) *float64 { return &u.ColdStart })},
	{ColdHours, "Time until cold", "Hours past the minimum down time until a start is cold", Operation, Hours,
		number[generator](func(u *generator) *float64 { return &u.ColdHours })},
	{Starts, "Kinds of start", "[hours off, cost, emission] of each, in place of hot and cold", Operation, Unit{},
		starts{}},
	{StopCost, "Stop cost", "The cost of each stop", Operation, Money,
		number[generator](func(u *generator) *float64 { return &u.StopCost })},
	{StartRamp, "Start ramp", "The greatest output in the first hour on", Operation, MW,
		optional[generator](func(u *generator) **float64 { return &u.StartRamp })},
	{StopRamp, "Stop ramp", "The greatest output in the last hour before a stop", Operation, MW,
		optional[generator](func(u *generator) **float64 { return &u.StopRamp })},

	{HeatRate, "Heat rate", "The fuel burnt for each MWh", FuelUse, unit("{fuel}/MWh", measure.Fuel, -1),
		number[generator](func(u *generator) *float64 { return &u.HeatRate })},
	{Efficiency, "Efficiency", "Output over the fuel's heat, in place of a heat rate", FuelUse, Fraction,
		number[generator](func(u *generator) *float64 { return &u.Efficiency })},
	{HeatConst, "No-load fuel", "The fuel burnt at no output", FuelUse, fuelAnHour,
		number[generator](func(u *generator) *float64 { return &u.HeatConst })},
	{HeatQuad, "Fuel × P²", "The fuel's quadratic term", FuelUse, unit("{fuel}/MW²h", measure.Fuel, -2),
		number[generator](func(u *generator) *float64 { return &u.HeatQuad })},
	{HeatPoints, "Fuel points", "[MW, fuel] pairs, joined by straight lines", FuelUse, fuelAnHour,
		pairs(func(u *generator) *[][2]float64 { return &u.HeatPoints })},
	{FuelPrice, "Fuel price", "The cost of a unit of fuel", FuelUse, costOfFuel,
		number[generator](func(u *generator) *float64 { return &u.FuelPrice })},
	{VariableCost, "Variable O&M", "Operation and maintenance, for each MWh", FuelUse, costAMWh,
		number[generator](func(u *generator) *float64 { return &u.VariableCost })},
	{FuelEmission, "Emission factor", "The emission of a unit of fuel", FuelUse, massOfFuel,
		number[generator](func(u *generator) *float64 { return &u.FuelEmission })},
}

// Of returns the field of a key.
func Of(key Key) (Field, bool) {
	k := slices.IndexFunc(All, func(f Field) bool { return f.Key == key })
	if k < 0 {
		return Field{}, false
	}

	return All[k], true
}

// Package dispatch is the model: a fleet of generating units, what a plan for
// them costs and emits, and whether the plan is allowed.
//
// [Case] is the data and [Check] applies the plain formulas to a [Plan].
// [Fleet] and [Draft] hold the same model in the form that solvers work on.
// Power is in MW throughout.
package dispatch

import (
	"encoding/json"
	"slices"
)

// The largest case that [Case.Validate] accepts.
const (
	MaxUnits         = 2000
	MaxUnitsWithLoss = 500 // with a B matrix
	MaxHours         = 168
	MaxStores        = 500
	MaxBuses         = 5000
	MaxBranches      = 10_000 // lines and links
)

const caseFormat = 1

// Case is a fleet and the demand that it must meet.
type Case struct {
	Format       int    `json:"format"`
	Name         string `json:"name,omitempty"`
	Title        string `json:"title,omitempty"`
	Source       string `json:"source,omitempty"`
	Notes        string `json:"notes,omitempty"`
	CostUnit     string `json:"cost_unit,omitempty"`
	EmissionUnit string `json:"emission_unit,omitempty"`
	// Pollutant says what is emitted, such as "CO2", where the unit does not.
	Pollutant string `json:"pollutant,omitempty"`
	// FuelUnit is what the units' [FuelUse] counts fuel in: "MMBtu", "GJ" or "MWh".
	FuelUnit string `json:"fuel_unit,omitempty"`
	// ImportNotes say what was assumed or left out when the fleet was read.
	ImportNotes []string `json:"import_notes,omitempty"`
	// DemandNotes say the same of the demand, and hold only until it is changed.
	DemandNotes []string `json:"demand_notes,omitempty"`
	Demand      Demand   `json:"demand_mw"`
	// Reserve is the fraction of demand that running units must hold spare.
	Reserve float64 `json:"reserve_fraction,omitempty"`
	// ReserveMW is the spinning reserve of each hour: how far the running units that hold reserve must be able to rise.
	ReserveMW []float64 `json:"reserve_mw,omitempty"`
	Units     []Unit    `json:"units"`
	Loss      *Loss     `json:"loss,omitempty"`
	Storage   []Store   `json:"storage,omitempty"`
	Network   *Network  `json:"network,omitempty"`
	// UnenforcedNetwork binds no plan, and no solver reads it. [Case.Overloads] sets plans against it.
	UnenforcedNetwork *Network `json:"unenforced_network,omitempty"`
}

// Demand is one load, or one load an hour. In JSON it is a number or a list.
type Demand struct {
	MW float64
	// Hourly, when it is not nil, replaces MW and makes the case a day plan.
	Hourly []float64
}

// Hours returns the load of each period; a single load is one period.
func (d Demand) Hours() []float64 {
	if d.Hourly != nil {
		return d.Hourly
	}
	return []float64{d.MW}
}

// MarshalJSON writes a number or a list.
func (d Demand) MarshalJSON() ([]byte, error) {
	if d.Hourly != nil {
		return json.Marshal(d.Hourly)
	}
	return json.Marshal(d.MW)
}

// UnmarshalJSON reads a number or a list.
func (d *Demand) UnmarshalJSON(data []byte) error {
	*d = Demand{}
	if json.Unmarshal(data, &d.MW) != nil && json.Unmarshal(data, &d.Hourly) != nil {
		return Invalid("demand_mw", "must be a finite number of MW, or a list with one for each hour")
	}
	return nil
}

// Unit is one generator.
type Unit struct {
	Name string `json:"name"`
	// FuelType is a label such as "coal". It does not enter the formulas.
	FuelType string `json:"fuel_type,omitempty"`
	// Bus is where the unit is. It is only a label unless the case has a network.
	Bus  string  `json:"bus,omitempty"`
	Pmin float64 `json:"pmin"`
	Pmax float64 `json:"pmax"`
	// PminHourly and PmaxHourly replace Pmin and Pmax in each hour, and lie between them. Read them with [Unit.Limits].
	PminHourly []float64 `json:"pmin_hourly,omitempty"`
	PmaxHourly []float64 `json:"pmax_hourly,omitempty"`
	// Curve is empty when the unit has Fuels.
	Curve
	FuelUse
	Fuels []Fuel `json:"fuels,omitempty"`
	// Zones are open intervals of output where the unit may not run.
	Zones [][2]float64 `json:"zones,omitempty"`
	// P0 is the output in the hour before the plan, if it is known.
	P0 *float64 `json:"p0,omitempty"`
	// RampUp and RampDown limit the change between two running hours; 0 is no limit.
	RampUp   float64 `json:"ramp_up,omitempty"`
	RampDown float64 `json:"ramp_down,omitempty"`
	Commitment
	// StartRamp and StopRamp, if they are not nil, are the highest output in the first hour on, and in the last.
	StartRamp *float64 `json:"start_ramp,omitempty"`
	StopRamp  *float64 `json:"stop_ramp,omitempty"`
	// Starts, in rising order, take the place of HotStart, ColdStart and ColdHours. Read them with [Unit.StartAfter].
	Starts   []Start `json:"starts,omitempty"`
	StopCost float64 `json:"stop_cost,omitempty"`
}

// Commitment holds the rules for switching a unit, which apply only in a day plan.
type Commitment struct {
	// InitialHours is the time already on (+) or off (-). With 0 the unit must run.
	InitialHours float64 `json:"initial_hours,omitempty"`
	MinUp        float64 `json:"min_up,omitempty"`
	MinDown      float64 `json:"min_down,omitempty"`
	HotStart     float64 `json:"hot_start,omitempty"`
	ColdStart    float64 `json:"cold_start,omitempty"`
	ColdHours    float64 `json:"cold_hours,omitempty"`
}

// Fuel is a range of output with curves of its own.
type Fuel struct {
	Pmin float64 `json:"pmin"`
	Pmax float64 `json:"pmax"`
	Curve
}

// Curve gives cost and emission against output P:
//
//	cost     = CostConst + CostLinear P + CostQuad P² + |ValveAmp sin(ValveFreq (pmin - P))|
//	emission = EmisConst + EmisLinear P + EmisQuad P² + EmisExpAmp exp(EmisExpRate P)
//
// CostPoints and EmisPoints are [MW, value] pairs. They are joined by straight
// lines, extended past the ends and added to the terms above.
type Curve struct {
	CostConst   float64      `json:"cost_const,omitempty"`
	CostLinear  float64      `json:"cost_linear,omitempty"`
	CostQuad    float64      `json:"cost_quad,omitempty"`
	ValveAmp    float64      `json:"valve_amp,omitempty"`
	ValveFreq   float64      `json:"valve_freq,omitempty"`
	CostPoints  [][2]float64 `json:"cost_points,omitempty"`
	EmisConst   float64      `json:"emis_const,omitempty"`
	EmisLinear  float64      `json:"emis_linear,omitempty"`
	EmisQuad    float64      `json:"emis_quad,omitempty"`
	EmisExpAmp  float64      `json:"emis_exp_amp,omitempty"`
	EmisExpRate float64      `json:"emis_exp_rate,omitempty"`
	EmisPoints  [][2]float64 `json:"emis_points,omitempty"`
}

// Loss is Kron's formula for transmission loss in MW: P'BP + B0·P + B00.
type Loss struct {
	B   [][]float64 `json:"b,omitempty"`
	B0  []float64   `json:"b0,omitempty"`
	B00 float64     `json:"b00,omitempty"`
}

// IsDayPlan reports whether the demand is given hour by hour.
func (c *Case) IsDayPlan() bool { return c.Demand.Hourly != nil }

// HasEmission reports whether any unit emits.
func (c *Case) HasEmission() bool {
	return slices.ContainsFunc(c.Units, func(u Unit) bool { return u.HasEmission() })
}

// HasEmission reports whether the unit has an emission curve, or a start that emits.
func (u *Unit) HasEmission() bool {
	if slices.ContainsFunc(u.Starts, func(s Start) bool { return s.Emission != 0 }) {
		return true
	}

	return slices.ContainsFunc(u.ranges(), func(f Fuel) bool {
		return f.EmisConst != 0 || f.EmisLinear != 0 || f.EmisQuad != 0 || f.EmisExpAmp != 0 || len(f.EmisPoints) > 0
	})
}

// ranges returns the unit's fuels, or its own curve as the only one.
func (u *Unit) ranges() []Fuel {
	if len(u.Fuels) > 0 {
		return u.Fuels
	}
	return []Fuel{{u.Pmin, u.Pmax, u.Curve}}
}

// Clone returns a copy that shares no memory with c.
func (c *Case) Clone() *Case {
	out := *c
	out.Demand.Hourly = slices.Clone(c.Demand.Hourly)
	out.ImportNotes = slices.Clone(c.ImportNotes)
	out.DemandNotes = slices.Clone(c.DemandNotes)
	out.ReserveMW = slices.Clone(c.ReserveMW)
	out.Units = cloneEach(c.Units, Unit.cloneUnit)
	out.Storage = cloneEach(c.Storage, Store.clone)
	out.Network = c.Network.clone()
	out.UnenforcedNetwork = c.UnenforcedNetwork.clone()

	if c.Loss != nil {
		out.Loss = &Loss{B: cloneEach(c.Loss.B, slices.Clone), B0: slices.Clone(c.Loss.B0), B00: c.Loss.B00}
	}

	return &out
}

func (u Unit) cloneUnit() Unit {
	u.Curve = u.clone()
	u.PminHourly = slices.Clone(u.PminHourly)
	u.PmaxHourly = slices.Clone(u.PmaxHourly)
	u.HeatPoints = slices.Clone(u.HeatPoints)
	u.Zones = slices.Clone(u.Zones)
	u.Starts = slices.Clone(u.Starts)
	u.P0 = cloneNumber(u.P0)
	u.StartRamp = cloneNumber(u.StartRamp)
	u.StopRamp = cloneNumber(u.StopRamp)

	u.Fuels = slices.Clone(u.Fuels)
	for k := range u.Fuels {
		u.Fuels[k].Curve = u.Fuels[k].clone()
	}

	return u
}

func cloneEach[T any](items []T, clone func(T) T) []T {
	items = slices.Clone(items)
	for k, item := range items {
		items[k] = clone(item)
	}

	return items
}

func cloneNumber(v *float64) *float64 {
	if v == nil {
		return nil
	}

	return new(*v)
}

func valueOr(v *float64, absent float64) float64 {
	if v == nil {
		return absent
	}

	return *v
}

func (c Curve) clone() Curve {
	c.CostPoints = slices.Clone(c.CostPoints)
	c.EmisPoints = slices.Clone(c.EmisPoints)

	return c
}

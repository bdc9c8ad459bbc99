package fleet

import (
	"slices"

	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/field"
	"github.com/wattfront/wattfront/internal/casefile/measure"
)

// What a column can mean besides a field of the model. These are turned into fields as the table is read.
const (
	ignore    field.Key = "ignore"
	wholeCase field.Key = "whole_case"

	minFraction      field.Key = "min_fraction"
	maxFraction      field.Key = "max_fraction"
	ramp             field.Key = "ramp"
	rampFraction     field.Key = "ramp_fraction"
	rampUpFraction   field.Key = "ramp_up_fraction"
	rampDownFraction field.Key = "ramp_down_fraction"

	costFormula field.Key = "cost_formula"
	emisFormula field.Key = "emis_formula"
	startCost   field.Key = "start_cost"

	zoneBound    field.Key = "zone_bound"
	lossDiagonal field.Key = "loss_diagonal"

	availability   field.Key = "availability"
	capacityFactor field.Key = "capacity_factor"

	storeHours    field.Key = "storage_hours"
	powerToEnergy field.Key = "power_to_energy"
	roundTrip     field.Key = "round_trip"

	inService field.Key = "in_service"
	retired   field.Key = "retired"
	initialOn field.Key = "initial_on"
	hoursOn   field.Key = "hours_on"
	hoursOff  field.Key = "hours_off"
)

// Meaning is something that a column can hold.
type Meaning struct {
	Key   field.Key
	Label string
	Unit  field.Unit
}

// Meanings lists what a column can hold: nothing, a field of the model, or something that gives one.
var Meanings = slices.Concat([]Meaning{{Key: ignore, Label: "Not used"}}, fieldMeanings(), []Meaning{
	{minFraction, "Minimum, as a share of the maximum", field.Fraction},
	{maxFraction, "Share of the maximum that is available", field.Fraction},
	{ramp, "Ramp, both ways", field.MWAnHour},
	{rampFraction, "Ramp, both ways, as a share of the maximum", field.Fraction},
	{rampUpFraction, "Ramp up, as a share of the maximum", field.Fraction},
	{rampDownFraction, "Ramp down, as a share of the maximum", field.Fraction},
	{costFormula, "Cost, as a polynomial in P", field.CostAnHour},
	{emisFormula, "Emission, as a polynomial in P", field.EmissionAnHour},
	{startCost, "Cost of any start", field.Money},
	{zoneBound, "One end of a prohibited zone", field.MW},
	{lossDiagonal, "Loss × P²: the diagonal of B", field.PerMW},
	{Key: inService, Label: "In service or not"},
	{Key: retired, Label: "Retired or not"},
	{Key: initialOn, Label: "On or off before the first hour"},
	{hoursOn, "Hours already on", field.Hours},
	{hoursOff, "Hours already off", field.Hours},
	{Key: wholeCase, Label: "A setting of the case, or a column of B"},
}, kindMeanings)

// kindMeanings hang on the kinds of plant in the table, so a heading alone never gives one.
var kindMeanings = []Meaning{
	{availability, "Availability in every hour, as a share of the maximum", field.Fraction},
	{capacityFactor, "Capacity factor, for units that burn no fuel", field.Fraction},
	{field.EnergyMWh, "A store's energy", field.MWh},
	{storeHours, "A store's hours at full output", field.Hours},
	{powerToEnergy, "A store's power over its energy", field.PerHour},
	{field.ChargeMW, "A store's greatest charge", field.MW},
	{roundTrip, "A store's round-trip efficiency", field.Fraction},
	{field.ChargeEfficiency, "A store's charge efficiency", field.Fraction},
	{field.DischargeEfficiency, "A store's discharge efficiency", field.Fraction},
}

func hangsOnKind(key field.Key) bool {
	return slices.ContainsFunc(kindMeanings, func(m Meaning) bool { return m.Key == key })
}

func fieldMeanings() (all []Meaning) {
	for _, f := range field.All {
		all = append(all, Meaning{f.Key, f.Label, f.Unit})
	}

	return all
}

func meaningOf(key field.Key) (Meaning, bool) {
	k := slices.IndexFunc(Meanings, func(m Meaning) bool { return m.Key == key })
	if k < 0 {
		return Meaning{}, false
	}

	return Meanings[k], true
}

// isMeasured reports whether the meaning is a number with a unit.
func (m Meaning) isMeasured() bool { return m.Unit != field.Unit{} }

// fits reports whether a heading's unit suits the meaning. A unit may leave out what it counts.
func (m Meaning) fits(u measure.Measure) bool {
	want := m.Unit.Dimension

	switch {
	case !u.Given, u.PerUnit, !m.isMeasured():
		return true
	case u.Counts == want.Counts && u.Counts != measure.Pure && u.Power == 0 && !u.PerFuel:
		return true // as in "cost_linear ($)", or a heat rate's formula in MMBtu/h
	case m.Key == startCost && u.Power == -1:
		return u.Counts == measure.Money || u.Counts == measure.Pure // for each MW of capacity
	case m.Key == field.CostPoints, m.Key == field.EmisPoints:
		return true
	}

	return u.Power == want.Power && u.PerFuel == want.PerFuel && (u.Counts == want.Counts || u.Counts == measure.Pure)
}

// spellings are the squashed headings that plainly mean a key, besides the key itself.
var spellings = map[field.Key]cells.Vocabulary{
	field.Name: "unit unitname generator generatorname gen genname plant plantname resource station units " +
		"unitno unitid genid genno id no number names #",
	field.FuelType: "fuel fuelname genfuel carrier",
	field.Pmin: "min minimum pgmin pimin minp minpower minoutput minimumoutput minimumpower mincapacity " +
		"minimumcapacity mingeneration minload lowerlimit pminimum",
	field.Pmax: "max maximum pgmax pimax maxp maxpower maxoutput maximumoutput maximumpower maxcapacity " +
		"maximumcapacity maxgeneration capacity existingcap pnom rating upperlimit pmaximum installedcapacity",

	field.CostConst:  "costconstant noloadcost noload fixedcost constantcost standbycost c0 a0",
	field.CostLinear: "linearcost marginalcost incrementalcost srmc shortrunmarginalcost",
	field.CostQuad:   "costquadratic quadraticcost marginalcostquadratic",
	field.ValveAmp:   "valveamplitude",
	field.ValveFreq:  "valvefrequency",
	costFormula:      "costfunction costcurve costequation costcurveequation fuelcostfunction",

	field.EmisConst:  "emissionconst emissionconstant",
	field.EmisLinear: "emissionlinear",
	field.EmisQuad:   "emissionquad emissionquadratic",
	field.EmisPoints: "emissionpoints",
	emisFormula:      "emissionformula emissionfunction emissioncurve emissionequation",

	field.Zones:    "prohibitedzones prohibitedoperatingzones poz",
	field.P0:       "initialoutput initialpower previousoutput pi0 po",
	field.RampUp:   "ur uri upramp rampuprate rampuplimit ramplimitup",
	field.RampDown: "dr dri downramp rampdn rampdownrate rampdownlimit ramplimitdown",
	ramp:           "ramprate ramplimit",
	minFraction:    "minstable minstablelevel minstablegeneration minimumstablelevel minimumstablegeneration",

	field.InitialHours: "initialstatus initialstate initstatus initstate inistate initialcondition " +
		"initialon/off initialcommitment is",
	hoursOn:         "uptimebefore initialuptime",
	hoursOff:        "downtimebefore initialdowntime",
	field.MinUp:     "minuptime uptime mut minimumuptime minimumup minontime",
	field.MinDown:   "mindowntime downtime mdt minimumdowntime minimumdown mindn mindntime minofftime",
	field.HotStart:  "hotstartcost hotstartupcost hsc",
	field.ColdStart: "coldstartcost coldstartupcost csc",
	field.ColdHours: "coldstarthours coldstarthrs coldstarttime csh",
	startCost:       "startupcost startup",
	field.StopCost:  "shutdowncost",
	inService: "status online active available operational on/off operatingstatus operationalstatus " +
		"unitstatus plantstatus servicestatus",
	retired: "isretired decommissioned outofservice",

	lossDiagonal: "bii losscoef losscoeff losscoefficient plosscoeff",

	field.HeatRate:     "heatrateequation heatinput heatratecurve avgheatrate averageheatrate",
	field.Efficiency:   "eff thermalefficiency netefficiency electricalefficiency",
	field.VariableCost: "vom varom varomcost variableom variableomcost vomcost",
}

// exactKeys are known only when they are spelled just so. Other tables mean other things by such words:
// a count of starts, or a ramp in MW a minute.
var exactKeys = []field.Key{
	field.Bus, field.PminHourly, field.PmaxHourly, field.Starts, field.StartRamp, field.StopRamp,
}

// weakStems are the spellings that give way to any other of the same key.
const weakStems cells.Vocabulary = "carrier active available operational names eff"

// Headings whose meaning hangs on their unit, their neighbours or their values.
const (
	costWords     cells.Vocabulary = "cost fuelcost price"
	emissionWords cells.Vocabulary = "emission emissions emissionfactor emissionsfactor emissionrate emissionsrate " +
		"emissionintensity carbonintensity ef content factor intensity rate"
	letters cells.Vocabulary = "a b c d e f ai bi ci di ei fi a1 a2 c1 c2 c3 " +
		"alpha beta gamma delta eta xi zeta lambda α β γ δ η ξ ζ λ"
)

// The keys that give a unit its cost, its emission, its fuel's heat and its rules of commitment.
var (
	costKeys = []field.Key{
		field.CostConst, field.CostLinear, field.CostQuad, field.CostPoints, field.Fuels, costFormula,
		field.FuelPrice, field.VariableCost,
	}
	emissionKeys = []field.Key{
		field.EmisConst, field.EmisLinear, field.EmisQuad, field.EmisExpAmp, field.EmisPoints, emisFormula,
	}
	heatKeys       = []field.Key{field.HeatRate, field.Efficiency, field.HeatConst, field.HeatQuad, field.HeatPoints}
	commitmentKeys = []field.Key{field.MinUp, field.MinDown, field.HotStart, field.ColdStart, startCost}
	initialKeys    = []field.Key{field.InitialHours, initialOn, hoursOn, hoursOff}
)

package whatif

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/technology"
)

// add puts a plant, a farm or a battery in the case. It gives the addition its name if it has none.
func (e *editor) add(a *Addition) error {
	if err := e.checkKeys(a); err != nil {
		return err
	}

	if err := e.settleName(a); err != nil {
		return err
	}

	if err := e.checkBus(a); err != nil {
		return err
	}

	e.note("Only running costs are counted: not what it costs to build what is added.")

	switch a.Kind {
	case Plant:
		return e.addPlant(a)
	case Battery:
		return e.addBattery(a)
	}

	return e.addFarm(a)
}

func (e *editor) checkKeys(a *Addition) error {
	const most = 1e7

	if !slices.Contains(Kinds, a.Kind) {
		return e.refuse("%q cannot be added; choose plant, wind, solar or battery", a.Kind)
	}

	for _, f := range fields {
		switch {
		case f.Get(a) == "":
		case !slices.Contains(f.kinds, a.Kind):
			return e.refuse("%s has no %s; its keys are %s", a.Kind, f.Key, a.Kind.Keys())
		case f.IsNumber() && !(**f.number(a) >= 0 && **f.number(a) <= most):
			return e.refuse("%s is %s; give a number from 0 to 10,000,000", f.Key, f.Get(a))
		}
	}

	if a.size() == 0 {
		return e.refuse("give the size of what is added, in MW (mw)")
	}

	return nil
}

func (e *editor) settleName(a *Addition) error {
	isTaken := func(name string) bool {
		return slices.ContainsFunc(e.c.Units, func(u dispatch.Unit) bool { return u.Name == name }) ||
			slices.ContainsFunc(e.c.Storage, func(s dispatch.Store) bool { return s.Name == name })
	}

	if isTaken(a.Name) {
		return e.refuse("the case already has %s; choose another name", a.Name)
	}

	if a.Name != "" {
		return nil
	}

	usual := "New " + string(a.Kind)
	a.Name = usual

	for k := 2; isTaken(a.Name); k++ {
		a.Name = fmt.Sprint(usual, " ", k)
	}

	return nil
}

func (e *editor) checkBus(a *Addition) error {
	network := cmp.Or(e.c.Network, e.c.UnenforcedNetwork)

	switch {
	case network == nil || hasBus(network, a.Bus):
		return nil
	case a.Bus == "":
		return e.refuse("the case has a network, so give %s a bus, such as %s", a.Name, network.Buses[0].Name)
	}

	return e.refuse("the network has no bus %q; its buses have names such as %s", a.Bus, network.Buses[0].Name)
}

// addUnit gives a unit a place in the fleet, and in the loss coefficients.
func (e *editor) addUnit(u dispatch.Unit) {
	e.c.Units = append(e.c.Units, u)
	e.unitsOut = append(e.unitsOut, false)

	loss := e.c.Loss
	if loss == nil || len(loss.B)+len(loss.B0) == 0 {
		return
	}

	e.note(u.Name + " has no loss coefficients, so its output is taken to add no loss.")

	if len(loss.B0) > 0 {
		loss.B0 = append(loss.B0, 0)
	}

	if len(loss.B) > 0 {
		for i := range loss.B {
			loss.B[i] = append(loss.B[i], 0)
		}

		loss.B = append(loss.B, make([]float64, len(e.c.Units)))
	}
}

// addFarm gives a farm one capacity factor in every hour, or the hours of the fleet's farms of its kind.
func (e *editor) addFarm(a *Addition) error {
	kind := technology.Wind
	if a.Kind == Solar {
		kind = technology.Solar
	}

	shares, models := e.availabilityOf(kind)

	switch {
	case a.CapacityFactor != nil:
		if err := e.checkPercent("the capacity factor", *a.CapacityFactor); err != nil {
			return err
		}

		shares = slices.Repeat([]float64{*a.CapacityFactor / 100}, len(shares))

		if len(shares) > 1 {
			e.note(a.Name + " has one capacity factor, so it can give the same in every hour, day and night.")
		}

	case models == nil:
		return e.refuse("no %s unit has an availability that %s could follow; give its capacity factor in percent "+
			"(capacity_factor)", a.Kind, a.Name)

	default:
		e.note(fmt.Sprintf("%s is available as %s, in proportion to its size.", a.Name, present.Some(models, mostNamed)))
	}

	scaleEach(shares, a.size())

	e.addUnit(dispatch.Unit{
		Name:       a.Name,
		FuelType:   e.spelt(present.Capitalised(string(a.Kind))),
		Bus:        a.Bus,
		Pmax:       a.size(),
		PmaxHourly: shares,
		Curve:      dispatch.Curve{CostLinear: valueOr(a.Cost, 0)},
	})

	return nil
}

// availabilityOf returns the share of their capacity that the farms of a kind have in each hour, and their names.
func (e *editor) availabilityOf(kind technology.Kind) (shares []float64, names []string) {
	shares = make([]float64, len(e.c.Demand.Hours()))
	capacity := 0.0

	for i := range e.c.Units {
		u := &e.c.Units[i]
		if technology.OfUnit(u) != kind || len(u.PmaxHourly) != len(shares) || u.Pmax <= 0 {
			continue
		}

		names = append(names, u.Name)
		capacity += u.Pmax

		for t, mw := range u.PmaxHourly {
			shares[t] += mw
		}
	}

	if names == nil {
		return shares, nil
	}

	for t := range shares {
		shares[t] = min(max(shares[t]/capacity, 0), 1)
	}

	return shares, names
}

// checkPercent refuses what looks like a fraction too, since 0.35 would be taken for a third of one percent.
func (e *editor) checkPercent(what string, percent float64) error {
	if percent <= 1 || percent > 100 {
		return e.refuse("%s is %g%%; give a percentage above 1 and up to 100, such as 35", what, percent)
	}

	return nil
}

// spelt returns a fuel's label as the fleet has it, so that the two are summed as one.
func (e *editor) spelt(fuel string) string {
	if burning := e.unitsBurning(fuel); burning != nil {
		return e.c.Units[burning[0]].FuelType
	}

	return fuel
}

// What a battery has unless it is given.
const (
	UsualHours      = 4
	UsualEfficiency = 85 // percent
)

func (e *editor) addBattery(a *Addition) error {
	hours := valueOr(a.Hours, UsualHours)
	efficiency := valueOr(a.Efficiency, UsualEfficiency)

	switch {
	case len(e.c.Demand.Hours()) == 1:
		return e.refuse("a battery moves energy between hours, so it does nothing for one demand; plan a day (--profile)")
	case hours == 0:
		return e.refuse("give the hours for which %s can discharge, such as %d", a.Name, UsualHours)
	}

	if err := e.checkPercent("the efficiency", efficiency); err != nil {
		return err
	}

	eachWay := math.Sqrt(efficiency / 100)

	e.c.Storage = append(e.c.Storage, dispatch.Store{
		Name:                a.Name,
		Bus:                 a.Bus,
		ChargeMW:            a.size(),
		DischargeMW:         a.size(),
		EnergyMWh:           present.Tidy(a.size() * hours / eachWay),
		ChargeEfficiency:    eachWay,
		DischargeEfficiency: eachWay,
		CostLinear:          valueOr(a.Cost, 0),
	})
	e.storesOut = append(e.storesOut, false)

	e.note(fmt.Sprintf("%s can give %s MW for %s h, and returns %s%% of what it takes in.",
		a.Name, present.Readable(a.size()), present.Readable(hours), present.Readable(efficiency)))

	return nil
}

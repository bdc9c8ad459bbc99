package report

import (
	"fmt"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
)

// Assumptions lists what a run's result does and does not take into account.
func Assumptions(r *run.Run) []string {
	r = r.InTonnes()
	c := r.Case

	list := []string{networkAssumption(c.Network)}
	if r.Overloads != nil {
		list = append(list, r.Overloads.Summary)
	}

	list = append(list, lossAssumption(c.Loss))
	list = append(list, switchingAssumptions(r)...)
	list = append(list, texts(availabilityAssumption(c), storageAssumption(c))...)
	list = append(list, reserveAssumptions(c)...)

	if r.PenaltyFactor != 0 {
		list = append(list, fmt.Sprintf("The weights use a price penalty factor of %s %s, by the max/max rule.",
			present.Readable(r.PenaltyFactor), run.PriceUnit(r.Case)))
	}

	if len(r.Changes) > 0 {
		list = append(list, whatIfLine(r.WhatIf()))
	}

	if r.Status == run.Cancelled {
		list = append(list, "The run was cancelled, so its front may be incomplete.")
	}

	if r.Imported {
		list = append(list, "The run was imported. Its plans were rechecked, "+
			"but its gaps are as the file gave them; repeat it to prove them here.")
	}

	list = append(list, r.Warnings...)

	// The label keeps a note true of a case that has been edited since.
	for _, note := range slices.Concat(r.Case.ImportNotes, r.Case.DemandNotes) {
		list = append(list, "On import: "+note)
	}

	return list
}

func networkAssumption(n *dispatch.Network) string {
	if n == nil {
		return "The network is not modelled: no line limits, voltages or contingencies."
	}

	return "The network (" + run.NetworkSize(n) + ") is a DC power flow, and every plan keeps within its limits. " +
		"Voltages, reactive power and contingencies are not modelled."
}

func lossAssumption(l *dispatch.Loss) string {
	switch {
	case l == nil:
		return "Transmission loss is not modelled."
	case len(l.B) == 0 && len(l.B0) == 0:
		return "Transmission loss is a constant " + present.Readable(l.B00) + " MW."
	}

	return "Transmission loss follows the case's B coefficients."
}

func switchingAssumptions(r *run.Run) []string {
	c := r.Case

	var on, off int

	for _, u := range c.Units {
		if u.InitialHours > 0 {
			on++
		} else if u.InitialHours < 0 {
			off++
		}
	}

	switch {
	case r.Options.SwitchOff:
		return []string{"One hour is planned, and a unit that runs in it is at or above its minimum."}
	case !c.IsDayPlan():
		return []string{"One hour is planned, and every unit in it runs at or above its minimum."}
	case on+off == 0 && IsSystem(c):
		return []string{"No unit is started or stopped, since none has an initial state: " +
			"each stays at or above its minimum in every hour."}
	case on+off == 0:
		return []string{"Every unit runs in every hour, since none has an initial state."}
	}

	return []string{
		fmt.Sprintf("The case's initial_hours put %s on and %d off before the first hour. "+
			"A unit with none must run throughout.", present.Plural(on, "unit"), off),
		startAssumption(c),
	}
}

func startAssumption(c *dispatch.Case) string {
	starts := "Starts cost money but emit nothing."
	if startsEmit(c) {
		starts = "Starts cost money and emit, as the case gives for the hours that a unit has been off."
	}

	if uses(c, dispatch.FeatureStopCosts) {
		starts += " Stops have their stop_cost."
	}

	ramps := "A unit may start at any output and stop from any"
	if uses(c, dispatch.FeatureSwitchingRamps) {
		ramps = "A unit starts within its start_ramp and stops from within its stop_ramp, if it has them"
	}

	return starts + " " + ramps + ", and the end of the plan may cut a minimum time short."
}

func startsEmit(c *dispatch.Case) bool {
	emits := func(s dispatch.Start) bool { return s.Emission != 0 }

	return slices.ContainsFunc(c.Units, func(u dispatch.Unit) bool {
		return u.InitialHours != 0 && slices.ContainsFunc(u.Starts, emits)
	})
}

func availabilityAssumption(c *dispatch.Case) string {
	count := 0

	for _, u := range c.Units {
		if len(u.PminHourly)+len(u.PmaxHourly) > 0 {
			count++
		}
	}

	if count == 0 {
		return ""
	}

	return "The demand and the hourly limits of " + present.Plural(count, "unit") +
		" are taken as known in advance: there is no error of forecast."
}

func storageAssumption(c *dispatch.Case) string {
	const (
		cyclic = "ends the plan at the level where it began, which the plan chooses."
		given  = "begins at its initial_mwh and ends at its final_mwh or above. " +
			"What it holds at the start is free, and its emission is not counted."
	)

	withLevel := 0

	for _, store := range c.Storage {
		if store.InitialMWh != nil {
			withLevel++
		}
	}

	switch {
	case len(c.Storage) == 0:
		return ""
	case withLevel == 0:
		return "Each store " + cyclic
	case withLevel == len(c.Storage):
		return "Each store " + given
	}

	return "A store with an initial level " + given + " Any other " + cyclic
}

func reserveAssumptions(c *dispatch.Case) (list []string) {
	if c.Reserve > 0 && (c.IsDayPlan() || IsSystem(c)) {
		list = append(list, "The running units' capacity covers demand plus "+present.Percent(c.Reserve)+".")
	}

	if uses(c, dispatch.FeatureSpinningReserve) {
		need := present.Range(c.ReserveMW)
		list = append(list, "The running units with no hourly maximum can rise, within their ramps, "+
			"by the hour's spinning reserve of "+need+" MW.")
	}

	if len(list) > 0 && len(c.Storage) > 0 {
		list[len(list)-1] += " Storage does not count as reserve."
	}

	if len(list) > 0 && c.Network != nil {
		list[len(list)-1] += " The lines are not checked for room to deliver it."
	}

	return list
}

func whatIfLine(changes string) string { return "What if: " + changes + "." }

package dispatch

import (
	"fmt"
	"math"
)

// Tolerance is how far, in MW, a plan may miss the balance or a limit.
const Tolerance = 1e-6

// GridTolerance takes its place for flows, storage and spinning reserve, and for the balance of a case that has
// a network or storage.
const GridTolerance = 1e-4

// Figures are what a plan, or one hour of it, adds up to.
type Figures struct {
	Cost     float64 // starts, stops and storage included
	Starts   float64 // the part of Cost spent on starts
	Emission float64 // starts included
	Loss     float64 // MW
	Surplus  float64 // output, with that of storage, less demand and loss, MW
	Stops    float64 // the part of Cost spent on stops
	Storage  float64 // the part of Cost spent on discharging
}

func (f *Figures) add(other Figures) {
	f.Cost += other.Cost
	f.Starts += other.Starts
	f.Emission += other.Emission
	f.Loss += other.Loss
	f.Surplus += other.Surplus
	f.Stops += other.Stops
	f.Storage += other.Storage
}

// Audit is a plan recomputed from the plain formulas.
type Audit struct {
	Total Figures
	Hours []Figures
	// Units has each unit's cost, starts, stops and emission over the plan.
	Units []Figures
	// Spinning has the MW by which the units that count towards [Case.ReserveMW] could rise, in each hour.
	Spinning []float64
	// Flows is indexed [hour][line], and nil if the case has no network.
	Flows [][]float64
	// Faults has a sentence for each constraint that the plan breaks.
	Faults []string
}

// Check recomputes a plan for a valid case and returns its totals, or an error
// if it breaks any constraint by more than [Tolerance] or [GridTolerance].
func Check(c *Case, p Plan) (Figures, error) {
	audit, err := Inspect(c, p, Tolerance, Tolerance)
	if err == nil && len(audit.Faults) > 0 {
		err = fmt.Errorf("the plan is infeasible: %s", audit.Faults[0])
	}

	return audit.Total, err
}

// Inspect recomputes a plan for a valid case and lists every broken constraint, given a tolerance in MW
// for each unit's limits and one for the balance. Where [GridTolerance] applies, it is the least that is used.
// Inspect fails only when the plan does not have the case's shape, or the network's flows are not determined.
func Inspect(c *Case, p Plan, limitTolerance, balanceTolerance float64) (Audit, error) {
	if err := checkShape(c, p); err != nil {
		return Audit{}, err
	}

	if c.Network != nil || len(c.Storage) > 0 {
		balanceTolerance = max(balanceTolerance, GridTolerance)
	}

	in := inspection{c: c, plan: p, tolerance: limitTolerance, balanceTolerance: balanceTolerance}
	in.Hours = make([]Figures, len(p.Output))
	in.Units = make([]Figures, len(c.Units))
	in.Spinning = make([]float64, len(p.Output))

	for t, demand := range c.Demand.Hours() {
		in.hour(t, demand)
	}

	for i := range c.Units {
		in.unit(i)
	}

	for k := range c.Storage {
		in.store(k)
	}

	in.spinningReserve()

	if c.Network != nil {
		if err := in.network(); err != nil {
			return Audit{}, err
		}
	}

	for _, hour := range in.Hours {
		in.Total.add(hour)
	}

	return in.Audit, nil
}

type inspection struct {
	Audit
	c                           *Case
	plan                        Plan
	tolerance, balanceTolerance float64
}

func (in *inspection) gridTolerance() float64 { return max(in.tolerance, GridTolerance) }

func (in *inspection) fault(hour int, text string) {
	if in.c.IsDayPlan() {
		text = fmt.Sprintf("hour %d: %s", hour+1, text)
	}

	in.Faults = append(in.Faults, text)
}

// hour checks the balance, and the capacity that runs.
func (in *inspection) hour(t int, demand float64) {
	var output, capacity float64

	for i, p := range in.plan.Output[t] {
		output += p

		if in.plan.Running(t, i) {
			_, pmax := in.c.Units[i].Limits(t)
			capacity += pmax
		}
	}

	h := &in.Hours[t]
	h.Loss = in.c.Loss.At(in.plan.Output[t])
	h.Surplus = output + in.plan.FromStorage(t) - demand - h.Loss

	if text := imbalance(h.Surplus, in.balanceTolerance); text != "" {
		in.fault(t, "output is "+text+" demand plus loss")
	}

	if short := in.c.withReserve(demand) - capacity; short > Tolerance {
		in.fault(t, fmt.Sprintf("running capacity is %s MW short of demand plus reserve", mw(short)))
	}
}

// imbalance writes a surplus as "3 MW above" or "3 MW short of", or as nothing if it is within a tolerance.
func imbalance(surplus, tolerance float64) string {
	switch {
	case math.Abs(surplus) <= tolerance:
		return ""
	case surplus < 0:
		return fmt.Sprintf("%.4g MW short of", -surplus)
	}

	return fmt.Sprintf("%.4g MW above", surplus)
}

func (in *inspection) spinningReserve() {
	for t, need := range in.c.ReserveMW {
		if short := need - in.Spinning[t]; short > in.gridTolerance() {
			in.fault(t, fmt.Sprintf("spinning reserve is %.4g MW short of %s MW", short, mw(need)))
		}
	}
}

package dispatch

import (
	"fmt"
	"math"
)

// Tolerance is how far, in MW, a plan may miss the balance or a limit.
const Tolerance = 1e-6

// Plan is the output of every unit in every period.
type Plan struct {
	// Output is indexed [hour][unit]. A single period has one row.
	Output [][]float64
	// On has the shape of Output in a day plan, and is nil otherwise.
	On [][]bool
}

// Running reports whether a unit runs in an hour.
func (p Plan) Running(hour, unit int) bool { return p.On == nil || p.On[hour][unit] }

// Figures are what a plan, or one hour of it, adds up to.
type Figures struct {
	Cost     float64 // starts included
	Starts   float64 // the part of Cost spent on starts
	Emission float64
	Loss     float64 // MW
	Surplus  float64 // output less demand and loss, MW
}

// Audit is a plan recomputed from the plain formulas.
type Audit struct {
	Total Figures
	Hours []Figures
	// Units has each unit's cost, starts and emission over the plan.
	Units []Figures
	// Faults has a sentence for each constraint that the plan breaks.
	Faults []string
}

// Check recomputes a plan for a valid case and returns its totals, or an error
// if it breaks any constraint by more than [Tolerance].
func Check(c *Case, p Plan) (Figures, error) {
	audit, err := Inspect(c, p, Tolerance, Tolerance)
	if err == nil && len(audit.Faults) > 0 {
		err = fmt.Errorf("the plan is infeasible: %s", audit.Faults[0])
	}
	return audit.Total, err
}

// Inspect recomputes a plan for a valid case and lists every broken constraint,
// given a tolerance in MW for each unit's limits and one for the balance.
// It fails only when the plan does not have the case's shape.
func Inspect(c *Case, p Plan, limitTolerance, balanceTolerance float64) (Audit, error) {
	if err := checkShape(c, p); err != nil {
		return Audit{}, err
	}
	in := inspection{c: c, plan: p, tolerance: limitTolerance}
	in.Hours = make([]Figures, len(p.Output))
	in.Units = make([]Figures, len(c.Units))
	for t, demand := range c.Demand.Hours() {
		in.hour(t, demand, balanceTolerance)
	}
	for i := range c.Units {
		in.unit(i)
	}
	for _, h := range in.Hours {
		in.Total.Cost += h.Cost
		in.Total.Starts += h.Starts
		in.Total.Emission += h.Emission
		in.Total.Loss += h.Loss
		in.Total.Surplus += h.Surplus
	}
	return in.Audit, nil
}

func checkShape(c *Case, p Plan) error {
	hours := len(c.Demand.Hours())
	if len(p.Output) != hours || p.On != nil && len(p.On) != hours {
		return Invalid("output_mw", "has %d hours; the case has %d", len(p.Output), hours)
	}
	for t, row := range p.Output {
		if len(row) != len(c.Units) || p.On != nil && len(p.On[t]) != len(row) {
			return Invalid("output_mw", "has %d values; the case has %d units and needs one for each", len(row), len(c.Units))
		}
		for i, v := range row {
			if !finite(v) {
				return Invalid("output_mw", "the output of %s is not a finite number", c.Units[i].Name)
			}
		}
	}
	return nil
}

type inspection struct {
	Audit
	c         *Case
	plan      Plan
	tolerance float64
}

func (in *inspection) fault(hour int, text string) {
	if in.c.IsDayPlan() {
		text = fmt.Sprintf("hour %d: %s", hour+1, text)
	}
	in.Faults = append(in.Faults, text)
}

func (in *inspection) hour(t int, demand, tolerance float64) {
	h := &in.Hours[t]
	h.Loss = in.c.Loss.At(in.plan.Output[t])
	var output, capacity float64
	for i, p := range in.plan.Output[t] {
		output += p
		if in.plan.Running(t, i) {
			capacity += in.c.Units[i].Pmax
		}
	}
	h.Surplus = output - demand - h.Loss
	if !(math.Abs(h.Surplus) <= tolerance) {
		side := "above"
		if h.Surplus < 0 {
			side = "short of"
		}
		in.fault(t, fmt.Sprintf("output is %.4g MW %s demand plus loss", math.Abs(h.Surplus), side))
	}
	if short := in.c.withReserve(demand) - capacity; short > Tolerance {
		in.fault(t, fmt.Sprintf("running capacity is %s MW short of demand plus reserve", mw(short)))
	}
}

// unit follows one unit through the plan.
func (in *inspection) unit(i int) {
	u := &in.c.Units[i]
	// streak counts the hours on (+) or off (-); a unit that must run has always been on.
	streak, before := math.Inf(1), u.P0
	switchable := in.c.IsDayPlan() && u.InitialHours != 0
	if switchable {
		streak = u.InitialHours
	}
	for t, row := range in.plan.Output {
		if !in.plan.Running(t, i) {
			switch {
			case !switchable:
				in.fault(t, u.Name+" is off but must run")
			case row[i] != 0:
				in.fault(t, u.Name+" is off but has output")
			case streak > 0 && streak < u.MinUp:
				in.fault(t, fmt.Sprintf("%s stops after %g h; min_up is %g h", u.Name, streak, u.MinUp))
			}
			streak, before = min(streak, 0)-1, nil
			continue
		}
		if streak < 0 {
			if -streak < u.MinDown {
				in.fault(t, fmt.Sprintf("%s starts after %g h off; min_down is %g h", u.Name, -streak, u.MinDown))
			}
			start := u.StartCost(-streak)
			in.charge(t, i, Figures{Cost: start, Starts: start})
		}
		if text := u.limitFault(row[i], before, in.tolerance); text != "" {
			in.fault(t, fmt.Sprintf("%s at %s MW is %s", u.Name, mw(row[i]), text))
		}
		cost, emission := u.At(row[i])
		in.charge(t, i, Figures{Cost: cost, Emission: emission})
		streak, before = max(streak, 0)+1, &row[i]
	}
}

// charge enters a cost and an emission under their hour and their unit.
func (in *inspection) charge(hour, unit int, f Figures) {
	for _, sum := range [...]*Figures{&in.Hours[hour], &in.Units[unit]} {
		sum.Cost += f.Cost
		sum.Starts += f.Starts
		sum.Emission += f.Emission
	}
}

func (u *Unit) limitFault(p float64, before *float64, tolerance float64) string {
	if p < u.Pmin-tolerance || p > u.Pmax+tolerance {
		return fmt.Sprintf("outside its limits of %s to %s MW", mw(u.Pmin), mw(u.Pmax))
	}
	for _, z := range u.Zones {
		if z[0]+tolerance < p && p < z[1]-tolerance {
			return fmt.Sprintf("inside its prohibited zone of %s to %s MW", mw(z[0]), mw(z[1]))
		}
	}
	if before != nil {
		if low, high := u.Reach(*before); p < low-tolerance || p > high+tolerance {
			return fmt.Sprintf("outside the %s to %s MW that it can ramp to from %s MW", mw(low), mw(high), mw(*before))
		}
	}
	return ""
}

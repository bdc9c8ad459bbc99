// Package day holds what the methods for day plans share: the fleet in the form
// that they work on, the record of a task's best plan, a repair of the balance,
// and a local search that moves two units at a time over all hours.
package day

import (
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
)

// Day is a valid day plan's case. It is read-only.
type Day struct {
	*dispatch.Case
	Hours int
	Fleet []Unit
	// Switches says that some unit may be off, and Ramps that some ramp limit can bind.
	Switches, Ramps bool
	// Spinning says that some hour needs spinning reserve.
	Spinning bool
	// OneDemand says that the day stands for a case of one demand.
	OneDemand bool
}

// New prepares a case, or says why it is impossible. One demand becomes a day of one hour, in which all units run.
func New(c *dispatch.Case) (*Day, error) {
	if err := c.Feasible(); err != nil {
		return nil, err
	}

	features := c.Features()
	d := &Day{
		Case:      c,
		Hours:     len(c.Demand.Hours()),
		Switches:  slices.Contains(features, dispatch.FeatureSwitching),
		Ramps:     slices.Contains(features, dispatch.FeatureRamps),
		Spinning:  slices.Contains(features, dispatch.FeatureSpinningReserve),
		OneDemand: !c.IsDayPlan(),
	}

	if d.OneDemand {
		d.Case = asOneHour(c)
	}

	for i := range d.Units {
		d.Fleet = append(d.Fleet, newUnit(&d.Units[i], d.Hours))
	}

	return d, nil
}

func asOneHour(c *dispatch.Case) *dispatch.Case {
	hour := *c
	hour.Demand = dispatch.Demand{Hourly: c.Demand.Hours()}
	hour.Units = slices.Clone(c.Units)

	for i := range hour.Units {
		hour.Units[i].Commitment = dispatch.Commitment{}
	}

	return &hour
}

// Size returns the number of units times the number of hours.
func (d *Day) Size() int { return d.Hours * len(d.Fleet) }

// RequiredCapacity returns what the pmax of an hour's running units must add up to: demand and reserve.
// Every method reads it here. [dispatch.Check] has its own, so that it can judge them.
func (d *Day) RequiredCapacity(t int) float64 {
	demand := d.Demand.Hourly[t]

	required := demand * (1 + d.Reserve)
	if d.Reserve == 0 && len(d.Storage) > 0 {
		required = math.Inf(-1)
	}

	// This much follows from the balance and the spinning reserve, unless a loss is below 0.
	if d.Loss == nil && (len(d.Storage) > 0 || d.Spinning) {
		implied := demand + d.SpinningReserve(t) - 2*dispatch.GridTolerance
		for _, store := range d.Storage {
			implied -= store.DischargeMW
		}

		required = max(required, implied)
	}

	return required
}

// SpinningReserve returns the MW by which an hour's running units must be able to rise.
func (d *Day) SpinningReserve(t int) float64 { return dispatch.Series(d.ReserveMW).At(t) }

// Grid returns a zeroed table of hours by units.
func Grid[T any](d *Day) [][]T { return Table[T](d.Hours, len(d.Fleet)) }

// Table returns a zeroed table with a row for each hour, or nil if there are no columns.
func Table[T any](hours, columns int) [][]T {
	if columns == 0 {
		return nil
	}

	return slices.Collect(slices.Chunk(make([]T, hours*columns), columns))
}

// Copy returns a table that shares no memory with its original.
func Copy[T bool | float64](rows [][]T) [][]T {
	if len(rows) == 0 {
		return nil
	}

	return slices.Collect(slices.Chunk(slices.Concat(rows...), len(rows[0])))
}

// NewPlan returns a plan of the day's shape in which nothing runs.
func (d *Day) NewPlan() dispatch.Plan {
	plan := dispatch.Plan{
		Output:    Grid[float64](d),
		On:        Grid[bool](d),
		Charge:    Table[float64](d.Hours, len(d.Storage)),
		Discharge: Table[float64](d.Hours, len(d.Storage)),
		Stored:    Table[float64](d.Hours, len(d.Storage)),
	}

	if d.Network != nil {
		plan.Links = Table[float64](d.Hours, len(d.Network.Links))
	}

	return plan
}

// WithOwnOutput returns a plan whose outputs can be changed. It shares the rest with its original.
func WithOwnOutput(plan dispatch.Plan) dispatch.Plan {
	plan.Output = Copy(plan.Output)

	return plan
}

func copyPlan(plan dispatch.Plan) dispatch.Plan {
	return dispatch.Plan{
		Output:    Copy(plan.Output),
		On:        Copy(plan.On),
		Charge:    Copy(plan.Charge),
		Discharge: Copy(plan.Discharge),
		Stored:    Copy(plan.Stored),
		Links:     Copy(plan.Links),
	}
}

// Available returns the commitment in which each unit runs as soon as it may.
// Outages may make that break a minimum time.
func (d *Day) Available() [][]bool {
	on := Grid[bool](d)
	for t, row := range on {
		for i := range d.Fleet {
			_, may := d.Fleet[i].Bound(t)
			row[i] = may && d.Fleet[i].CanRun(t)
		}
	}

	return on
}

// Hour returns one hour as a single-period case, in which the units that are off have no capacity.
// Ramps apply only from p0, in the first hour. It leaves out any storage, network and spinning reserve.
func (d *Day) Hour(t int, on []bool) *dispatch.Case {
	c := *d.Case
	c.Demand = dispatch.Demand{MW: d.Demand.Hourly[t]}
	c.Units = slices.Clone(d.Units)
	c.Storage = nil
	c.Network = nil
	c.ReserveMW = nil

	for i := range c.Units {
		u := &c.Units[i]
		u.PminHourly = hourOf(u.PminHourly, t)
		u.PmaxHourly = hourOf(u.PmaxHourly, t)

		switch {
		case !on[i]:
			*u = dispatch.Unit{Name: u.Name}
		case t > 0:
			u.P0 = nil
		}
	}

	return &c
}

func hourOf(hourly []float64, t int) []float64 {
	if len(hourly) == 0 {
		return nil
	}

	return hourly[t : t+1]
}

// Delivery returns, for one hour's outputs, how much of one more MW from a unit reaches
// the load. It is the reciprocal of the unit's penalty factor.
func (d *Day) Delivery(output []float64, unit int) float64 {
	delivery := 1.0
	if d.Loss == nil {
		return delivery
	}

	if d.Loss.B0 != nil {
		delivery -= d.Loss.B0[unit]
	}

	for j := range d.Loss.B {
		delivery -= 2 * d.LossCoefficient(unit, j) * output[j]
	}

	return delivery
}

// LossCoefficient returns an entry of the symmetric part of B.
func (d *Day) LossCoefficient(i, j int) float64 {
	if d.Loss == nil || d.Loss.B == nil {
		return 0
	}

	return (d.Loss.B[i][j] + d.Loss.B[j][i]) / 2
}

// balancingShift returns the change in a unit's output that cancels a surplus, or NaN if none does:
//
//	surplus + delivery·shift - coefficient·shift² = 0
func balancingShift(surplus, delivery, coefficient float64) float64 {
	if coefficient == 0 {
		return -surplus / delivery
	}

	return -2 * surplus / (delivery + math.Sqrt(delivery*delivery+4*coefficient*surplus))
}

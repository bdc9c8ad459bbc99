// Package margins says, for one point of a run, what flows on each line and what one more MWh costs and emits.
package margins

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/solvers/dayplan"
)

// Point is the flows and the margins of one plan. The same units run in the same hours, so starts are left out.
type Point struct {
	Run   int64 `json:"run"`
	Point int   `json:"point"`
	// Refusal says why there are no prices, marginal emissions or savings. The loads and flows are still given.
	Refusal string `json:"refusal,omitempty"`
	// CarbonPrice is what a unit of emission is counted at in every price and saving.
	CarbonPrice *float64 `json:"carbon_price,omitempty"`
	// CostUnit and EmissionUnit are amounts, such as "$" and "t".
	CostUnit     string `json:"cost_unit"`
	EmissionUnit string `json:"emission_unit,omitempty"`
	// Buses has one bus, with no name, if the case has no network.
	Buses []Bus    `json:"buses"`
	Lines []Branch `json:"lines,omitempty"`
	Links []Branch `json:"links,omitempty"`
}

// Bus is the margins at one place.
type Bus struct {
	Name string `json:"name"`
	Load Hourly `json:"load_mw"`
	// Price and Emission are those of one more MWh. They have no value where the running units can serve no more.
	Price    Hourly `json:"price,omitempty"`
	Emission Hourly `json:"marginal_emission,omitempty"`
}

// Branch is a line or a link, and what it carries.
type Branch struct {
	dispatch.Branch
	Flow Hourly `json:"flow_mw"`
	// Saving is what one more MW of its limit would save. It has no value where that could not be found.
	Saving Hourly `json:"saving,omitempty"`
}

// Source gives the margins of a run's point, as [Of] does.
type Source func(ctx context.Context, r *run.Run, point int) (*Point, error)

// Of works out the margins of a run's point, which takes from milliseconds to some seconds.
// Margins that would not be true are no error: the result then has its Refusal.
func Of(ctx context.Context, r *run.Run, point int) (*Point, error) {
	p, err := Flows(r, point)
	if err != nil {
		return nil, err
	}

	found, err := dayplan.MarginsOf(ctx, r.Case, r.Points[point].Plan(), r.Options.CarbonPrice)

	// A solve that was cut short may look like one that failed.
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}

	refusal, isRefused := errors.AsType[*dispatch.InputError](err)
	if isRefused {
		p.Refusal = refusal.Reason
		return p, nil
	}

	if err != nil {
		return nil, err
	}

	p.setMargins(found)

	return p, nil
}

// Flows returns a point's loads and flows alone, which need no solve.
func Flows(r *run.Run, point int) (*Point, error) {
	if err := r.CheckPoint(point); err != nil {
		return nil, err
	}

	c := r.Case
	costRate, emissionRate := run.Rates(c)
	p := &Point{Run: r.ID, Point: point, CostUnit: run.Amount(costRate), EmissionUnit: run.Amount(emissionRate)}

	if c.Network == nil {
		p.Buses = []Bus{{Load: slices.Clone(c.Demand.Hours())}}
		return p, nil
	}

	powerFlow, err := dispatch.NewPowerFlow(c)
	if err != nil {
		return nil, err
	}

	plan := r.Points[point].Plan()

	var loads, flows [][]float64
	for t := range plan.Output {
		loads = append(loads, powerFlow.Loads(t))
		flows = append(flows, powerFlow.Flows(powerFlow.Injections(plan, t)))
	}

	for k, bus := range c.Network.Buses {
		p.Buses = append(p.Buses, Bus{Name: bus.Name, Load: Column(loads, k)})
	}

	for k, line := range c.Network.Lines {
		p.Lines = append(p.Lines, Branch{Branch: line.Branch, Flow: Column(flows, k)})
	}

	for k, link := range c.Network.Links {
		p.Links = append(p.Links, Branch{Branch: link, Flow: Column(plan.Links, k)})
	}

	return p, nil
}

func (p *Point) setMargins(found dayplan.Margins) {
	p.CarbonPrice = new(found.CarbonPrice)

	for k := range p.Buses {
		p.Buses[k].Price = Column(found.Price, k)

		if p.EmissionUnit != "" {
			p.Buses[k].Emission = Column(found.Emission, k)
		}
	}

	for k := range p.Lines {
		p.Lines[k].Saving = Column(found.Lines, k)
	}

	for k := range p.Links {
		p.Links[k].Saving = Column(found.Links, k)
	}
}

// InTonnes returns the margins as people read them. It shares with p all that it does not convert.
func (p *Point) InTonnes() *Point {
	label, factor := run.LabelInTonnes(p.EmissionUnit)
	if factor == 1 {
		return p
	}

	shown := *p
	shown.EmissionUnit = label
	shown.Buses = slices.Clone(p.Buses)

	if p.CarbonPrice != nil {
		shown.CarbonPrice = new(*p.CarbonPrice / factor)
	}

	for k, bus := range p.Buses {
		shown.Buses[k].Emission = slices.Clone(bus.Emission)
		floats.Scale(factor, shown.Buses[k].Emission)
	}

	return &shown
}

// Bus returns the bus of that name, or nil.
func (p *Point) Bus(name string) *Bus {
	k := slices.IndexFunc(p.Buses, func(b Bus) bool { return b.Name == name })
	if k < 0 {
		return nil
	}

	return &p.Buses[k]
}

// IsPriced reports whether the point has its margins, and not only its flows.
func (p *Point) IsPriced() bool { return p.CarbonPrice != nil }

// Hours returns the length of the plan. One demand is one hour.
func (p *Point) Hours() int { return len(p.Buses[0].Load) }

// IsFull reports whether a branch is at a limit in an hour. A one-way branch that is idle counts only if that costs.
func (b *Branch) IsFull(hour int) bool {
	low, high := b.Limits()
	flow := b.Flow[hour]

	if isAt(flow, 0) && !b.Saves(hour) {
		return false
	}

	return isAt(flow, low) || isAt(flow, high)
}

// Saves reports whether more room on a branch would be of use in an hour.
func (b *Branch) Saves(hour int) bool {
	const least = 1e-4 // below this a saving is the LP's rounding

	return b.Saving != nil && (b.Saving[hour] > least || math.IsNaN(b.Saving[hour]))
}

func isAt(flow, limit float64) bool { return math.Abs(flow-limit) <= 10*dispatch.GridTolerance }

package dayplan

import (
	"context"
	"math"
	"slices"

	"github.com/dustin/go-humanize"
	"gonum.org/v1/gonum/floats"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/dayplan/internal/rules"
	"github.com/wattfront/wattfront/solvers/internal/highs"
)

// Margins are what a little more load, or a little more room on a line, would do to a plan.
// The same units run in the same hours, so starts and no-load costs are left out.
type Margins struct {
	// CarbonPrice is what a unit of emission is counted at.
	CarbonPrice float64
	// Price is the cost of one more MWh, with its emission at CarbonPrice. Emission is what that MWh emits,
	// which may be negative behind a full line. Both are indexed [hour][bus], with one bus if there is no network.
	// They are NaN where the running units cannot serve any more.
	Price, Emission [][]float64
	// Lines is what one more MW of a line's limit would save, at CarbonPrice. It is indexed [hour][line], and is
	// NaN where the line keeps load from being served. Lines that are full together, side by side, share one saving.
	Lines [][]float64
}

// MarginsOf returns the margins of a feasible plan, from LPs of its commitment. With no carbon price it takes the
// least at which the plan's dispatch is the cheapest for that commitment; for the cheapest plan that is 0.
// Where margins would not be true, it returns a [*dispatch.InputError] with the reason.
func MarginsOf(ctx context.Context, c *dispatch.Case, plan dispatch.Plan, carbonPrice *float64) (Margins, error) {
	m, err := newModel(c, solvers.Settings{})
	if err != nil {
		return Margins{}, err
	}

	if err := m.checkMargins(); err != nil {
		return Margins{}, err
	}

	figures, err := dispatch.Check(c, plan)
	if err != nil {
		return Margins{}, err
	}

	session := highs.NewSession(ctx)
	defer session.Close()

	task := solvers.Task{Goal: goalAt(figures, carbonPrice), Evaluations: defaultBudget, Thorough: true}
	s := sensitivity{planner: m.newPlanner(ctx, task, session)}

	price, err := s.redispatch(plan)
	if err != nil {
		return Margins{}, err
	}

	return s.marginsAt(price)
}

func (m *model) checkMargins() error {
	switch {
	case m.system.Loss != nil:
		return dispatch.Invalid("loss", "prices are not worked out for a case with losses")
	case !m.system.Convex(bothFigures):
		return dispatch.Invalid("units",
			"valve points, zones and other curves that are not convex leave one more MWh with no single price")
	case m.system.Size() > mostUnitHoursCoupled:
		return dispatch.Invalid("units", "prices are worked out for up to %s units × hours, and this plan has %s",
			humanize.Comma(mostUnitHoursCoupled), humanize.Comma(int64(m.system.Size())))
	}

	return nil
}

// goalAt returns the goal that a plan answers. Its cap is a little loose, so its price is the lowest that holds.
func goalAt(figures dispatch.Figures, carbonPrice *float64) solvers.Goal {
	const looseness = 1e-7

	if carbonPrice != nil {
		return solvers.Goal{CostWeight: 1, EmissionWeight: *carbonPrice}
	}

	return solvers.Goal{CostWeight: 1, MaxEmission: new(figures.Emission + looseness*(math.Abs(figures.Emission)+1e-3))}
}

// sensitivity is a run of LPs on one commitment. Each starts from the last.
type sensitivity struct {
	*planner
	last rules.Solution
}

// redispatch solves the plan's own LP, and returns the carbon price there.
func (s *sensitivity) redispatch(plan dispatch.Plan) (carbonPrice float64, err error) {
	const mostGain = 1e-3 // as a share of the plan's value

	s.Offer(plan)
	own := s.Value()

	s.borrowPrices(nil)
	s.size = s.system.SizeOf(s.Goal, own)

	s.last, err = s.dispatchFrom(s.Best, coarsest, s.effort.precision)
	if err == nil {
		err = s.solveExactly()
	}

	if err != nil {
		return 0, err
	}

	if own-s.last.Bound > mostGain*s.size {
		return 0, dispatch.Invalid("output_mw",
			"the same units could be dispatched for %.2g%% less, so this plan has no prices of its own",
			100*(own-s.last.Bound)/s.size)
	}

	return s.Goal.EmissionWeight + max(-s.last.Prices[rules.LimitRow(s.dual.Rows)], 0), nil
}

// solveExactly solves the goal's LP whole, on ever closer lines if there are curves.
func (s *sensitivity) solveExactly() error {
	precisions := []float64{s.effort.precision}
	if !s.system.Straight(bothFigures) {
		precisions = []float64{1e-6, 1e-7, 1e-8, 1e-9, 1e-10, 1e-11, 1e-11}
	}

	for _, within := range precisions {
		if s.last.Prices == nil {
			break
		}

		var err error

		s.last, err = s.solveLP(lpRound{around: s.last.Plan, prices: s.last.Prices, within: within, isWhole: true})
		if err != nil {
			return err
		}
	}

	if s.last.Prices == nil {
		return dispatch.Invalid("output_mw", "the linear program that gives this plan's prices could not be solved")
	}

	return nil
}

// duals are the prices of an LP at a carbon price, and what its plan emits.
type duals struct {
	carbonPrice, emission float64
	buses, lines          [][]float64
}

func (s *sensitivity) dualsAt(carbonPrice float64) (duals, error) {
	s.Goal = solvers.Goal{CostWeight: 1, EmissionWeight: carbonPrice}
	if err := s.solveExactly(); err != nil {
		return duals{}, err
	}

	return duals{
		carbonPrice: carbonPrice,
		emission:    s.last.Values[rules.Emission],
		buses:       s.system.BusPrices(s.dual.Rows, s.last.Prices),
		lines:       s.system.LinePrices(s.dual.Rows, s.last.Prices),
	}, nil
}

// marginsAt takes the marginal emission to be the rise of the price between two nearby carbon prices:
//
//	price(c) = marginal cost + c·marginal emission
func (s *sensitivity) marginsAt(carbonPrice float64) (Margins, error) {
	// Where a plan is at a corner, one more MWh and one less have different prices. A little more load picks the first.
	s.extraLoad = s.system.SmallLoad()
	s.size = s.system.SizeOf(s.Goal, s.Figures.Cost) + carbonPrice*math.Abs(s.Figures.Emission)

	lower, higher, err := s.nearbyDuals(carbonPrice)
	if err != nil {
		return Margins{}, err
	}

	// Only a penalty for load that is not served can make a price so high.
	unserved := 1e-3 * s.penalty(rules.Balance)
	step := higher.carbonPrice - lower.carbonPrice

	margins := Margins{CarbonPrice: carbonPrice}

	for t := range s.Hours {
		price, emission := extrapolate(lower.buses[t], higher.buses[t], step, carbonPrice-lower.carbonPrice, unserved)
		margins.Price = append(margins.Price, price)
		margins.Emission = append(margins.Emission, emission)

		if s.Network != nil {
			savings, _ := extrapolate(lower.lines[t], higher.lines[t], step, carbonPrice-lower.carbonPrice, unserved)
			margins.Lines = append(margins.Lines, savings)
		}
	}

	return margins, nil
}

// nearbyDuals solves at two carbon prices just above one. On straight curves both must give the same plan, or a corner
// lies between them. On other curves the plan always moves, and the step must stand clear of the lines' error.
func (s *sensitivity) nearbyDuals(carbonPrice float64) (lower, higher duals, err error) {
	const (
		straightStep = 3e-5
		curvedStep   = 2e-3
		tries        = 4
	)

	if !s.hasEmission {
		lower, err = s.dualsAt(0)
		higher = lower
		higher.carbonPrice = 1

		return lower, higher, err
	}

	typical := max(carbonPrice, s.system.Magnitude(onlyCost)/s.system.Magnitude(onlyEmission))
	isStraight := s.system.Straight(bothFigures)

	first, step := carbonPrice, curvedStep*typical
	if isStraight {
		step = straightStep * typical
		first += step
	}

	higher, err = s.dualsAt(first)

	for try := 0; try < tries && err == nil; try++ {
		lower = higher
		higher, err = s.dualsAt(lower.carbonPrice + step)

		if !isStraight || math.Abs(higher.emission-lower.emission) <= 1e-9*math.Abs(lower.emission) {
			break
		}
	}

	return lower, higher, err
}

// extrapolate follows the straight line through two lists of prices, a step apart, for some distance from the
// first. It returns the prices there and the slopes. Both are NaN where a price is past a limit.
func extrapolate(first, second []float64, step, distance, limit float64) (prices, slopes []float64) {
	slopes = slices.Clone(second)
	floats.Sub(slopes, first)
	floats.Scale(1/step, slopes)

	prices = slices.Clone(first)
	floats.AddScaled(prices, distance, slopes)

	for k := range prices {
		if max(math.Abs(first[k]), math.Abs(second[k])) > limit {
			prices[k] = math.NaN()
			slopes[k] = math.NaN()
		}
	}

	return prices, slopes
}

package dayplan

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/dayplan/internal/rules"
)

// sensitivity is a run of LPs on one commitment. Each starts from the basis of the last.
type sensitivity struct {
	*planner
	last rules.Solution

	carbonPrice float64
	// These give the sizes of a price of power and of a carbon price.
	averagePrice, typicalCarbonPrice float64
	// lower and higher are the optima at two carbon prices that are close to it.
	lower, higher optimum
}

type optimum struct {
	rules.Solution
	carbonPrice float64
}

// finest is the precision of the lines that stand for curves, as a fraction of the goal's value.
const finest = 1e-11

// redispatch solves the plan's own LP, and takes the carbon price from there.
func (s *sensitivity) redispatch(plan dispatch.Plan) (err error) {
	const mostGain = 1e-3 // as a share of the plan's value

	s.Offer(plan)
	own := s.Value()

	s.borrowPrices(nil)
	s.size = s.system.SizeOf(s.Goal, own)

	// The lines that are full in the plan will be so in its LP.
	injections := s.system.InjectionsOf(plan)
	for isMore := true; isMore; {
		isMore = s.addLines(injections)
	}

	s.last, err = s.dispatchFrom(s.Best, coarsest, s.effort.precision)
	if err != nil {
		return err
	}

	if err := s.solveExactly(); err != nil {
		return err
	}

	if own-s.last.Bound > mostGain*s.size {
		return dispatch.Invalid("output_mw",
			"the same units could be dispatched for %.2g%% less, so this plan has no prices of its own",
			100*(own-s.last.Bound)/s.size)
	}

	s.carbonPrice = s.Goal.EmissionWeight + max(-s.last.Prices[rules.LimitRow(s.dual.Rows)], 0)
	s.size = s.system.SizeOf(s.Goal, s.Figures.Cost) + s.carbonPrice*math.Abs(s.Figures.Emission)
	s.averagePrice = s.size / (1 + floats.Sum(s.Demand.Hourly))

	if s.hasEmission {
		s.typicalCarbonPrice = max(s.carbonPrice, s.system.Magnitude(onlyCost)/s.system.Magnitude(onlyEmission))
	}

	return nil
}

// solveExactly solves the goal's LP whole, on ever closer lines if there are curves.
func (s *sensitivity) solveExactly() (err error) {
	precisions := []float64{finest}
	if !s.system.Straight(bothFigures) {
		precisions = []float64{1e-6, 1e-7, 1e-8, 1e-9, 1e-10, finest, finest}
	}

	for _, within := range precisions {
		s.last, err = s.solveAround(s.last, within)
		if err != nil {
			return err
		}
	}

	return nil
}

func (s *sensitivity) solveAround(near rules.Solution, within float64) (solution rules.Solution, err error) {
	if near.Prices != nil {
		solution, err = s.solveLP(lpRound{around: near.Plan, prices: near.Prices, within: within, isWhole: true})
	}

	if err == nil && solution.Prices == nil {
		err = dispatch.Invalid("output_mw", "the linear program that gives this plan's prices could not be solved")
	}

	return solution, err
}

func (s *sensitivity) optimumAt(carbonPrice float64) (optimum, error) {
	s.Goal = solvers.Goal{CostWeight: 1, EmissionWeight: carbonPrice}
	err := s.solveExactly()

	return optimum{Solution: s.last, carbonPrice: carbonPrice}, err
}

// bracket solves at two carbon prices just above the plan's. On straight curves both must give the same plan, or a
// corner lies between them. On other curves the plan always moves, and the step must stand clear of the lines' error.
func (s *sensitivity) bracket() (err error) {
	const (
		straightStep = 3e-5
		curvedStep   = 2e-3
		tries        = 4
	)

	if !s.hasEmission {
		s.lower, err = s.optimumAt(0)
		return err
	}

	isStraight := s.system.Straight(bothFigures)

	first := s.carbonPrice
	step := curvedStep * s.typicalCarbonPrice

	if isStraight {
		step = straightStep * s.typicalCarbonPrice
		first += step
	}

	s.higher, err = s.optimumAt(first)

	for try := 0; try < tries && err == nil; try++ {
		s.lower = s.higher
		s.higher, err = s.optimumAt(s.lower.carbonPrice + step)

		if err != nil || !isStraight || s.lower.emitsAsMuchAs(s.higher) {
			break
		}
	}

	return err
}

func (o optimum) emitsAsMuchAs(other optimum) bool {
	own := o.Values[rules.Emission]

	return math.Abs(other.Values[rules.Emission]-own) <= 1e-9*math.Abs(own)
}

// margin is a price, and how fast it rises with the carbon price. For a bus, that is its marginal emission:
//
//	price(c) = marginal cost + c·marginal emission
type margin struct{ price, slope float64 }

// readings has a margin for each hour and bus, and for each hour and line.
type readings struct{ buses, lines [][]margin }

// read solves at both carbon prices with a perturbation, and follows each price back to the plan's carbon price.
func (s *sensitivity) read(perturbation rules.Perturbation) (readings, error) {
	s.perturbation = perturbation

	buses, lines, err := s.pricesAt(s.lower)
	if err != nil || !s.hasEmission {
		return readings{buses: s.extrapolate(buses, buses), lines: s.extrapolate(lines, lines)}, err
	}

	higherBuses, higherLines, err := s.pricesAt(s.higher)
	if err != nil {
		return readings{}, err
	}

	return readings{buses: s.extrapolate(buses, higherBuses), lines: s.extrapolate(lines, higherLines)}, nil
}

func (s *sensitivity) pricesAt(near optimum) (buses, lines [][]float64, err error) {
	s.Goal = solvers.Goal{CostWeight: 1, EmissionWeight: near.carbonPrice}

	solution, err := s.solveAround(near.Solution, finest)
	if err != nil {
		return nil, nil, err
	}

	return s.system.BusPrices(s.dual.Rows, solution.Prices), s.system.LinePrices(s.dual.Rows, solution.Prices), nil
}

func (s *sensitivity) extrapolate(lower, higher [][]float64) [][]margin {
	margins := make([][]margin, len(lower))

	for t, row := range lower {
		margins[t] = make([]margin, len(row))

		for k, price := range row {
			m := &margins[t][k]
			if s.hasEmission {
				m.slope = (higher[t][k] - price) / (s.higher.carbonPrice - s.lower.carbonPrice)
			}

			m.price = price + m.slope*(s.carbonPrice-s.lower.carbonPrice)
		}
	}

	return margins
}

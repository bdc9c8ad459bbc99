package dayplan

import (
	"context"
	"math"

	"github.com/dustin/go-humanize"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/dayplan/internal/rules"
	"github.com/wattfront/wattfront/solvers/internal/day"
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
	// Lines and Links have each hour's part of what one more MW of a limit, in all hours, would save at CarbonPrice.
	// They are indexed [hour][line] and [hour][link], are nil if there are none, and are NaN where none was found.
	// Lines between the same two buses are raised together, and share that saving.
	Lines, Links [][]float64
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

	s.lineRoom = nearlyFull

	if err := s.redispatch(plan); err != nil {
		return Margins{}, err
	}

	if err := s.bracket(); err != nil {
		return Margins{}, err
	}

	asked := s.listQuestions()
	if err := s.answerAll(asked.all()); err != nil {
		return Margins{}, err
	}

	return s.margins(asked), nil
}

// nearlyFull is how near to its limit, in MW, a line must have its row. One that is just full is not overloaded.
const nearlyFull = 0.1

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

// margins puts the answers in the tables of [Margins].
func (s *sensitivity) margins(q questions) Margins {
	// Only a penalty for load that is not served can make a price so high.
	unserved := 1e-3 * s.penalty(rules.Balance)

	orNaN := func(m margin) margin {
		if math.Abs(m.price) > unserved {
			return margin{price: math.NaN(), slope: math.NaN()}
		}

		return m
	}

	m := Margins{
		CarbonPrice: s.carbonPrice,
		Price:       day.Table[float64](s.Hours, s.system.Buses()),
		Emission:    day.Table[float64](s.Hours, s.system.Buses()),
	}

	if s.Network != nil {
		m.Lines = day.Table[float64](s.Hours, len(s.Network.Lines))
		m.Links = day.Table[float64](s.Hours, len(s.Network.Links))
	}

	for t := range s.Hours {
		for bus, own := range q.buses[t] {
			m.Price[t][bus] = orNaN(own.answer).price
			m.Emission[t][bus] = orNaN(own.answer).slope
		}

		for k, lines := range s.system.Corridors() {
			for _, line := range lines {
				m.Lines[t][line] = max(orNaN(q.corridors[k].from.lines[t][line]).price, 0)
			}
		}

		for link, ends := range s.system.LinkEnds() {
			m.Links[t][link] = orNaN(margin{price: q.links[link].from.across(t, ends)}).price
		}
	}

	return m
}

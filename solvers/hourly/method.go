package hourly

import (
	"cmp"
	"context"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/internal/day"
	"github.com/wattfront/wattfront/solvers/internal/search"
)

// method chooses each hour's units in turn, and has another solver dispatch them.
type method struct {
	day        *day.Day
	choose     func(*hour) []bool
	dispatcher solvers.Solver
	params     solvers.Params
	perHour    int
}

func prepare(c *dispatch.Case, m method) (solvers.Search, error) {
	const mostWeightedSolves = 16 // for one limit

	d, err := day.New(c)
	if err != nil {
		return nil, err
	}

	m.day = d

	return search.Priced(m, c, m.Budget()/mostWeightedSolves), nil
}

// Budget counts evaluations of one hour.
func (m method) Budget() int { return m.perHour * m.day.Hours }

func (m method) Solve(ctx context.Context, task solvers.Task) (solvers.Result, error) {
	s := m.day.Begin(ctx, task)

	streaks := make([]float64, len(s.Fleet))
	for i, u := range s.Fleet {
		streaks[i] = cmp.Or(u.InitialHours, 1)
	}

	var plan dispatch.Plan
	for t := range s.Hours {
		on, output, err := m.planHour(s, t, streaks)
		if err != nil {
			return solvers.Result{}, err
		}

		plan.On = append(plan.On, slices.Clone(on))
		plan.Output = append(plan.Output, output)
		extend(streaks, on)
	}

	s.Offer(plan)

	return s.Result()
}

// planHour spends an even share of what is left: up to half on the choice of units, and the rest on their dispatch.
func (m method) planHour(s *day.Search, t int, streaks []float64) (on []bool, output []float64, err error) {
	before := s.Left()
	share := before / (s.Hours - t)

	on = m.choose(newHour(s, t, streaks, share/2))
	share -= before - s.Left()

	search, err := m.dispatcher.Prepare(s.Hour(t, on), solvers.Settings{Params: m.params, AsPublished: true})
	if err != nil {
		return nil, nil, cmp.Or(s.Ctx.Err(), dispatch.Invalid("solver",
			"Hour %d: the units that this method runs cannot meet the demand; the day solver looks further ahead. %s",
			t+1, dispatch.Reason(err)))
	}

	result, err := search.Solve(s.Ctx, solvers.Task{Goal: s.Goal, Seed: s.Random.Uint64(), Evaluations: max(share, 2)})
	if err != nil {
		return nil, nil, err
	}

	s.Spend(result.Evaluations)

	return on, result.Plan.Output[0], nil
}

// extend adds an hour to the time that each unit has been on (+) or off (-).
func extend(streaks []float64, on []bool) {
	for i, running := range on {
		if running {
			streaks[i] = max(streaks[i], 0) + 1
		} else {
			streaks[i] = min(streaks[i], 0) - 1
		}
	}
}

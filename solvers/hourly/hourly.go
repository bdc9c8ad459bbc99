// Package hourly has the three methods of Sravanthi and Krishnarayalu, "On
// Economic Dispatch of Electrical Power" (2016). Each plans one hour after another
// and counts the starts afterwards.
//
// The paper's case has no reserve and no minimum times. Here both are kept, and a
// unit stops only if the others can cover the hours for which it must stay off.
package hourly

import (
	"cmp"
	"context"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/internal/coordination"
	"github.com/wattfront/wattfront/solvers/internal/day"
	"github.com/wattfront/wattfront/solvers/internal/search"
	"github.com/wattfront/wattfront/solvers/lambda"
	"github.com/wattfront/wattfront/solvers/pso"
)

// ED runs every unit and dispatches each hour by particle swarm.
type ED struct{ uncoupled }

// Info describes the method.
func (ED) Info() solvers.Info {
	return solvers.Info{Name: "ed", Title: "ED: all units on, by PSO", Summary: "Runs every unit all day, and shares each hour's load by particle swarm.", Options: pso.Solver{}.Info().Options}
}

// Prepare returns the method's search on a day.
func (ED) Prepare(c *dispatch.Case, s solvers.Settings) (solvers.Search, error) {
	return prepare(c, method{dispatcher: pso.Solver{}, params: s.Params, perHour: 4000, choose: func(h *hour) []bool { return h.may }})
}

// UC chooses each hour's units and their outputs by particle swarm.
type UC struct{ uncoupled }

// Info describes the method.
func (UC) Info() solvers.Info {
	return solvers.Info{Name: "uc", Title: "UC: commitment by PSO", Summary: "A particle swarm picks the units with the least fuel cost in each hour, whatever the starts cost."}
}

// Prepare returns the method's search on a day.
func (UC) Prepare(c *dispatch.Case, _ solvers.Settings) (solvers.Search, error) {
	return prepare(c, method{dispatcher: pso.Solver{}, perHour: 8000, choose: (*hour).bySwarm})
}

// UCED commits the fewest units by priority, and solves the coordination equation.
type UCED struct{ uncoupled }

// Info describes the method.
func (UCED) Info() solvers.Info {
	return solvers.Info{Name: "uced", Title: "UCED: priority, then equal increments", Summary: "Commits the fewest units that meet each hour's load, and runs them at one incremental cost."}
}

// Accepts also asks for smooth, convex curves.
func (m UCED) Accepts(c *dispatch.Case) error {
	oneHour := *c
	oneHour.Demand = dispatch.Demand{}
	return cmp.Or(m.uncoupled.Accepts(c), coordination.Convex(&oneHour))
}

// Prepare returns the method's search on a day.
func (UCED) Prepare(c *dispatch.Case, _ solvers.Settings) (solvers.Search, error) {
	return prepare(c, method{dispatcher: lambda.Solver{}, perHour: 100, choose: (*hour).byPriority})
}

type uncoupled struct{}

// Accepts takes a day plan whose hours no ramp limit ties together.
func (uncoupled) Accepts(c *dispatch.Case) error {
	if c.IsDayPlan() && day.Ramps(c) {
		return dispatch.Invalid("solver", "it plans each hour alone, and this case has ramp limits between the hours")
	}
	return day.Only(c)
}

type method struct {
	day        *day.Day
	choose     func(*hour) []bool
	dispatcher solvers.Solver
	params     solvers.Params
	perHour    int
}

func prepare(c *dispatch.Case, m method) (_ solvers.Search, err error) {
	if m.day, err = day.New(c); err != nil {
		return nil, err
	}
	return search.Priced(m, c, m.Budget()/16), nil
}

// Budget counts evaluations of one hour.
func (m method) Budget() int { return m.perHour * m.day.Hours }

func (m method) Solve(ctx context.Context, task solvers.Task) (solvers.Result, error) {
	s := m.day.Begin(ctx, task)
	var plan dispatch.Plan
	streaks := make([]float64, len(s.Fleet))
	for i, u := range s.Fleet {
		streaks[i] = cmp.Or(u.InitialHours, 1)
	}
	for t := range s.Hours {
		share, left := s.Left()/(s.Hours-t), s.Left()
		on := m.choose(newHour(s, t, streaks, share/2))
		search, err := m.dispatcher.Prepare(s.Hour(t, on), solvers.Settings{Params: m.params, AsPublished: true})
		if err != nil {
			return solvers.Result{}, cmp.Or(ctx.Err(), dispatch.Invalid("solver", "Hour %d: the units that this method runs cannot meet the demand; the day solver looks further ahead. %s", t+1, dispatch.Reason(err)))
		}
		result, err := search.Solve(ctx, solvers.Task{Goal: task.Goal, Seed: s.Random.Uint64(), Evaluations: max(share-(left-s.Left()), 2)})
		if err != nil {
			return solvers.Result{}, err
		}
		s.Spend(result.Evaluations)
		plan.Output, plan.On = append(plan.Output, result.Plan.Output[0]), append(plan.On, slices.Clone(on))
		for i, running := range on {
			if running {
				streaks[i] = max(streaks[i], 0) + 1
			} else {
				streaks[i] = min(streaks[i], 0) - 1
			}
		}
	}
	s.Offer(plan)
	return s.Result()
}

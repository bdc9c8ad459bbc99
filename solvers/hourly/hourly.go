// Package hourly has the three methods of Sravanthi and Krishnarayalu, "On
// Economic Dispatch of Electrical Power" (2016). Each plans one hour after another
// and counts the starts afterwards.
//
// The paper's case has no reserve and no minimum times. Here both are kept, and a
// unit stops only if the others can cover the hours for which it must stay off.
package hourly

import (
	"cmp"
	"slices"
	"time"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/internal/search"
	"github.com/wattfront/wattfront/solvers/lambda"
	"github.com/wattfront/wattfront/solvers/pso"
)

// The default evaluations for each hour.
const (
	edEachHour   = 4000
	ucEachHour   = 8000
	ucedEachHour = 100
)

// swarmDuration is a fit to timings. A task's evaluations are each of one hour.
func swarmDuration(c *dispatch.Case, evaluations, eachHour int) time.Duration {
	passes := cmp.Or(float64(evaluations)/float64(len(c.Demand.Hours())), float64(eachHour))

	return search.Duration(c, passes, 30*time.Nanosecond)
}

// supportedWith returns the features of a day whose hours a single-period solver dispatches.
// Ramps are not among them: they would tie the hours together.
func supportedWith(dispatcher solvers.Solver) []dispatch.Feature {
	ofAnHour := slices.DeleteFunc(dispatcher.Info().Supports, func(f dispatch.Feature) bool {
		return f == dispatch.FeatureOneDemand || f == dispatch.FeatureAvailability
	})

	return append([]dispatch.Feature{dispatch.FeatureHourlyDemand, dispatch.FeatureSwitching}, ofAnHour...)
}

// ED runs every unit and dispatches each hour by particle swarm.
type ED struct{}

// Info describes the method.
func (ED) Info() solvers.Info {
	return solvers.Info{
		Name:     "ed",
		Title:    "ED: all units on, by PSO",
		Summary:  "Runs every unit all day, and shares each hour's load by particle swarm.",
		Options:  pso.Solver{}.Info().Options,
		Supports: supportedWith(pso.Solver{}),
	}
}

// Accepts takes a day plan whose hours no ramp limit ties together.
func (m ED) Accepts(c *dispatch.Case) error { return m.Info().CheckFeatures(c) }

// Duration estimates a task's time.
func (ED) Duration(c *dispatch.Case, _ solvers.Settings, evaluations int) time.Duration {
	return swarmDuration(c, evaluations, edEachHour)
}

// Prepare returns the method's search on a day.
func (ED) Prepare(c *dispatch.Case, s solvers.Settings) (solvers.Search, error) {
	return prepare(c, method{
		choose:     (*hour).allThatMay,
		dispatcher: pso.Solver{},
		params:     s.Params,
		perHour:    edEachHour,
	})
}

// UC chooses each hour's units and their outputs by particle swarm.
type UC struct{}

// Info describes the method.
func (UC) Info() solvers.Info {
	return solvers.Info{
		Name:     "uc",
		Title:    "UC: commitment by PSO",
		Summary:  "A particle swarm picks the units with the least fuel cost in each hour, whatever the starts cost.",
		Supports: supportedWith(pso.Solver{}),
	}
}

// Accepts takes a day plan whose hours no ramp limit ties together.
func (m UC) Accepts(c *dispatch.Case) error { return m.Info().CheckFeatures(c) }

// Duration estimates a task's time.
func (UC) Duration(c *dispatch.Case, _ solvers.Settings, evaluations int) time.Duration {
	return swarmDuration(c, evaluations, ucEachHour)
}

// Prepare returns the method's search on a day.
func (UC) Prepare(c *dispatch.Case, _ solvers.Settings) (solvers.Search, error) {
	return prepare(c, method{choose: (*hour).bySwarm, dispatcher: pso.Solver{}, perHour: ucEachHour})
}

// UCED commits the fewest units by priority, and solves the coordination equation.
type UCED struct{}

// Info describes the method.
func (UCED) Info() solvers.Info {
	return solvers.Info{
		Name:     "uced",
		Title:    "UCED: priority, then equal increments",
		Summary:  "Commits the fewest units that meet each hour's load, and runs them at one incremental cost.",
		Supports: supportedWith(lambda.Solver{}),
	}
}

// Accepts takes a day plan with smooth, convex curves, whose hours no ramp limit ties together.
func (m UCED) Accepts(c *dispatch.Case) error { return m.Info().CheckFeatures(c) }

// Prepare returns the method's search on a day.
func (UCED) Prepare(c *dispatch.Case, _ solvers.Settings) (solvers.Search, error) {
	return prepare(c, method{choose: (*hour).byPriority, dispatcher: lambda.Solver{}, perHour: ucedEachHour})
}

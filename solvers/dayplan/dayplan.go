// Package dayplan is the default method for day plans. It proves a lower bound.
//
// Lagrangian relaxation, with a dynamic program for each unit, gives a bound and
// commitments, which a local search improves. The hours are then dispatched by
// merit order or by package exact, and pairs of units are re-planned where ramps
// or valve points call for it. Last, HiGHS narrows the gap on a mixed-integer
// model in which tangents stand for the curves.
package dayplan

import (
	"context"
	"math"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/internal/day"
)

var tolerance = solvers.Option{
	Name: "tolerance", Label: "Tolerance", Help: "The search stops when it has proven its objective to within this fraction.",
	Default: 1e-6, Min: 1e-7, Max: 0.1,
}

// Solver is the method. One evaluation is a pass of dynamic programs over the
// units, a move of two units, or about as much work in HiGHS.
type Solver struct{}

// Info describes the method.
func (Solver) Info() solvers.Info {
	return solvers.Info{
		Name: "day", Title: "Day planner",
		Summary: "Chooses which units run in each hour and how hard, and proves how near the optimum that is.",
		Options: []solvers.Option{tolerance},
	}
}

// Accepts takes any day plan.
func (Solver) Accepts(c *dispatch.Case) error { return day.Only(c) }

// Prepare samples the units' curves.
func (Solver) Prepare(c *dispatch.Case, s solvers.Settings) (solvers.Search, error) {
	d, err := day.New(c)
	if err != nil {
		return nil, err
	}
	m := &model{day: d, tolerance: s.Params.Get(tolerance), convex: true, plain: c.Loss == nil}
	for _, u := range d.Fleet {
		curve := sample(u, min(max(40_000/len(d.Fleet), 32), 1024))
		low, high := u.Window(0)
		m.curves, m.convex = append(m.curves, curve), m.convex && curve.convex
		m.plain = m.plain && len(u.Zones) == 0 && low == u.Pmin && high == u.Pmax
	}
	m.groups = twins(m)
	m.lossBelow, m.lossAbove = lossMargins(c)
	return m, nil
}

// model is what every goal on one day shares.
type model struct {
	day       *day.Day
	tolerance float64
	curves    []curve
	groups    [][]int
	convex    bool // every curve is
	plain     bool // merit order alone gives an allowed dispatch of an hour
	// lossBelow and lossAbove bound how far the loss strays from a tangent plane, in MW.
	lossBelow, lossAbove float64
}

// quickShare is the part of the budget for a task that is not thorough.
const quickShare = 0.05

func (m *model) Budget() int { return 40_000 }

// planner is one task.
type planner struct {
	*model
	*day.Search
	// price is that of the goal's limit, and 0 if it has none.
	price float64
	bound float64
	// effort is the evaluations for each stage of the search before HiGHS.
	effort int
}

func (m *model) Solve(ctx context.Context, task solvers.Task) (solvers.Result, error) {
	p := &planner{model: m, Search: m.day.Begin(ctx, task), bound: math.Inf(-1)}
	// A pass over a large fleet takes longer, so it gets fewer.
	p.effort = int(quickShare * float64(task.Evaluations) * min(1, 2400/float64(p.Hours*len(p.Fleet))))
	if task.Thorough {
		p.effort *= 5
	}
	if err := p.plan(); err != nil {
		return solvers.Result{}, err
	}

	// A plan found later may refute a bound.
	if !p.Holds(p.bound) {
		p.bound = math.Inf(-1)
	}

	result, err := p.Result()
	if p.bound > math.Inf(-1) {
		result.Bound = &p.bound
	}
	if p.proven() {
		result.Stop = solvers.StopProven
	}
	return result, err
}

func (p *planner) plan() error {
	if p.price = p.OfferStarts(); p.Switches {
		p.commit()
	} else {
		p.dispatch(p.Available())
	}
	if !p.Found() {
		if err := p.findAny(); err != nil {
			return err
		}
	}
	p.polish()
	if !p.Switches {
		p.boundByHours()
	}
	// A front's first points do not wait for HiGHS, and its caps borrow the weights' bounds.
	weight := p.Starts != nil && !p.Limited() && len(p.groups)*p.Hours <= smallModel
	if p.Switches && weight || p.Thorough && (p.Switches || p.convex) {
		return p.narrow()
	}
	return nil
}

// polish finishes the best plan's dispatch.
func (p *planner) polish() {
	if p.Found() && !p.Limited() {
		if plan, _, ok := p.exactHours(p.Best.On, p.Goal); ok {
			p.Offer(plan)
		}
	}
	if p.Found() && (p.Ramps || p.Limited() && (!p.convex || !p.plain)) {
		p.price = p.Exchange(p.effort, p.price)
	}
}

// raise takes a bound on the goal with its limit priced in.
func (p *planner) raise(bound, price float64) {
	_, _, most := p.Goal.Limit()
	if bound -= price*most + 1e-12*(math.Abs(bound)+math.Abs(price*most)); bound > p.bound && !math.IsInf(bound, 1) {
		p.bound = bound
	}
}

func (p *planner) proven() bool {
	return p.Within() && p.Value()-p.bound <= p.tolerance*math.Abs(p.Value())
}

// spare reports whether the quick search may go on, and still leave HiGHS its part of the budget.
func (p *planner) spare() bool { return p.Left() > p.Evaluations/2 }

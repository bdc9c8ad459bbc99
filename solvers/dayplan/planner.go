package dayplan

import (
	"context"
	"math"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/dayplan/internal/lagrange"
	"github.com/wattfront/wattfront/solvers/dayplan/internal/rules"
	"github.com/wattfront/wattfront/solvers/internal/day"
	"github.com/wattfront/wattfront/solvers/internal/highs"
)

// planner is one task.
type planner struct {
	*model
	*day.Search
	effort  effort
	session *highs.Session

	// price is that of the goal's limit. It is above 0 if there is one, so that the limited figure always counts.
	price float64
	// chordPrice is a first guess at it, from the task's starts.
	chordPrice float64
	// powerPrice is the size of the price of a MW.
	powerPrice float64
	// size is that of the goal's value.
	size  float64
	bound float64
	dual  *lagrange.Dual
	// around holds the outputs at which the relaxation takes the loss's tangent plane.
	around [][]float64
	// stores holds what merit order takes the stores to do.
	stores rules.Vector
	// perturbation changes the LPs that give margins.
	// In those, a line with less than lineRoom MW to spare gets its row.
	perturbation rules.Perturbation
	lineRoom     float64
	// started are the figures of the best of the task's starts.
	started dispatch.Figures
	// misses are those of the last plan that could not keep the rows.
	misses []rules.Miss
	// basis is that of the last LP, here or at a neighbour.
	basis *rules.Basis
	// responses are some of the relaxation's last commitments, and commitments the best that the local search saw.
	responses, commitments [][][]bool
}

func (m *model) newPlanner(ctx context.Context, task solvers.Task, session *highs.Session) *planner {
	return &planner{
		model:   m,
		Search:  m.system.Begin(ctx, task),
		effort:  m.effortFor(task),
		session: session,
		bound:   math.Inf(-1),
		stores:  m.system.NewVector(),
	}
}

// plan takes the method's steps in turn.
func (p *planner) plan() error {
	p.chordPrice = p.OfferStarts()
	p.price = p.chordPrice
	p.started = p.Figures

	// A draft may already have done all that was needed.
	if p.resume() {
		return nil
	}

	steps := []func() error{
		p.relax,
		p.commit,
		p.relaxFurther,
		p.findFeasible,
		p.polish,
		p.boundByHours,
		p.branchAndCut,
	}

	for _, step := range steps {
		if p.Cancelled() {
			break
		}

		if err := step(); err != nil {
			return err
		}
	}

	return nil
}

// weights returns the goal's weights, with its limit priced in.
func (p *planner) weights() solvers.Goal { return p.Goal.Priced(p.price) }

// limited returns the weights of the figure that the goal limits.
func (p *planner) limited() solvers.Goal {
	onCost, onEmission, _ := p.Goal.Limit()

	return solvers.Goal{CostWeight: onCost, EmissionWeight: onEmission}
}

// setPrice takes a price for the goal's limit, which may neither fall to nothing nor swamp the goal.
func (p *planner) setPrice(price float64) {
	// These are shares of the price at which the limited figure weighs as much as the goal.
	const (
		lowest  = 1e-9
		highest = 1e5
	)

	if p.Goal.Limited() {
		even := p.system.Magnitude(p.Goal) / p.system.Magnitude(p.limited())
		p.price = min(max(price, lowest*even), highest*even)
	}
}

// raise takes a bound on the goal, if it is higher.
func (p *planner) raise(bound float64) {
	if bound > p.bound && bound < math.Inf(1) {
		p.bound = bound
	}
}

// scale returns what the best plan's gap is a fraction of. On a front, whose gaps are
// in cost, a weighted goal's bound proves only as much as its part in cost.
func (p *planner) scale() float64 {
	whole := math.Abs(p.Value())
	inCost := math.Abs(p.Goal.CostWeight * p.Figures.Cost)

	if inCost > 0 {
		return min(whole, inCost)
	}

	return whole
}

// provenTo reports whether the best plan's gap is at most a fraction.
func (p *planner) provenTo(fraction float64) bool {
	return p.Within() && p.Value()-p.bound <= fraction*p.scale()
}

func (p *planner) result() (solvers.Result, error) {
	result, err := p.Result()
	if err != nil {
		return result, err
	}

	// A plan found later may refute a bound.
	if !p.Holds(p.bound) {
		p.bound = math.Inf(-1)
	}

	if p.bound > math.Inf(-1) {
		result.Bound = new(p.bound)
	}

	if p.provenTo(p.tolerance) {
		result.Stop = solvers.StopProven
	}

	if p.dual != nil {
		result.Hint = p.hint()
	}

	return result, nil
}

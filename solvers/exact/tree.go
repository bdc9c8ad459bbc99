package exact

import (
	"context"
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/internal/search"
)

// tree is the search for one goal.
type tree struct {
	*model
	goal solvers.Goal
	// The limit is limitOn · figures ≤ most. Blends aim inside it by margin, so
	// that rounding cannot carry them over.
	limited      bool
	limitOn      figures
	most, margin float64
	// typical is the size of each multiplier, and farthest, in those units, how
	// large it may grow before rounding swamps the bound.
	typical, farthest [2]float64
	scale             float64 // the size of the goal's value
	noise             float64 // the rounding in that value
	rounding          float64 // the relative error allowed for in a bound

	evaluations, budget int
	twins               []twin
	nodes               []node
	open                queue
	// floor is the least bound of any node that has been closed.
	floor float64

	spans   []span
	limits  [][2]place
	balance balance
	dual    dual
	blend   blend

	best      []float64
	bestValue float64
	history   search.History
	seed      uint64
}

// node is a restriction of its parent to one side of a place on one unit.
type node struct {
	parent, unit int32
	edge         place
	below        bool
	multipliers  [2]float64
	side         float64
	anchor       []float64
}

func newTree(m *model, task solvers.Task) *tree {
	n := len(m.cells)
	t := &tree{
		model: m, goal: task.Goal, budget: task.Evaluations, floor: math.Inf(1), bestValue: math.Inf(1),
		rounding: float64(n+32) * 0x1p-52, spans: make([]span, n), limits: make([][2]place, n),
		balance: newBalance(m.fleet), blend: newBlend(m.fleet),
	}
	t.limitOn.cost, t.limitOn.emission, t.most = task.Goal.Limit()
	t.limited, t.margin = t.limitOn != figures{}, 2e-12*math.Abs(t.most)
	for i := range t.spans {
		t.spans[i].from.cell = -1 // so that the first node samples it
	}
	t.findTwins()
	t.measure()
	for _, start := range task.Starts[:min(len(task.Starts), 3)] {
		if got, err := dispatch.Check(m.c, start); err == nil && task.Goal.Excess(got.Cost, got.Emission) == 0 {
			t.improve(start.Output[0], task.Goal.Value(got.Cost, got.Emission))
		}
	}
	return t
}

func (t *tree) value(f figures) float64 { return t.goal.Value(f.cost, f.emission) }

func (t *tree) limitedPart(f figures) float64 {
	return t.limitOn.cost*f.cost + t.limitOn.emission*f.emission
}

func (t *tree) excess(f figures) float64 { return t.limitedPart(f) - t.most }

// measure sizes the multipliers from how far the figures move across the units' ranges.
func (t *tree) measure() {
	var swing, middle figures
	width := 1e-9
	for i, cells := range t.cells {
		first, last := &cells[0], &cells[len(cells)-1]
		low, high := first.figures(&first.low), last.figures(&last.high)
		swing = figures{swing.cost + math.Abs(high.cost-low.cost), swing.emission + math.Abs(high.emission-low.emission)}
		middle = figures{middle.cost + math.Abs(low.cost), middle.emission + math.Abs(low.emission)}
		width += t.fleet.High[i] - t.fleet.Low[i]
	}
	size := t.value(t.size) + 1e-100
	valueSwing := t.value(swing) + 1e-6*size
	t.scale = t.value(middle) + valueSwing/2
	t.noise = 0x1p-50 * t.scale
	t.typical = [2]float64{valueSwing / width, 1}
	limitSize := t.limitedPart(t.size) + math.Abs(t.most) + 1e-100
	if t.limited {
		t.typical[1] = valueSwing / (t.limitedPart(swing) + 1e-6*limitSize)
	}
	t.farthest = [2]float64{1e11 * size / (t.typical[0] * (t.sizeMW + 1)), 1e9 * size / (t.typical[1] * limitSize)}
}

// slack returns how far below the best value a bound may stay and still prove it.
func (t *tree) slack() float64 {
	if t.best == nil {
		return t.tolerance * t.scale
	}
	return t.tolerance*math.Abs(t.bestValue) + 8*t.noise
}

// cutoff returns the bound at which a node holds nothing worth finding. With no
// dispatch yet, that is a value which none can exceed.
func (t *tree) cutoff() float64 { return min(t.bestValue-t.slack(), 2*t.value(t.size)+t.scale) }

func (t *tree) improve(output []float64, value float64) {
	if value < t.bestValue {
		t.best, t.bestValue = append(t.best[:0], output...), value
		t.history.Add(t.evaluations, value)
	}
}

// search explores the nodes, best bound first.
func (t *tree) search(ctx context.Context) (solvers.Result, error) {
	root := node{parent: -1, multipliers: [2]float64{1, 0}, anchor: slices.Clone(t.balance.anchor)}
	if t.fleet.B != nil {
		root.side = 1
	}
	if t.best != nil {
		copy(root.anchor, t.best)
	}
	t.nodes = append(t.nodes, root)
	t.open.push(entry{math.Inf(-1), 0})
	for len(t.open) > 0 && t.open[0].bound < t.cutoff() && t.evaluations < t.budget {
		if err := ctx.Err(); err != nil {
			return solvers.Result{}, err
		}
		t.explore(t.open.pop())
	}

	bound := t.bound()
	stop := t.stop(bound)
	if t.best == nil {
		t.best = t.blend.repaired(t.seed) // it breaks the limit, if there is one
		t.history.Add(t.evaluations, t.value(t.figuresOf(t.best)))
	}
	result := solvers.Result{
		Plan:        dispatch.Plan{Output: [][]float64{t.best}},
		Evaluations: t.evaluations, Stop: stop, History: t.history.Until(t.evaluations),
	}
	if !math.IsInf(bound, 0) && !math.IsNaN(bound) {
		result.Bound = &bound
	}
	return result, nil
}

// bound returns the least bound of any node, closed or open. One of them holds the best
// dispatch, so a bound above that is false, and gives way to minus infinity.
func (t *tree) bound() float64 {
	bound := t.floor
	if len(t.open) > 0 {
		bound = min(bound, t.open[0].bound)
	}

	if t.best == nil {
		return bound
	}

	best := t.figuresOf(t.best)
	if t.goal.VetBound(bound, best.cost, best.emission) != nil {
		return math.Inf(-1)
	}

	return min(bound, t.bestValue)
}

func (t *tree) stop(bound float64) solvers.Stop {
	switch {
	case len(t.open) > 0 && t.open[0].bound < t.cutoff():
		return solvers.StopBudget
	case bound < t.bestValue-1e-7*math.Abs(t.bestValue)-t.slack():
		return solvers.StopConverged
	}

	return solvers.StopProven
}

// enter narrows the spans to a node's, and reports whether any output is left for every unit.
func (t *tree) enter(id int32) bool {
	for i, cells := range t.cells {
		last := len(cells) - 1
		t.limits[i] = [2]place{{0, cells[0].low.p}, {int32(last), cells[last].high.p}}
	}
	for n := &t.nodes[id]; n.parent >= 0; n = &t.nodes[n.parent] {
		// Twins are kept in ascending order, so a limit on one holds for those beyond it.
		if n.below {
			for i := n.unit; i >= 0 && n.edge.before(t.limits[i][1]); i = t.twins[i].before {
				t.limits[i][1] = n.edge
			}
		} else {
			for i := n.unit; i >= 0 && t.limits[i][0].before(n.edge); i = t.twins[i].after {
				t.limits[i][0] = n.edge
			}
		}
	}
	for i, limit := range t.limits {
		if limit[1].before(limit[0]) {
			return false
		}
		if s := &t.spans[i]; s.from != limit[0] || s.to != limit[1] {
			*s = span{limit[0], limit[1], t.cells[i][limit[0].cell].sample(limit[0].p), t.cells[i][limit[1].cell].sample(limit[1].p)}
		}
	}
	return true
}

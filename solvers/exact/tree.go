package exact

import (
	"context"
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/internal/search"
)

const (
	// none stands for the index of a unit, a node or a constraint where there is no such thing.
	none = -1

	// noiseAllowance is how many times the objective's rounding a gap may be and still count as closed.
	noiseAllowance = 8

	// provenShare is the relative gap, beyond the tolerance, that a finished search may leave and still
	// be called proven. Bounds are lowered for rounding, and some nodes are too narrow to divide.
	provenShare = 1e-7
)

// tree is the branch-and-bound search for one goal.
type tree struct {
	*model
	scaling
	goal      solvers.Goal
	limit     limit
	identical []neighbours

	evaluations int
	budget      int

	nodes []node
	open  queue
	// closedBound is the least bound of any node that has been closed.
	closedBound float64

	// The node in hand.
	intervals []interval // working space for narrowSpans
	spans     []span
	balance   relaxedBalance
	dual      dual
	blend     []float64 // each unit's output in the master's solution
	parts     [3]part   // working space for blendParts

	// incumbent is the best feasible dispatch so far, or nil.
	incumbent      []float64
	incumbentValue float64
	history        search.History

	// draft is where a blend is made feasible, and repairSeed orders the units that move.
	draft      *dispatch.Draft
	repairSeed uint64
}

func newTree(m *model, task solvers.Task) *tree {
	units := len(m.cells)
	t := &tree{
		model:          m,
		goal:           task.Goal,
		limit:          newLimit(task.Goal),
		budget:         task.Evaluations,
		closedBound:    math.Inf(1),
		intervals:      make([]interval, units),
		spans:          make([]span, units),
		balance:        newRelaxedBalance(m.fleet),
		blend:          make([]float64, units),
		incumbentValue: math.Inf(1),
		draft:          m.fleet.NewDraft(m.fleet.Low),
	}

	for i, cells := range m.cells {
		t.spans[i] = newSpan(cells, wholeRange(cells))
	}

	t.identical = t.breakSymmetry()
	t.scaling = t.measureScaling()
	t.tryStarts(task.Starts)

	return t
}

// search explores the nodes, best bound first.
func (t *tree) search(ctx context.Context) (solvers.Result, error) {
	t.addNode(t.root(), math.Inf(-1))

	for t.hasPromisingNode() && !t.outOfBudget() {
		err := ctx.Err()
		if err != nil {
			return solvers.Result{}, err
		}

		t.explore(t.open.takeLeast())
	}

	return t.result(), nil
}

// root starts from a typical λ, and linearises the loss at the incumbent if there is one.
func (t *tree) root() node {
	root := node{
		parent:             none,
		multipliers:        multipliers{lambda: 1},
		linearisationPoint: slices.Clone(t.balance.point),
	}

	if t.hasLossMatrix() {
		root.lambdaSign = 1
	}

	if t.incumbent != nil {
		copy(root.linearisationPoint, t.incumbent)
	}

	return root
}

func (t *tree) addNode(n node, bound float64) {
	t.open.add(openNode{bound: bound, id: int32(len(t.nodes))})
	t.nodes = append(t.nodes, n)
}

func (t *tree) hasPromisingNode() bool {
	return len(t.open) > 0 && t.open[0].bound < t.cutoff()
}

func (t *tree) outOfBudget() bool {
	return t.evaluations >= t.budget
}

// absoluteGap returns how far below the incumbent's value a bound may stay and still prove it.
func (t *tree) absoluteGap() float64 {
	if t.incumbent == nil {
		return t.tolerance * t.typicalValue
	}

	return t.tolerance*math.Abs(t.incumbentValue) + noiseAllowance*t.noise
}

// cutoff returns the bound at which a node holds nothing worth finding. With no
// incumbent, that is a value which no dispatch can exceed.
func (t *tree) cutoff() float64 {
	aboveEveryDispatch := 2*t.value(t.magnitude.figures) + t.typicalValue

	return min(t.incumbentValue-t.absoluteGap(), aboveEveryDispatch)
}

func (t *tree) result() solvers.Result {
	bound := t.globalBound()
	stop := t.stopReason(bound)

	output := t.incumbent
	if output == nil {
		output = t.repairedBlend() // it breaks the limit, if there is one
		t.history.Add(t.evaluations, t.value(t.figuresOf(output)))
	}

	result := solvers.Result{
		Plan:        dispatch.Plan{Output: [][]float64{output}},
		Evaluations: t.evaluations,
		Stop:        stop,
		History:     t.history.Until(t.evaluations),
	}
	if !math.IsInf(bound, 0) && !math.IsNaN(bound) {
		result.Bound = &bound
	}

	return result
}

// globalBound returns the least bound of any node, closed or open. One of them holds the
// incumbent, so a bound above that is false, and gives way to minus infinity.
func (t *tree) globalBound() float64 {
	bound := t.closedBound
	if len(t.open) > 0 {
		bound = min(bound, t.open[0].bound)
	}

	if t.incumbent == nil {
		return bound
	}

	best := t.figuresOf(t.incumbent)
	err := t.goal.VetBound(bound, best.cost, best.emission)
	if err != nil {
		return math.Inf(-1)
	}

	return min(bound, t.incumbentValue)
}

func (t *tree) stopReason(bound float64) solvers.Stop {
	switch {
	case t.hasPromisingNode():
		return solvers.StopBudget
	case bound < t.incumbentValue-provenShare*math.Abs(t.incumbentValue)-t.absoluteGap():
		return solvers.StopConverged
	}

	return solvers.StopProven
}

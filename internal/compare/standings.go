package compare

import (
	"cmp"
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/tradeoff"
	"github.com/wattfront/wattfront/pareto"
)

// Standings state runs, as scenarios, against one baseline. At a target they rank them too.
// Emission is in tonnes, unless the baseline's unit cannot be converted.
type Standings struct {
	// From is the run whose baseline this is, in tonnes. It is nil while there is none.
	From         *run.Run           `json:"-"`
	BaselineRun  int64              `json:"baseline_run,omitempty"`
	Baseline     *pareto.Objectives `json:"baseline,omitempty"`
	CostUnit     string             `json:"cost_unit,omitempty"`
	EmissionUnit string             `json:"emission_unit,omitempty"`

	Target run.Target `json:"target,omitzero"`
	// Level is the emission that the target allows. If a target has none, Fault says why.
	Level *float64 `json:"target_emission,omitempty"`
	Fault string   `json:"target_fault,omitempty"`

	// Scenarios are in the order of their ranks, or with no target in that of the runs.
	Scenarios []*Scenario `json:"scenarios"`
}

// State is how a scenario stands.
type State string

// The states.
const (
	// Stated means that the scenario has a plan: at the target, or with none its cheapest or its own answer.
	Stated State = "stated"
	// Solving means that the run, or its plan at the target, has not ended.
	Solving State = "solving"
	// OutOfReach means that no plan meets the target, and NotFound that none was found or ruled out.
	OutOfReach State = "out_of_reach"
	NotFound   State = "not_found"
	// Apart means that the run has no figures that can be set against the baseline's.
	Apart State = "apart"
)

// Scenario is one run, and the plan of it that is compared.
type Scenario struct {
	// Run is in tonnes.
	Run   *run.Run `json:"-"`
	ID    int64    `json:"run"`
	Name  string   `json:"name,omitempty"`
	State State    `json:"state"`
	// Reason says why a scenario is apart.
	Reason string `json:"reason,omitempty"`
	// LeastEmission is the least that was found, in one that does not meet the target.
	LeastEmission *float64 `json:"least_emission,omitempty"`
	// Rank counts from 1 by cost at the target. Equal costs share one.
	Rank int   `json:"rank,omitempty"`
	Plan *Plan `json:"plan,omitempty"`

	// Awaited is the ID of the run that is being solved for this scenario.
	Awaited int64 `json:"-"`
}

// Plan is a scenario's plan, against the baseline.
type Plan struct {
	Answer tradeoff.Answer `json:"-"`
	// Run and Point say where the plan is held. That may be an answer to the scenario's run.
	Run   int64 `json:"run"`
	Point int   `json:"point"`
	pareto.Objectives
	CostUnit     string   `json:"cost_unit"`
	EmissionUnit string   `json:"emission_unit,omitempty"`
	Gap          *float64 `json:"gap,omitempty"`
	tradeoff.Difference
	// AverageCost and MarginalCost are those of a tonne.
	AverageCost  *float64 `json:"average_cost,omitempty"`
	MarginalCost *float64 `json:"marginal_cost,omitempty"`
}

// Answerer returns the answer to a run under an emission cap in the run's own unit. It need not have ended.
type Answerer func(r *run.Run, most float64) (*run.Run, error)

// Stand states runs against the baseline of one run, which need not be among them. With nil, none is known yet.
func Stand(runs []*run.Run, from *run.Run, target run.Target, answer Answerer) (*Standings, error) {
	s := &Standings{Target: target, Scenarios: []*Scenario{}}
	s.setBaseline(from)

	for _, r := range runs {
		scenario := &Scenario{Run: r.InTonnes(), ID: r.ID, Name: r.Name}
		s.Scenarios = append(s.Scenarios, scenario)

		if err := s.place(scenario, answer); err != nil {
			return nil, err
		}
	}

	if s.Level != nil {
		s.rank()
	}

	return s, nil
}

// BaselineAmong returns the first run that has a baseline.
// It is nil while an earlier run is being solved, so that no other stands in for that.
func BaselineAmong(runs []*run.Run) *run.Run {
	k := slices.IndexFunc(runs, func(r *run.Run) bool { return r.Baseline != nil || !r.Status.Ended() })
	if k < 0 || !runs[k].Status.Ended() {
		return nil
	}

	return runs[k]
}

func (s *Standings) setBaseline(from *run.Run) {
	if from == nil {
		return
	}

	s.From = from.InTonnes()
	s.BaselineRun = from.ID
	s.Baseline = &s.From.Baseline.Objectives
	s.CostUnit, s.EmissionUnit = run.Units(s.From.Case)

	if s.Target.IsZero() {
		return
	}

	level, err := s.Target.Level(s.From)
	if err != nil {
		s.Fault = dispatch.Reason(err)
		return
	}

	s.Level = &level
}

// place finds a scenario's plan, or why it has none.
func (s *Standings) place(scenario *Scenario, answer Answerer) error {
	r := scenario.Run

	if !r.Status.Ended() {
		scenario.await(r.ID)
		return nil
	}

	scenario.Reason = s.Obstacle(r)

	switch {
	case scenario.Reason != "":
		scenario.State = Apart
	case s.Level == nil:
		s.state(scenario, tradeoff.At(r, 0))
	default:
		return s.placeAtTarget(scenario, answer)
	}

	return nil
}

// Obstacle says why a run's figures cannot be set against the baseline, or nothing if they can.
func (s *Standings) Obstacle(r *run.Run) string {
	switch {
	case r.Error != nil:
		return "it failed: " + r.Error.Reason
	case len(r.Points) == 0:
		return "it was cancelled before it found a plan"
	case s.From == nil:
		return "there is no baseline yet"
	}

	_, obstacle := conversion(run.CaseInTonnes(r.Case), s.From.Case)

	return obstacle
}

func (s *Standings) placeAtTarget(scenario *Scenario, answer Answerer) error {
	r := scenario.Run

	if point, ok := r.PointUnder(*s.Level); ok {
		s.state(scenario, tradeoff.At(r, point))
		return nil
	}

	if reach, ok := r.Reach(); ok && run.RulesOut(reach, *s.Level) {
		scenario.fallShort(reach.Found, true)
		return nil
	}

	_, factor := run.LabelInTonnes(r.AsSolved().Case.EmissionUnit)
	most := *s.Level / factor

	solved, err := answer(r.AsSolved(), most)

	switch {
	case err != nil:
		return err
	case solved.Status == run.Done:
		s.state(scenario, tradeoff.Under(r, solved))
	case !solved.Status.Ended():
		scenario.await(solved.ID)
	case solved.Error != nil && solved.Error.Reach != nil:
		scenario.fallShort(solved.Error.Reach.Found*factor, run.RulesOut(*solved.Error.Reach, most))
	default:
		scenario.State = Apart
		scenario.Reason = "its plan at the target was not solved: " + dispatch.Reason(solved.Err())
	}

	return nil
}

func (s *Scenario) await(id int64) {
	s.State = Solving
	s.Awaited = id
}

func (s *Scenario) fallShort(least float64, isProven bool) {
	s.LeastEmission = &least

	s.State = NotFound
	if isProven {
		s.State = OutOfReach
	}
}

func (s *Standings) state(scenario *Scenario, a tradeoff.Answer) {
	scenario.State = Stated
	scenario.Plan = planAgainst(*s.Baseline, a)
}

// PlanOf states a plan against the baseline of its own run.
func PlanOf(a tradeoff.Answer) (*Plan, error) {
	if len(a.Holder.Points) == 0 || a.Baseline() == nil {
		return nil, dispatch.Invalid("", "run %d has no baseline; it is %s", a.Run.ID, a.Run.Status)
	}

	return planAgainst(a.Baseline().Objectives, a), nil
}

func planAgainst(baseline pareto.Objectives, a tradeoff.Answer) *Plan {
	p := a.Plan()
	plan := &Plan{
		Answer:     a,
		Run:        a.Holder.ID,
		Point:      a.Point,
		Objectives: p.Objectives,
		Gap:        p.Gap,
		Difference: tradeoff.Against(baseline, p.Objectives),
	}

	plan.CostUnit, plan.EmissionUnit = run.Units(a.Run.Case)

	if average, ok := plan.Average(); ok {
		plan.AverageCost = &average
	}

	if marginal, ok := a.Marginal(); ok {
		plan.MarginalCost = &marginal.Price
	}

	return plan
}

// rank sorts the scenarios that meet the target by cost, and puts the rest after them.
// No rank is given while one is being solved, since it might come first.
func (s *Standings) rank() {
	costOf := func(scenario *Scenario) float64 {
		if scenario.Plan == nil {
			return math.Inf(1)
		}

		return scenario.Plan.Cost
	}

	isTie := func(a, b *Scenario) bool {
		return math.Abs(costOf(a)-costOf(b)) <= pareto.ProvenGap*math.Abs(costOf(a))
	}

	slices.SortStableFunc(s.Scenarios, func(a, b *Scenario) int {
		if a.Plan != nil && isTie(a, b) {
			return 0
		}

		return cmp.Compare(costOf(a), costOf(b))
	})

	if s.Awaited() != nil {
		return
	}

	for k, scenario := range s.Stated() {
		scenario.Rank = k + 1

		if k > 0 && isTie(s.Scenarios[k-1], scenario) {
			scenario.Rank = s.Scenarios[k-1].Rank
		}
	}
}

// Stated lists the scenarios that have a plan.
func (s *Standings) Stated() []*Scenario { return s.In(Stated) }

// In lists the scenarios in a state.
func (s *Standings) In(state State) []*Scenario {
	return slices.DeleteFunc(slices.Clone(s.Scenarios), func(scenario *Scenario) bool { return scenario.State != state })
}

// Awaited lists the IDs of the runs that are still being solved.
func (s *Standings) Awaited() (ids []int64) {
	for _, scenario := range s.In(Solving) {
		ids = append(ids, scenario.Awaited)
	}

	return ids
}

// Runs lists the scenarios' runs, oldest first.
func (s *Standings) Runs() (runs []*run.Run) {
	for _, scenario := range s.Scenarios {
		runs = append(runs, scenario.Run)
	}

	slices.SortFunc(runs, func(a, b *run.Run) int { return cmp.Compare(a.ID, b.ID) })

	return runs
}

// Rivals lists the scenarios whose gaps leave room for them to be cheaper than the first in rank.
func (s *Standings) Rivals() (rivals []*Scenario) {
	stated := s.Stated()

	for _, scenario := range stated {
		p := scenario.Plan
		mayBeCheaper := p.Gap == nil || run.LowerBound(p.Cost, *p.Gap) < stated[0].Plan.Cost

		if scenario.Rank > 1 && mayBeCheaper {
			rivals = append(rivals, scenario)
		}
	}

	return rivals
}

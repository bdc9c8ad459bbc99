package bsa

import (
	"cmp"
	"context"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/internal/day"
	"github.com/wattfront/wattfront/solvers/internal/search"
)

// daySearch is BSA on a day in which all units run. Each hour's output of each
// unit is a gene, and the repair goes through the hours within the ramps.
type daySearch struct {
	day      *day.Day
	settings solvers.Settings
}

func (d daySearch) Budget() int {
	if d.settings.AsPublished {
		return 40_000
	}

	return 6000
}

func (d daySearch) Solve(ctx context.Context, task solvers.Task) (solvers.Result, error) {
	e := dayEvolution{Search: d.day.Begin(ctx, task), params: d.settings.Params, on: d.day.Available()}
	price := e.OfferStarts()

	if !d.settings.AsPublished {
		e.forPolish = task.Evaluations / 4
	}

	e.initialise()
	for e.canGoOn() {
		e.selectHistory()
		e.breed()
	}

	if !e.Found() {
		e.rescue()
	}

	var unpolished *solvers.Unpolished
	if e.Found() && !d.settings.AsPublished {
		unpolished = e.BeginPolish()
		e.Exchange(e.forPolish, price)
	}

	result, err := e.Result()
	result.BeforePolish = unpolished

	return result, err
}

// schedule is an individual.
type schedule struct {
	output [][]float64
	// missed is the MW by which it misses the balance, and excess how far it is over the goal's limit.
	missed, excess, value float64
}

// beats ranks feasibility first, then the goal's limit, and then its value.
func (a *schedule) beats(b *schedule) bool {
	return cmp.Or(cmp.Compare(a.missed, b.missed), cmp.Compare(a.excess, b.excess), cmp.Compare(a.value, b.value)) < 0
}

type dayEvolution struct {
	*day.Search
	params solvers.Params
	on     [][]bool
	// forPolish is the evaluations that are held back.
	forPolish int

	members    []schedule
	historical [][][]float64
	trial      schedule
}

func (e *dayEvolution) canGoOn() bool { return e.Left() > e.forPolish }

// initialise is equations 12 and 13. The task's starts take the first places.
func (e *dayEvolution) initialise() {
	size := min(int(e.params.Get(population)), e.Evaluations/2)

	for k := 0; k < size && !e.Cancelled(); k++ {
		member := schedule{output: e.random()}
		e.historical = append(e.historical, e.random())

		if k < len(e.Starts) {
			member.output = day.Copy(e.Starts[k].Output)
		}

		e.evaluate(&member)
		e.members = append(e.members, member)
	}

	e.trial = schedule{output: e.random()}
}

func (e *dayEvolution) random() [][]float64 {
	output := day.Grid[float64](e.Day)
	for _, row := range output {
		for i, u := range e.Fleet {
			row[i] = e.Random.Between(u.Pmin, u.Pmax)
		}
	}

	return output
}

// selectHistory is selection I, equations 14 and 15.
func (e *dayEvolution) selectHistory() {
	if e.Random.Below(2) == 0 {
		for k := range e.members {
			e.historical[k] = day.Copy(e.members[k].output)
		}
	}

	search.Shuffle(e.Random, e.historical)
}

// breed gives each member a trial, and keeps the better of the two: selection II.
func (e *dayEvolution) breed() {
	step := e.params.Get(amplitude) * e.Random.Normal()
	many := e.Random.Below(2) == 0

	for k := 0; k < len(e.members) && e.canGoOn(); k++ {
		share := 0.0
		if many {
			share = e.params.Get(mixrate) * e.Random.Float()
		}

		e.mutate(e.members[k].output, e.historical[k], step, share)
		e.evaluate(&e.trial)

		if e.trial.beats(&e.members[k]) {
			e.trial, e.members[k] = e.members[k], e.trial
		}
	}
}

// mutate makes the trial a member with one gene changed, and each of the others with a probability.
func (e *dayEvolution) mutate(own, old [][]float64, step, share float64) {
	hour := e.Random.Below(e.Hours)
	unit := e.Random.Below(len(e.Fleet))

	for t, row := range e.trial.output {
		copy(row, own[t])

		for i := range row {
			if t == hour && i == unit || share > 0 && e.Random.Float() < share {
				mutant := row[i] + step*(old[t][i]-row[i])
				row[i] = controlBoundary(mutant, e.Fleet[i].Pmin, e.Fleet[i].Pmax, e.Random.Uint64())
			}
		}
	}
}

// evaluate repairs a schedule and ranks it.
func (e *dayEvolution) evaluate(s *schedule) {
	plan := dispatch.Plan{Output: s.output, On: e.on}
	s.missed = e.Repair(plan)

	var figures dispatch.Figures
	for _, row := range s.output {
		for i, mw := range row {
			cost, emission := e.Fleet[i].At(mw)
			figures.Cost += cost
			figures.Emission += emission
		}
	}

	s.excess = e.Goal.Excess(figures.Cost, figures.Emission)
	s.value = e.Goal.Value(figures.Cost, figures.Emission)
	e.Spend(1)

	if s.missed == 0 && e.Beats(figures) {
		e.Offer(plan)
	}
}

// rescue balances each hour alone and then mends the ramps, on a day so tight that no trial was feasible.
func (e *dayEvolution) rescue() {
	plan := dispatch.Plan{On: e.on}

	for t := range e.Hours {
		fleet, err := dispatch.NewFleet(e.Hour(t, e.on[t]))
		if err != nil || e.Cancelled() {
			return
		}

		draft := fleet.NewDraft(fleet.Low)
		draft.Repair(e.Seed)
		plan.Output = append(plan.Output, draft.Output)
	}

	e.MendRamps(plan, e.Goal)
	e.Offer(plan)
}

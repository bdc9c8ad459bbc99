package bsa

import (
	"context"
	"slices"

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

// schedule is an individual. Feasibility ranks first, then the goal's limit, then its value.
type schedule struct {
	output [][]float64
	rank   [3]float64
}

type dayEvolution struct {
	*day.Search
	on [][]bool
}

func (d daySearch) Solve(ctx context.Context, task solvers.Task) (solvers.Result, error) {
	e := dayEvolution{d.day.Begin(ctx, task), d.day.Available()}
	price, polish := e.OfferStarts(), task.Evaluations/4
	if d.settings.AsPublished {
		polish = 0
	}
	members := make([]schedule, min(int(d.settings.Params.Get(population)), task.Evaluations/2))
	historical := make([][][]float64, len(members))
	for k := range members {
		if members[k].output, historical[k] = e.random(), e.random(); k < len(task.Starts) {
			members[k].output = day.Copy(task.Starts[k].Output)
		}
		e.evaluate(&members[k])
	}
	trial := schedule{output: e.random()}
	for e.Left() > polish {
		if e.Random.Below(2) == 0 {
			for k := range members {
				historical[k] = day.Copy(members[k].output)
			}
		}
		search.Shuffle(e.Random, historical)
		step, many := d.settings.Params.Get(amplitude)*e.Random.Normal(), e.Random.Below(2) == 0
		for k := 0; k < len(members) && e.Left() > polish; k++ {
			share := 0.0
			if many {
				share = d.settings.Params.Get(mixrate) * e.Random.Float()
			}
			e.mutate(trial.output, members[k].output, historical[k], step, share)
			if e.evaluate(&trial); slices.Compare(trial.rank[:], members[k].rank[:]) < 0 {
				trial, members[k] = members[k], trial
			}
		}
	}
	if !e.Found() {
		e.rescue()
	}

	var unpolished *solvers.Unpolished
	if e.Found() && !d.settings.AsPublished {
		unpolished = e.BeginPolish()
		e.Exchange(polish, price)
	}

	result, err := e.Result()
	result.BeforePolish = unpolished

	return result, err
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

// mutate changes one gene, and each of the others with a probability.
func (e *dayEvolution) mutate(trial, own, old [][]float64, step, share float64) {
	hour, unit := e.Random.Below(e.Hours), e.Random.Below(len(e.Fleet))
	for t, row := range trial {
		copy(row, own[t])
		for i := range row {
			if t == hour && i == unit || share > 0 && e.Random.Float() < share {
				row[i] = controlBoundary(row[i]+step*(old[t][i]-row[i]), e.Fleet[i].Pmin, e.Fleet[i].Pmax, e.Random.Uint64())
			}
		}
	}
}

func (e *dayEvolution) evaluate(s *schedule) {
	plan := dispatch.Plan{Output: s.output, On: e.on}
	missed := e.Follow(plan)
	var f dispatch.Figures
	for _, row := range s.output {
		for i, p := range row {
			cost, emission := e.Fleet[i].At(p)
			f.Cost, f.Emission = f.Cost+cost, f.Emission+emission
		}
	}
	s.rank = [3]float64{missed, e.Goal.Excess(f.Cost, f.Emission), e.Goal.Value(f.Cost, f.Emission)}
	if e.Spend(1); missed == 0 && e.Beats(f) {
		e.Offer(plan)
	}
}

// rescue balances each hour alone and then mends the ramps, on a day so tight that no trial was feasible.
func (e *dayEvolution) rescue() {
	plan := dispatch.Plan{On: e.on}
	for t := range e.Hours {
		fleet, err := dispatch.NewFleet(e.Hour(t, e.on[t]))
		if err != nil {
			return
		}
		draft := fleet.NewDraft(fleet.Low)
		draft.Repair(e.Seed)
		plan.Output = append(plan.Output, draft.Output)
	}
	e.Mend(plan, e.Goal)
	e.Offer(plan)
}

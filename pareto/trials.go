package pareto

import (
	"context"

	"github.com/wattfront/wattfront/solvers"
)

// The trials are the solves that a run keeps a record of: each weight's, or that of its question.
// The k-th trial's job is the k-th of trialJobs, and its point the k-th of the pool.

// addTrials solves jobs and keeps them as trials.
func (s *sweeper) addTrials(ctx context.Context, stage string, jobs []job) error {
	trials, err := s.wave(ctx, stage, jobs)
	if err != nil {
		return err
	}

	s.trials = append(s.trials, trials...)
	s.trialJobs = append(s.trialJobs, jobs...)

	return nil
}

// tighten solves each trial that is still a draft in full, and the ends thoroughly.
func (s *sweeper) tighten(ctx context.Context) error {
	var drafts []int
	var jobs []job

	for k := range s.trialJobs {
		j := &s.trialJobs[k]
		if j.effort != draft {
			continue
		}

		j.effort = usual
		if j.goal == leastCost || j.goal == leastEmission {
			j.effort = thorough
		}

		drafts = append(drafts, k)
		jobs = append(jobs, *j)
	}

	if jobs == nil {
		return nil
	}

	trials, err := s.solve(ctx, "Tightening the front", jobs)

	// Each solve began at the best plan so far, so none is worse than its draft.
	// Those that ended count even if others did not.
	for n, k := range drafts {
		if trials[n].ended() {
			s.supersede(k, trials[n])
			s.trials[k].Stop = trials[n].Stop
		}
	}

	return err
}

// supersede makes a second solve's point that of the k-th trial, and adds its work to the record.
func (s *sweeper) supersede(k int, second Trial) {
	first := &s.trials[k]
	j := s.trialJobs[k]

	// The second solve began at the first one's result, so it says nothing of the method before the polish.
	second.BeforePolish = first.BeforePolish

	first.Point = second.Point
	first.Evaluations += second.Evaluations
	first.History = append(first.History, solvers.Step{
		Evaluations: first.Evaluations,
		Best:        j.goal.Value(second.Cost, second.Emission) - j.offset,
	})

	s.pool[k] = second.Point
}

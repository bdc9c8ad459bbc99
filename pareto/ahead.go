package pareto

import (
	"context"
	"reflect"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/wattfront/wattfront/solvers"
)

// The balance is found one solve at a time, so the other workers get ahead with the proofs. An answer of theirs
// is used only for the very task that it was given. So how far they get changes nothing but the time.

// earlyProof is a task for the prover, and its answer if there was time for it.
type earlyProof struct {
	task   solvers.Task
	answer *answer
}

// proveDuring does some work on one worker, while the others prove the points that are known already.
func (s *sweeper) proveDuring(ctx context.Context, work func(context.Context) error) error {
	if s.workers() == 1 || s.solverIsProver() {
		return work(ctx)
	}

	prover, err := s.prepareProver()
	if err != nil {
		return err
	}

	if prover != nil {
		for _, task := range s.proofTasks(prover, nonDominated(s.pool)) {
			s.earlyProofs = append(s.earlyProofs, earlyProof{task: task})
		}
	}

	var group errgroup.Group
	var hasEnded atomic.Bool

	group.SetLimit(s.workers())
	group.Go(func() (err error) {
		defer hasEnded.Store(true)
		defer recoverInto(&err)

		return work(ctx)
	})

	for k := range s.earlyProofs {
		early := &s.earlyProofs[k]

		group.Go(func() error {
			if hasEnded.Load() {
				return nil
			}

			return s.timed(ctx, proofSolve, func() (err error) {
				early.answer, err = s.ask(ctx, s.Prover, prover, early.task)
				return err
			})
		})
	}

	return group.Wait()
}

// earlyAnswer returns the answer that the prover has already given to a task, or nil.
func (s *sweeper) earlyAnswer(task solvers.Task) *answer {
	for _, early := range s.earlyProofs {
		if reflect.DeepEqual(early.task, task) {
			return early.answer
		}
	}

	return nil
}

package run

import (
	"math"
	"time"

	"github.com/wattfront/wattfront/dispatch"
)

// Session is a named workspace that gathers runs.
type Session struct {
	ID      int64     `json:"id"`
	Name    string    `json:"name"`
	Notes   string    `json:"notes"`
	Created time.Time `json:"created_at"`
	// RunCount leaves deleted runs out.
	RunCount int `json:"run_count"`
	// BaselineRun is the run whose baseline is the session's. With 0, or one that has left, it is the first.
	BaselineRun int64  `json:"baseline_run,omitempty"`
	Target      Target `json:"target,omitzero"`
}

// Tidy trims the session's text and checks it, and its target.
func (s *Session) Tidy() error {
	labels := Labels{Name: s.Name, Notes: s.Notes}
	if err := labels.Tidy(); err != nil {
		return err
	}

	s.Name = labels.Name
	s.Notes = labels.Notes

	if s.Name == "" {
		return dispatch.Invalid("name", "a session needs a name")
	}

	return s.Target.Check()
}

// Target is the one emission at which scenarios are ranked. The zero Target is none.
type Target struct {
	// Cut is a percentage of the baseline's emission.
	Cut *float64 `json:"cut,omitempty"`
	// MaxTonnes is for an hour, or for the whole of a day plan.
	MaxTonnes *float64 `json:"max_tonnes,omitempty"`
}

// IsZero reports whether there is no target.
func (t Target) IsZero() bool { return t == Target{} }

// Check returns an input error unless the target is none, or one sound figure.
func (t Target) Check() error {
	switch {
	case t.Cut != nil && t.MaxTonnes != nil:
		return dispatch.Invalid("max_tonnes", "a target is a cut or a cap in tonnes; give one of them")
	case t.Cut != nil:
		return CheckCut(*t.Cut)
	case t.MaxTonnes != nil && !(math.Abs(*t.MaxTonnes) < largestFigure/1e9):
		return dispatch.Invalid("max_tonnes", "%g is too large; give a figure below 1e21", *t.MaxTonnes)
	}

	return nil
}

// Level returns the emission that a target allows, in the unit of the run whose baseline it is set against.
func (t Target) Level(r *Run) (float64, error) {
	size := TonnesIn(r.Case)

	switch {
	case !r.Case.HasEmission():
		return 0, dispatch.Invalid("cut", "the baseline's case has no emission data")
	case t.Cut != nil && r.Baseline.Emission <= 0:
		return 0, dispatch.Invalid("cut", "the baseline emits 0 or less, so there is nothing to take a percentage of")
	case t.Cut != nil:
		return cutLevel(r.Baseline.Emission, *t.Cut), nil
	case size == 0:
		return 0, dispatch.Invalid("max_tonnes", "%s; give the target as a cut", whyNotTonnes(r.Case))
	}

	return *t.MaxTonnes / size, nil
}

package report

import (
	"fmt"

	"gonum.org/v1/gonum/floats/scalar"

	"github.com/wattfront/wattfront/internal/compare"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/tradeoff"
	"github.com/wattfront/wattfront/pareto"
)

// InSession follows [HeadlineIn], with the plan against the other baseline: the session's, or the run's own.
func InSession(a tradeoff.Answer, session *compare.Standings) string {
	if !leadsWithSession(a, session) {
		return againstSession(a, session)
	}

	s := StandingsOf(session)

	return sentences(
		"That is against the session's baseline, "+s.Names.quoted(s.From.ID)+".",
		s.otherLoad("It", a.Run),
		s.meetsTarget("It", a),
		"Against this scenario's own baseline: "+Headline(a),
	)
}

// againstSession states a plan against its session's baseline and target.
// It is empty if that would say nothing more, if the two cannot be compared, or if there is no session.
func againstSession(a tradeoff.Answer, session *compare.Standings) string {
	if !isComparable(a, session) {
		return ""
	}

	s := StandingsOf(session)

	if sharesBaseline(a, session) {
		return s.meetsTarget("This plan", a)
	}

	against := fmt.Sprintf("Against the session's baseline, %s, this plan %s", s.Names.quoted(s.From.ID), s.against(a))

	return sentences(against, s.otherLoad("It", a.Run), s.meetsTarget("It", a))
}

// HeadlineIn is [Headline], except for a scenario's plan at its session's target. That has the figures that rank it.
func HeadlineIn(a tradeoff.Answer, session *compare.Standings) string {
	if !leadsWithSession(a, session) {
		return Headline(a)
	}

	return "At the session's target, this plan " + StandingsOf(session).against(a)
}

func leadsWithSession(a tradeoff.Answer, session *compare.Standings) bool {
	return isAtTarget(a, session) && !sharesBaseline(a, session)
}

func isComparable(a tradeoff.Answer, session *compare.Standings) bool {
	return session != nil && session.From != nil && session.Obstacle(a.Run) == ""
}

func sharesBaseline(a tradeoff.Answer, session *compare.Standings) bool {
	own := a.Baseline()

	return own != nil && tradeoff.Against(*session.Baseline, own.Objectives).IsNone()
}

// isAtTarget reports whether a plan was solved for its session's target.
func isAtTarget(a tradeoff.Answer, session *compare.Standings) bool {
	const sameCap = 1e-9

	if !isComparable(a, session) || session.Level == nil {
		return false
	}

	most := a.Holder.Options.MaxEmission

	return most != nil && scalar.EqualWithinRel(*most, *session.Level, sameCap)
}

// LeavingWarning is for a run that is to be deleted. It is empty unless that is its session's baseline.
func LeavingWarning(r *run.Run, session *compare.Standings) string {
	if session == nil || session.BaselineRun != r.ID {
		return ""
	}

	return "This run is its session's baseline. Without it, the session's figures and any target in percent " +
		"are measured from the first run that is left."
}

func (s Standings) meetsTarget(subject string, a tradeoff.Answer) string {
	if s.Level == nil {
		return ""
	}

	verb := "meets"
	if tradeoff.Against(pareto.Objectives{Emission: *s.Level}, a.Plan().Objectives).Saved < 0 {
		verb = "misses"
	}

	return fmt.Sprintf("%s %s the session's target of %s %s.", subject, verb, present.Readable(*s.Level), s.EmissionUnit)
}

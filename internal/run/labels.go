package run

import (
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/pareto"
)

// Labels are what people write on a run. They have no effect on its points.
type Labels struct {
	Name  string `json:"name,omitempty"`
	Notes string `json:"notes,omitempty"`
	// Session is the name of a planning session, which is created if it is new.
	Session string `json:"session,omitempty"`
}

// Tidy trims the labels and checks their lengths.
func (l *Labels) Tidy() error {
	for _, label := range []struct {
		field string
		text  *string
		most  int
	}{{"name", &l.Name, 200}, {"session", &l.Session, 200}, {"notes", &l.Notes, 20_000}} {
		*label.text = strings.TrimSpace(strings.ToValidUTF8(strings.ReplaceAll(*label.text, "\r\n", "\n"), "\ufffd"))
		if n := utf8.RuneCountInString(*label.text); n > label.most {
			return dispatch.Invalid(label.field, "this is %d characters long; the limit is %d", n, label.most)
		}
	}
	return nil
}

// Decision is the point of a run that was chosen, and why.
type Decision struct {
	Point  int       `json:"point"`
	Reason string    `json:"reason"`
	Made   time.Time `json:"made_at"`
}

// Choice asks for a decision: on a point by its number, on the plan for a cut or for the session's target,
// or else by a rule.
type Choice struct {
	Point    *int        `json:"point"`
	Cut      *float64    `json:"cut,omitempty"`
	AtTarget bool        `json:"at_target,omitempty"`
	Rule     pareto.Rule `json:"rule"`
	Reason   string      `json:"reason"`
}

// Check returns an input error unless the choice names its plan in one way, and has a reason, which it trims.
func (c *Choice) Check() error {
	reason := Labels{Notes: c.Reason}
	if err := reason.Tidy(); err != nil {
		return dispatch.Invalid("reason", "%s", dispatch.Reason(err))
	}

	c.Reason = reason.Notes

	switch {
	case c.Reason == "":
		return dispatch.Invalid("reason", "say why this plan is chosen")
	case !slices.Contains([]pareto.Rule{"", pareto.Balanced, pareto.Fuzzy, pareto.TOPSIS, pareto.Knee}, c.Rule):
		return dispatch.Invalid("rule", "%q is not a rule; choose balanced, fuzzy, topsis or knee", c.Rule)
	}

	return c.CheckPlan()
}

// CheckPlan returns an input error if the choice names its plan in more than one way.
func (c *Choice) CheckPlan() error {
	ways := []bool{c.Point != nil, c.Cut != nil, c.AtTarget, c.Rule != ""}
	ways = slices.DeleteFunc(ways, func(isGiven bool) bool { return !isGiven })

	if len(ways) > 1 {
		return dispatch.Invalid("rule", "give a point or a rule, a cut or the target, but only one of them")
	}

	return nil
}

// Decide validates a choice of one of the run's own points.
func (r *Run) Decide(c Choice) (*Decision, error) {
	if len(r.Points) == 0 {
		return nil, dispatch.Invalid("point", "run %d has no points to choose from", r.ID)
	}

	if err := c.Check(); err != nil {
		return nil, err
	}

	if c.Point == nil {
		c.Point = new(c.Rule.Pick(r.Places()))
	}

	return &Decision{Point: *c.Point, Reason: c.Reason, Made: now()}, r.CheckPoint(*c.Point)
}

// CheckPoint returns an input error unless the run has a point of that number.
func (r *Run) CheckPoint(k int) error {
	if k < 0 || k >= len(r.Points) {
		return dispatch.Invalid("point", "there is no point %d: the run has %d, numbered from 0", k, len(r.Points))
	}
	return nil
}

// Decided returns the run that holds this one's decision: itself, or an answer to it. With no decision it is nil.
func (r *Run) Decided() *Run {
	if r.Decision != nil {
		return r
	}

	return r.DecidedAnswer
}

// Chosen returns the point that was decided on, or else the compromise.
func (r *Run) Chosen() int {
	if r.Decision != nil {
		return r.Decision.Point
	}
	return r.Compromise
}

func now() time.Time { return time.Now().UTC().Truncate(time.Second) }

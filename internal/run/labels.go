package run

import (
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

// Session is a named workspace that gathers runs.
type Session struct {
	ID      int64     `json:"id"`
	Name    string    `json:"name"`
	Notes   string    `json:"notes"`
	Created time.Time `json:"created_at"`
	// RunCount leaves deleted runs out.
	RunCount int `json:"run_count"`
}

// Tidy trims the session's text and checks it.
func (s *Session) Tidy() error {
	labels := Labels{Name: s.Name, Notes: s.Notes}
	err := labels.Tidy()
	if s.Name, s.Notes = labels.Name, labels.Notes; err == nil && s.Name == "" {
		return dispatch.Invalid("name", "a session needs a name")
	}
	return err
}

// Decision is the point of a run that was chosen, and why.
type Decision struct {
	Point  int       `json:"point"`
	Reason string    `json:"reason"`
	Made   time.Time `json:"made_at"`
}

// Choice asks for a decision: on a point by its number, or else by a rule.
type Choice struct {
	Point  *int        `json:"point"`
	Rule   pareto.Rule `json:"rule"`
	Reason string      `json:"reason"`
}

// Decide validates a choice on the run.
func (r *Run) Decide(c Choice) (*Decision, error) {
	reason := Labels{Notes: c.Reason}
	err := reason.Tidy()
	switch {
	case len(r.Points) == 0:
		return nil, dispatch.Invalid("point", "run %d has no points to choose from", r.ID)
	case err != nil:
		return nil, dispatch.Invalid("reason", "%s", dispatch.Reason(err))
	case reason.Notes == "":
		return nil, dispatch.Invalid("reason", "say why this plan is chosen")
	case c.Point != nil && c.Rule != "":
		return nil, dispatch.Invalid("rule", "give a point or a rule, not both")
	case c.Point != nil:
		err = r.CheckPoint(*c.Point)
	case c.Rule == "" || c.Rule == pareto.Balanced || c.Rule == pareto.Fuzzy || c.Rule == pareto.TOPSIS || c.Rule == pareto.Knee:
		c.Point = new(c.Rule.Pick(r.Places()))
	default:
		return nil, dispatch.Invalid("rule", "%q is not a rule; choose balanced, fuzzy, topsis or knee", c.Rule)
	}
	return &Decision{*c.Point, reason.Notes, now()}, err
}

// CheckPoint returns an input error unless the run has a point of that number.
func (r *Run) CheckPoint(k int) error {
	if k < 0 || k >= len(r.Points) {
		return dispatch.Invalid("point", "there is no point %d: the run has %d, numbered from 0", k, len(r.Points))
	}
	return nil
}

// Chosen returns the point that was decided on, or else the compromise.
func (r *Run) Chosen() int {
	if r.Decision != nil {
		return r.Decision.Point
	}
	return r.Compromise
}

func now() time.Time { return time.Now().UTC().Truncate(time.Second) }

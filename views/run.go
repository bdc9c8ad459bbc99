package views

import (
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/internal/evidence"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/report"
	"github.com/wattfront/wattfront/internal/run"
)

// RunView is a run and the point of it that is selected.
type RunView struct {
	*run.Run
	Selected int
	// Bus is the one that is drawn beside the digest of a large network, if any.
	Bus string
	// Deciding is the form that records a decision.
	Deciding *Form
}

func (v RunView) path(suffix string) string { return report.RunPath(v.ID) + suffix }

// facts is the line under a run's title.
func (v RunView) facts() string {
	line := fmt.Sprintf("Run %d · %s · seed %d", v.ID, v.Options.Method(), v.Seed)
	if v.Name != "" {
		line += " · " + report.Inputs(v.Run)
	}
	if len(v.Points) > 0 {
		line += fmt.Sprintf(" · %s in %s s", present.Plural(len(v.Points), "point"), present.Digits(v.Seconds, 2))
	}
	return line
}

// front is the front's figure with a ring for the page's script to move.
func (v RunView) front() present.Figure {
	f := report.FrontFigure(v.Run)
	if len(v.Proven) > 1 {
		f.Series = slices.Insert(f.Series, 1, report.ProvenSeries(v.Run)...)
	}
	p := v.Points[v.Selected]
	f.Series = append(f.Series, present.Series{
		ID: "selected", Shape: present.Ring, Tone: present.Ink, Size: 25, Marks: []present.Mark{{X: p.Cost, Y: p.Emission}},
	})
	return f
}

// marginsPath returns the address of the selected point's margins.
func (v RunView) marginsPath() string { return v.path(fmt.Sprintf("/margins?point=%d", v.Selected)) }

func (v RunView) pointTitle() string {
	if len(v.Points) == 1 {
		return "The plan"
	}
	if roles := report.Roles(v.Run, v.Selected); len(roles) > 0 {
		return fmt.Sprintf("Point %d: %s", v.Selected, strings.Join(roles, ", "))
	}
	return fmt.Sprintf("Point %d", v.Selected)
}

func (v RunView) stage() (text string, done, total int) {
	if v.Progress == nil || v.Progress.Total == 0 {
		if v.Status == run.Queued {
			return "Waiting in the queue", 0, 1
		}
		return "Starting", 0, 1
	}

	p := v.Progress
	if p.Total == 1 { // there is nothing to count
		return p.Stage, p.Done, p.Total
	}

	return report.Stage(*p, fmt.Sprintf("%d of %d", p.Done, p.Total)), p.Done, p.Total
}

func (v RunView) proven() evidence.Evidence { return evidence.Of(v.Run) }

// pathWith returns the address of the form with the run's inputs and another solver.
func (v RunView) pathWith(solver string) string {
	return fmt.Sprintf("/?from=%d&solver=%s", v.ID, url.QueryEscape(solver))
}

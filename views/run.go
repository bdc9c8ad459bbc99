package views

import (
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/internal/compare"
	"github.com/wattfront/wattfront/internal/evidence"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/report"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/tradeoff"
)

// RunView is a run, in tonnes, and the plan of it that is selected.
type RunView struct {
	*run.Run
	// Selected has no plan if the run has no points.
	Selected tradeoff.Answer
	// Unsolved is the plan that was asked for, if it is not solved. The nearest point is selected meanwhile.
	Unsolved *run.Run
	// Standings hold the baseline and the target of the run's session, if it is in one.
	Standings *compare.Standings
	// Bus is the one that is drawn beside the digest of a large network, if any.
	Bus string
	// Cutting is the form that selects a cut, and Deciding the one that records a decision.
	Cutting, Deciding *Form
}

func (v RunView) path(suffix string) string { return report.RunPath(v.ID) + suffix }

// selectedPath is [RunView.path] for the selected plan.
func (v RunView) selectedPath(suffix string) string {
	return v.path(suffix) + "?" + report.AnswerQuery(v.Selected)
}

// facts is the line under a run's title.
func (v RunView) facts() string {
	var facts []string

	if v.Name != "" {
		facts = append(facts, report.Inputs(v.Run))
	}

	if len(v.Points) > 0 {
		facts = append(facts, present.Plural(len(v.Points), "point")+" in "+present.Digits(v.Seconds, 2)+" s")
	}

	facts = append(facts, "solver: "+v.Options.Method(), fmt.Sprint("seed ", v.Seed), fmt.Sprint("run ", v.ID))

	return strings.Join(facts, " · ")
}

func (v RunView) isFront() bool { return len(v.Points) > 1 }

// figure is the front, with a ring for the page's script to move, or else the one plan beside its baseline.
func (v RunView) figure() (present.Figure, bool) {
	f, ok := report.AnswerFigure(v.Selected)
	if !v.isFront() {
		return f, ok
	}

	if len(v.Proven) > 1 {
		f.Series = slices.Insert(f.Series, 1, report.ProvenSeries(v.Run)...)
	}

	ring := report.SelectionSeries(v.Selected)
	ring.Name = ""
	f.Series = append(f.Series, ring)

	return f, true
}

// exactPlace gives the script the cost and the emission of a plan that lies between the slider's points.
func (v RunView) exactPlace() string {
	p := v.Selected.Plan()

	return present.Exact(p.Cost) + " " + present.Exact(p.Emission)
}

// canCut reports whether there is a baseline to take a percentage of.
func (v RunView) canCut() bool {
	return v.Baseline != nil && v.Baseline.Emission > 0 && v.Case.HasEmission()
}

// cutText is the cut as it was typed, or else the selected plan's.
func (v RunView) cutText() string {
	if typed := v.Cutting.Get("cut"); typed != "" {
		return typed
	}

	return report.CutPercent(v.Selected)
}

// targetPath returns the address of the plan at the session's target. It is empty if there is no target.
func (v RunView) targetPath() string {
	if s := v.Standings; s == nil || s.Level == nil || s.Obstacle(v.Run) != "" {
		return ""
	}

	return v.path("?at_target=true")
}

func (v RunView) panelTitle() string {
	if report.IsTradeOff(v.Selected) {
		return "Against " + report.BaselineName(v.Selected)
	}

	return "The plan"
}

// awaitedCap writes the emission that the unsolved plan must keep within.
func (v RunView) awaitedCap() string {
	_, unit := run.Units(v.Case)

	return present.Readable(*v.Unsolved.InTonnes().Options.MaxEmission) + " " + unit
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

// proven is what is proven of the run, and selectionProven of the run that holds the selected plan.
func (v RunView) proven() evidence.Evidence { return evidence.Of(v.Run) }

func (v RunView) selectionProven() evidence.Evidence { return evidence.Of(v.Selected.Holder) }

// pathWith returns the address of the form with the run's inputs and another solver.
func (v RunView) pathWith(solver string) string {
	return fmt.Sprintf("/?from=%d&solver=%s", v.ID, url.QueryEscape(solver))
}

package report

import (
	"fmt"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/evidence"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/tradeoff"
	"github.com/wattfront/wattfront/pareto"
)

// plane returns an empty figure of emission against cost.
func plane(c *dispatch.Case, summary string) present.Figure {
	cost, emission := headings(c)

	return present.Figure{
		Title:   "Cost-emission front",
		Summary: summary,
		X:       present.Axis{Label: cost},
		Y:       present.Axis{Label: emission},
	}
}

func marksAt(c *dispatch.Case, places []pareto.Objectives) []present.Mark {
	costUnit, emissionUnit := run.Units(c)
	marks := make([]present.Mark, len(places))

	for k, p := range places {
		tip := fmt.Sprintf("%s %s\n%s %s", present.Readable(p.Cost), costUnit, present.Readable(p.Emission), emissionUnit)
		marks[k] = present.Mark{X: p.Cost, Y: p.Emission, Tip: tip}
	}

	return marks
}

func baselineSeries(c *dispatch.Case, baseline pareto.Objectives, label string) present.Series {
	marks := marksAt(c, []pareto.Objectives{baseline})

	return present.Series{Label: label, Shape: present.Square, Tone: present.Ink, Size: 11, Marks: marks}
}

// LiveFigure draws the points that a run has found so far.
func LiveFigure(r *run.Run) present.Figure {
	f := plane(r.Case, "The points found so far")

	var marks []present.Mark
	if r.Progress != nil {
		marks = marksAt(r.Case, r.Progress.Front)
	}

	f.Series = []present.Series{
		{Kind: present.Line, Tone: present.Faint, Size: 2, Marks: marks},
		{Name: "Found so far", Tone: present.Accent, Size: 8, Marks: marks},
	}

	return f
}

// AnswerFigure draws a plan on its run's front, or with no front beside its baseline.
// It reports false if there is only the one place to draw.
func AnswerFigure(a tradeoff.Answer) (present.Figure, bool) {
	if len(a.Run.Points) > 1 {
		return frontFigure(a.Run), true
	}

	if !IsTradeOff(a) {
		return present.Figure{}, false
	}

	c := a.Run.Case
	ends := marksAt(c, []pareto.Objectives{a.Baseline().Objectives, a.Plan().Objectives})

	f := plane(c, "Emission against cost for the baseline and the plan. "+Headline(a))
	f.Title = "The plan and its baseline"
	f.Series = []present.Series{
		{Kind: present.Line, Tone: present.Faint, Size: 2, Dashed: true, Marks: ends},
		baselineSeries(c, a.Baseline().Objectives, "Baseline"),
		{
			Label: planLabel(a),
			Side:  present.Left,
			Shape: present.Diamond,
			Tone:  present.Palette(1),
			Size:  18,
			Marks: ends[1:],
		},
	}

	return f, true
}

// SelectionSeries rings a plan on a front. The page's script moves it.
func SelectionSeries(a tradeoff.Answer) present.Series {
	marks := marksAt(a.Run.Case, []pareto.Objectives{a.Plan().Objectives})

	return present.Series{
		ID:    "selected",
		Name:  "This plan",
		Shape: present.Ring,
		Tone:  present.Ink,
		Size:  25,
		Marks: marks,
	}
}

// frontFigure draws a run's front, with its ends, its compromise and its decision marked.
func frontFigure(r *run.Run) present.Figure {
	f := plane(r.Case, fmt.Sprintf("Emission against cost for %s. %s", present.Plural(len(r.Points), "plan"), Finding(r)))
	marks := marksAt(r.Case, r.Places())

	swept := present.Series{Name: "From a weight w", Tone: present.Accent, Size: 8}
	filled := present.Series{Name: "Between weights", Shape: present.Ring, Tone: present.Accent, Size: 7}

	if len(r.Sweep) == 0 {
		swept.Name = "Plans"
	}

	for k, p := range r.Points {
		marks[k].Tip = strings.TrimSpace(marks[k].Tip + "\n" + evidence.Of(r).Point(k) + "\n" + originText(&p))

		if p.Origin == pareto.FromFilling {
			filled.Marks = append(filled.Marks, marks[k])
		} else {
			swept.Marks = append(swept.Marks, marks[k])
		}
	}

	f.Series = []present.Series{{ID: "front", Kind: present.Line, Tone: present.Faint, Size: 2, Marks: marks}, swept}
	if len(filled.Marks) > 0 {
		f.Series = append(f.Series, filled)
	}

	last := len(marks) - 1
	f.Series = append(f.Series,
		baselineSeries(r.Case, r.Points[0].Objectives, evidence.Cheapest(r)+": the baseline"),
		present.Series{
			Label: evidence.Cleanest(r),
			Side:  freeSide(r),
			Shape: present.Triangle,
			Tone:  present.Ink,
			Size:  13,
			Marks: marks[last:],
		},
		present.Series{
			Label: "Compromise",
			Shape: present.Diamond,
			Tone:  present.Palette(1),
			Size:  18,
			Marks: marks[r.Compromise : r.Compromise+1],
		},
	)

	if r.Decided() != nil {
		decided := marksAt(r.Case, []pareto.Objectives{tradeoff.Usual(r).Plan().Objectives})
		f.Series = append(f.Series,
			present.Series{Name: "Decision", Shape: present.Square, Tone: present.Palette(4), Size: 10, Marks: decided})
	}

	return f
}

// freeSide returns the side of a front's cleanest point that the front leaves free: above a flat end, or else left.
func freeSide(r *run.Run) present.Side {
	const labelWidth, labelFoot = 12, 2 // in percent of the front's extent

	for _, p := range r.Points {
		if p.FCPI > 100-labelWidth && p.ECPI > labelFoot {
			return present.Left
		}
	}

	return present.Above
}

// ProvenSeries draws the optima that were found while proving a heuristic's points.
func ProvenSeries(r *run.Run) []present.Series {
	marks := marksAt(r.Case, r.Proven)
	return []present.Series{
		{Name: ProvenName, Kind: present.Line, Tone: present.Palette(3), Size: 3, Marks: marks},
		{Name: ProvenName, Tone: present.Palette(3), Size: 4, Marks: marks},
	}
}

// ProvenName is the proven front's name in a legend.
const ProvenName = "Proven front"

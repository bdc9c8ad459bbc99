package report

import (
	"fmt"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/evidence"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/pareto"
)

// plane returns an empty figure of emission against cost.
func plane(c *dispatch.Case, summary string) present.Figure {
	cost, emission := headings(c)
	return present.Figure{Title: "Cost-emission front", Summary: summary, X: present.Axis{Label: cost}, Y: present.Axis{Label: emission}}
}

func marksAt(c *dispatch.Case, places []pareto.Objectives) []present.Mark {
	costUnit, emissionUnit := run.Units(c)
	return marksIn(costUnit, emissionUnit, places)
}

func marksIn(costUnit, emissionUnit string, places []pareto.Objectives) []present.Mark {
	marks := make([]present.Mark, len(places))
	for k, p := range places {
		marks[k] = present.Mark{X: p.Cost, Y: p.Emission, Tip: fmt.Sprintf("%s %s\n%s %s", present.Readable(p.Cost), costUnit, present.Readable(p.Emission), emissionUnit)}
	}
	return marks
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

// FrontFigure draws a run's front, with its ends and compromise marked.
func FrontFigure(r *run.Run) present.Figure {
	f := plane(r.Case, fmt.Sprintf("Emission against cost for %s. %s", present.Plural(len(r.Points), "plan"), Finding(r)))
	marks := marksAt(r.Case, r.Places())
	swept := present.Series{Name: "From a weight", Tone: present.Accent, Size: 8}
	if len(r.Sweep) == 0 {
		swept.Name = "Plans"
	}
	filled := present.Series{Name: "From filling", Shape: present.Ring, Tone: present.Accent, Size: 7}
	proven := evidence.Of(r)
	for k, p := range r.Points {
		marks[k].Tip = strings.TrimSpace(marks[k].Tip + "\n" + proven.Point(k) + "\n" + OriginText(&p))
		if p.Origin == pareto.FromFilling {
			filled.Marks = append(filled.Marks, marks[k])
		} else {
			swept.Marks = append(swept.Marks, marks[k])
		}
	}
	f.Series = []present.Series{
		{ID: "front", Kind: present.Line, Tone: present.Faint, Size: 2, Marks: marks},
		swept,
	}
	if len(filled.Marks) > 0 {
		f.Series = append(f.Series, filled)
	}
	if others := alternatives(r); others != nil {
		picked := present.Series{Name: "Other rules' picks", Shape: present.Triangle, Tone: present.Palette(2), Size: 12}
		for _, pick := range others {
			mark := marks[pick.Point]
			mark.Tip = strings.Join(Roles(r, pick.Point), ", ") + "\n" + mark.Tip
			picked.Marks = append(picked.Marks, mark)
		}
		f.Series = append(f.Series, picked)
	}
	if last := len(marks) - 1; last > 0 {
		f.Series = append(f.Series,
			present.Series{Label: evidence.Cheapest(r), Shape: present.Square, Tone: present.Ink, Size: 11, Marks: marks[:1]},
			present.Series{Label: evidence.Cleanest(r), LabelAbove: true, Shape: present.Triangle, Tone: present.Ink, Size: 13, Marks: marks[last:]},
			present.Series{Label: "Compromise", Shape: present.Diamond, Tone: present.Palette(1), Size: 18, Marks: marks[r.Compromise : r.Compromise+1]},
		)
	}
	if d := r.Decision; d != nil {
		chosen := present.Series{Name: "Decision", Shape: present.Ring, Tone: present.Palette(4), Size: 19, Marks: marks[d.Point : d.Point+1]}
		if d.Point != r.Compromise && d.Point != 0 && d.Point != len(marks)-1 {
			chosen.Label = "Decision"
		}
		f.Series = append(f.Series, chosen)
	}
	return f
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

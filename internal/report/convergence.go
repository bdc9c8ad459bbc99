package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/pareto"
)

const polishStarts = "Polish starts"

// ConvergenceFigure draws the search at the weight nearest to a point. It
// reports false if the run kept no history.
func ConvergenceFigure(r *run.Run, k int) (present.Figure, bool) {
	trial, ok := nearestTrial(r, &r.Points[k])
	if !ok {
		return present.Figure{}, false
	}

	line := present.Series{Name: "Best so far", Kind: present.Line, Tone: present.Accent, Size: 2}
	for _, step := range trial.History {
		line.Marks = append(line.Marks, present.Mark{X: float64(max(step.Evaluations, 1)), Y: step.Best})
	}

	f := present.Figure{
		Title:   "Convergence",
		Summary: "The best value found against the evaluations spent.",
		X:       present.Axis{Label: "Evaluations", Log: true},
		Y:       present.Axis{Label: objectiveLabel(r, trial.Weight)},
		Series:  []present.Series{line, {Tone: present.Accent, Size: 6, Marks: line.Marks[len(line.Marks)-1:]}},
	}

	if trial.Weight != nil {
		f.Title += " at w = " + present.Digits(*trial.Weight, 3)
	}

	if before := trial.BeforePolish; before != nil {
		f.Summary += fmt.Sprintf(" The polish starts after %s.", present.Plural(before.Evaluations, "evaluation"))
		f.Series = append(f.Series, verticalLine(polishStarts, float64(max(before.Evaluations, 1)), line.Marks))
	}

	return f, true
}

// nearestTrial returns the trial with a history that lies nearest to a point.
func nearestTrial(r *run.Run, p *pareto.Point) (nearest pareto.Trial, ok bool) {
	least := math.Inf(1)

	for _, t := range r.Sweep {
		distance := math.Hypot(t.FCPI-p.FCPI, t.ECPI-p.ECPI)
		if len(t.History) > 0 && distance <= least {
			nearest = t
			least = distance
			ok = true
		}
	}

	return nearest, ok
}

func objectiveLabel(r *run.Run, weight *float64) string {
	cost, emission := headings(r.Case)

	switch {
	case weight != nil && *weight == 1:
		return cost
	case weight != nil && *weight == 0:
		return emission
	}

	return "Objective"
}

// verticalLine returns a dashed line at x, as tall as some marks.
func verticalLine(name string, x float64, marks []present.Mark) present.Series {
	var heights []float64
	for _, m := range marks {
		heights = append(heights, m.Y)
	}

	return present.Series{
		Name:   name,
		Kind:   present.Line,
		Tone:   present.Palette(1),
		Size:   1.5,
		Dashed: true,
		Marks:  []present.Mark{{X: x, Y: slices.Min(heights)}, {X: x, Y: slices.Max(heights)}},
	}
}

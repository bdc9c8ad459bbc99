package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/study"
)

func boxPlot(m study.Measure) present.Figure {
	f := present.Figure{
		Title:   "Spread over the seeds: best, quartiles and worst",
		Summary: "Box plots of " + m.Name + ". The table has the figures.",
		Y:       present.Axis{Label: present.Heading(m.Name, m.Unit)},
	}

	bars := func(tone present.Tone, size float64) present.Series {
		return present.Series{Kind: present.Boxes, Tone: tone, Size: size}
	}

	whiskers := bars(present.Muted, 0.025)
	medians := bars(present.Ink, 0.8)
	var boxes []present.Series

	for k, s := range m.Samples {
		f.X.Categories = append(f.X.Categories, s.Variant)

		tip := fmt.Sprintf("%s\nbest %s\nmedian %s\nworst %s",
			s.Variant, present.Readable(s.Best), present.Readable(s.Quartiles[1]), present.Readable(s.Worst))
		between := func(low, high float64) present.Mark {
			return present.Mark{X: float64(k), Low: study.Rounded(low), Y: study.Rounded(high), Tip: tip}
		}

		whiskers.Marks = append(whiskers.Marks, between(min(s.Best, s.Worst), max(s.Best, s.Worst)))
		medians.Marks = append(medians.Marks, between(s.Quartiles[1], s.Quartiles[1]))

		box := bars(present.Palette(k), 0.8)
		box.Marks = []present.Mark{between(s.Quartiles[0], s.Quartiles[2])}
		boxes = append(boxes, box)
	}

	f.Series = slices.Concat([]present.Series{whiskers}, boxes, []present.Series{medians})

	return f
}

// convergenceBands draws how far above the reference each variant is as it searches.
func convergenceBands(a *study.Analysis, m study.Measure) present.Figure {
	f := present.Figure{
		Title:   "Convergence: the median, within the best and the worst seed",
		Summary: "Distance from the reference against evaluations.",
		X:       present.Axis{Label: "Evaluations", Log: true},
		Y:       present.Axis{Label: "Above the optimum (%)", Log: true},
	}

	if m.Optimum == nil || *m.Optimum == 0 {
		return f
	}

	if !m.Proven {
		f.Y.Label = "Above the reference (%)"
	}

	polish := present.Series{Name: polishStarts, Shape: present.Ring, Tone: present.Ink, Size: 10}
	above := func(v float64) float64 { return max(100*(v-*m.Optimum)/math.Abs(*m.Optimum), 1e-4) } // a hit is the floor

	for k, variant := range a.Variants {
		name := variantLabel(a, variant)
		sample := slices.IndexFunc(m.Samples, func(s study.Sample) bool { return s.Variant == name })
		tone := present.Palette(max(sample, 0))

		band := present.Series{Name: name, Kind: present.Band, Tone: tone}
		line := present.Series{Name: name, Kind: present.Line, Tone: tone, Size: 2, Dashed: k >= present.PaletteSize}

		for _, b := range a.Convergence(k) {
			band.Marks = append(band.Marks, present.Mark{X: b.Evaluations, Low: above(b.Best), Y: above(b.Worst)})
			line.Marks = append(line.Marks, present.Mark{X: b.Evaluations, Y: above(b.Median)})
		}

		if line.Marks == nil {
			continue
		}

		f.Series = append(f.Series, line, band)
		if start, ok := a.PolishStart(k); ok {
			polish.Marks = append(polish.Marks, lastBefore(line.Marks, start))
		}
	}

	if polish.Marks != nil {
		f.Series = append(f.Series, polish)
	}

	return f
}

// lastBefore returns the last of a line's marks that is not beyond x, or else its first.
func lastBefore(marks []present.Mark, x float64) present.Mark {
	last := marks[0]
	for _, m := range marks {
		if m.X <= x {
			last = m
		}
	}

	return last
}

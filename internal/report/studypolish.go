package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/study"
)

// variantLabel names a variant for reading: a solver's name says so if a polish ran.
func variantLabel(a *study.Analysis, variant string) string {
	k := slices.Index(a.Variants, variant)
	if k < 0 || len(a.Runs[k]) == 0 {
		return variant
	}

	if o := a.Runs[k][0].Options; o.Solver == variant && o.Polished() {
		return o.Method()
	}

	return variant
}

// sharedMethod names the method of a study that varies one parameter. It is empty for a study of solvers.
func sharedMethod(a *study.Analysis) string {
	for k, runs := range a.Runs {
		if len(runs) > 0 && runs[0].Solver != a.Variants[k] {
			return runs[0].Options.Method()
		}
	}

	return ""
}

// labelled returns a copy of a measure with its variants named for reading.
func labelled(a *study.Analysis, m study.Measure) study.Measure {
	m.Samples = slices.Clone(m.Samples)
	for k := range m.Samples {
		m.Samples[k].Variant = variantLabel(a, m.Samples[k].Variant)
	}

	m.Pairs = slices.Clone(m.Pairs)
	for k := range m.Pairs {
		pair := &m.Pairs[k]
		pair.A = variantLabel(a, pair.A)
		pair.B = variantLabel(a, pair.B)
		pair.Better = variantLabel(a, pair.Better)
	}

	return m
}

// polishFinding follows a study's finding with what the polish did to it. It is empty if there was none.
func polishFinding(a *study.Analysis) string {
	if !a.Polished() {
		return ""
	}

	if a.Polish == nil {
		return "These results include the polish, and not every run has a value from before it."
	}

	before, after := a.Polish.Before, a.Polish.After
	name := strings.ToLower(after.Name)
	unit := after.Unit

	const hides = "The polish hides the methods' differences: "

	switch {
	case len(before.Samples) == 1:
		only := before.Samples[0]
		return fmt.Sprintf("Before the polish, the mean %s of %s was %s %s.",
			name, only.Variant, present.Readable(only.Mean), unit)
	case a.Polish.Levelled:
		return hides + fmt.Sprintf("their means of %s lie %s %s apart before it, and %s %s after.",
			name, spreadText(before), unit, spreadText(after), unit)
	case a.Polish.Undone != nil:
		winner, loser := a.Polish.Undone.A, a.Polish.Undone.B
		if winner != a.Polish.Undone.Better {
			winner, loser = loser, winner
		}

		return hides + fmt.Sprintf("%s beats %s on %s before it, and not after.", winner, loser, name)
	}

	return "These results include the polish."
}

// spreadText writes the spread of a measure's means as finely as its table writes the means.
func spreadText(m study.Measure) string {
	return present.Fixed(m.Spread(), min(present.Decimals(m.Spread(), 3), meanDecimals(m)))
}

// polishSection shows each variant's result before and after the polish.
func polishSection(a *study.Analysis) present.Section {
	before, after := a.Polish.Before, a.Polish.After

	text := "The polish is one local search, the same for every method, on the last part of each solve's budget. " +
		"To compare the methods alone on the whole budget, run the study as published."
	if a.Reference.HasLimit() {
		text += " Under a cap or a budget a search begins from plans that are already polished, " +
			"so even the values before are not the method's alone."
	}

	s := present.Section{
		Heading: before.Name,
		Text:    []string{text},
		Figures: []present.Figure{boxPlot(before)},
		Tables:  []present.Table{polishTable(before, after)},
	}

	if len(before.Pairs) > 0 {
		s.Tables = append(s.Tables, pairTable(before))
	}

	return s
}

func polishTable(before, after study.Measure) present.Table {
	t := present.Table{
		Title:   present.Heading("Before and after the polish", after.Unit),
		Columns: []string{"Variant", "Mean before", "Mean after", "Best before", "Best after", "Hits before", "Hits after"},
	}

	decimals := meanDecimals(after)
	for k, was := range before.Samples {
		now := after.Samples[k]
		t.Add(present.Text(was.Variant),
			present.Number(was.Mean, decimals), present.Number(now.Mean, decimals),
			present.Number(was.Best, decimals), present.Number(now.Best, decimals),
			hitsCell(was), hitsCell(now))
	}

	return t.Compact()
}

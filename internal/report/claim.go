package report

import (
	"cmp"

	"github.com/wattfront/wattfront/internal/claim"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/pareto"
)

// ClaimDocument is the account of a judged claim.
func ClaimDocument(j *claim.Judgement) present.Document {
	costHeading, emissionHeading := headings(j.Case)
	t := present.Table{Title: "Figures", Note: j.Rounding, Columns: []string{"Plan", costHeading, emissionHeading, "Loss (MW)", "Balance error (MW)"}}
	precise := func(v *float64, digits int) present.Cell {
		if v == nil {
			return present.Cell{}
		}
		return present.Number(*v, min(present.Decimals(*v, digits), 8))
	}
	subject := "As claimed"
	if j.BalanceError != nil {
		subject = "The dispatch, recomputed"
	}
	t.Add(strong(present.Text(subject), precise(j.Cost, 8), precise(j.Emission, 8), precise(j.Loss, 6), precise(j.BalanceError, 3))...)
	add := func(name string, p *pareto.Objectives) {
		if p == nil {
			return
		}
		var emission present.Cell
		if j.Case.HasEmission() {
			emission = precise(&p.Emission, 8)
		}
		t.Add(present.Text(name), precise(&p.Cost, 8), emission, present.Cell{}, present.Cell{})
	}
	if j.Cost != nil && j.Emission != nil {
		add("Cheapest found that emits no more", j.Cheapest)
		add("Cleanest found that costs no more", j.Cleanest)
	} else {
		add("The best plan found", cmp.Or(j.Cheapest, j.Cleanest))
	}
	d := present.Document{Title: "Verdict: " + string(j.Verdict), Finding: j.Summary}
	d.Sections = []present.Section{{Heading: "Figures", Tables: []present.Table{t.Compact()}}}
	if len(j.Faults) > 0 {
		d.Sections[0].Text = j.Mismatches // any other verdict has them in its summary
		broken := present.Section{Heading: "What is broken"}
		for _, fault := range j.Faults {
			broken.Bullets = append(broken.Bullets, present.Sentence(fault))
		}
		d.Sections = append(d.Sections, broken)
	}
	return d
}

package report

import (
	"cmp"
	"fmt"

	"github.com/wattfront/wattfront/internal/claim"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/pareto"
)

// ClaimDocument is the account of a judged claim.
func ClaimDocument(j *claim.Judgement) present.Document {
	if j.Front != nil {
		return claimedFrontDocument(j)
	}

	d := present.Document{Title: "Verdict: " + string(j.Verdict), Finding: sentences(j.Summary, j.Hint)}
	figures := present.Section{Heading: "Figures", Tables: []present.Table{claimFigures(j)}}

	if len(j.Faults) > 0 {
		figures.Text = j.Mismatches // any other verdict has them in its summary
		d.Sections = append(d.Sections, claimFaults(j))
	}

	d.Sections = append(d.Sections, claimChart(j)...)
	d.Sections = append(d.Sections, figures)
	d.Sections = append(d.Sections, betterDispatch(j)...)

	return d
}

// ClaimData is the table behind a judged claim's CSV file.
func ClaimData(j *claim.Judgement) present.Table {
	if j.Front != nil {
		return claimedPointsData(j.Front)
	}

	return claimFigures(j)
}

// ClaimSubject names the case and the demand that a claim was judged on.
func ClaimSubject(j *claim.Judgement) string {
	name := cmp.Or(j.Case.Name, "The case")
	if j.Case.IsDayPlan() {
		return name + " over " + present.Plural(len(j.Case.Demand.Hourly), "hour")
	}

	return fmt.Sprintf("%s at %s MW", name, present.Readable(j.Case.Demand.MW))
}

func claimFaults(j *claim.Judgement) present.Section {
	broken := present.Section{Heading: "What is broken"}
	for _, fault := range j.Faults {
		broken.Bullets = append(broken.Bullets, present.Sentence(fault))
	}

	return broken
}

func claimFigures(j *claim.Judgement) present.Table {
	costHeading, emissionHeading := headings(j.Case)
	t := present.Table{
		Title:   "Figures",
		Note:    j.Rounding,
		Columns: []string{"Plan", costHeading, emissionHeading, "Loss (MW)", "Balance error (MW)"},
	}

	subject := "As claimed"
	if j.BalanceError != nil {
		subject = "The dispatch, recomputed"
	}

	t.Add(strong(present.Text(subject), claimCell(j.Cost, 8), claimCell(j.Emission, 8),
		claimCell(j.Loss, 6), claimCell(j.BalanceError, 3))...)

	add := func(name string, p *pareto.Objectives) {
		if p == nil {
			return
		}

		var emission present.Cell
		if j.Case.HasEmission() {
			emission = claimCell(&p.Emission, 8)
		}

		t.Add(present.Text(name), claimCell(&p.Cost, 8), emission, present.Cell{}, present.Cell{})
	}

	if j.Cost != nil && j.Emission != nil {
		add("Cheapest found that emits no more", j.Cheapest)
		add("Cleanest found that costs no more", j.Cleanest)
	} else {
		add("The best plan found", cmp.Or(j.Cheapest, j.Cleanest))
	}

	return t.Compact()
}

// claimCell shows a figure to so many significant digits, or is empty.
func claimCell(v *float64, digits int) present.Cell {
	if v == nil {
		return present.Cell{}
	}

	return present.Number(*v, min(present.Decimals(*v, digits), 8))
}

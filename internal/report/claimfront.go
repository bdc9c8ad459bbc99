package report

import (
	"fmt"
	"strings"

	"github.com/wattfront/wattfront/internal/claim"
	"github.com/wattfront/wattfront/internal/claim/frontfile"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
)

func claimedFrontDocument(j *claim.Judgement) present.Document {
	var counts []string
	for _, verdict := range claim.PointVerdicts {
		count := len(j.Front.With(verdict))
		if count > 0 {
			counts = append(counts, fmt.Sprintf("%d %s", count, verdict))
		}
	}

	d := present.Document{Title: "Verdict: " + strings.Join(counts, ", "), Finding: sentences(j.Summary, j.Hint)}

	h := j.Front.Hypervolume
	if h != nil {
		d.Finding += " " + claimedVolumeFinding(j)
	}

	d.Sections = append(claimChart(j),
		claimedVolumeSection(j),
		present.Section{Heading: "Each point", Tables: []present.Table{claimedPoints(j)}},
		present.Section{Heading: "What was read", Bullets: j.Front.Read},
	)

	return d
}

func claimedPoints(j *claim.Judgement) present.Table {
	costHeading, emissionHeading := headings(j.Case)
	costUnit, emissionUnit := run.Units(j.Case)

	t := present.Table{
		Title: "Each point",
		Note:  j.Rounding,
		Columns: []string{
			"Point", "Verdict", costHeading, emissionHeading,
			present.Heading("Cheaper by", costUnit), present.Heading("Cleaner by", emissionUnit), "Why",
		},
	}

	if len(j.Front.With(claim.Dominated)) > 0 {
		t.Note += " A dominated point is beaten by a cheaper plan that emits no more, " +
			"or a cleaner one that costs no more."
	}

	if len(j.Front.With(claim.Undecided)) > 0 {
		t.Note += " For an undecided point, no better plan was found and no bound rules one out."
	}

	asPrinted := func(f frontfile.Figure) present.Cell {
		return present.Number(f.Value, min(f.Decimals(), present.Decimals(f.Value, 10)))
	}

	for _, p := range j.Front.Points {
		var why present.Cell
		if p.Verdict == claim.Impossible {
			why = present.Text(present.Capitalised(p.Grounds))
		}

		t.Add(present.Count(p.Number), present.Text(present.Capitalised(string(p.Verdict))),
			asPrinted(p.Printed.Cost), asPrinted(p.Printed.Emission),
			claimCell(p.CheaperBy, 4), claimCell(p.CleanerBy, 4), why)
	}

	return t.Compact()
}

// claimedPointsData has the same columns whatever the verdicts, under their keys in JSON.
func claimedPointsData(f *claim.Front) present.Table {
	t := present.Table{Columns: []string{"point", "cost", "emission", "verdict", "cheaper_by", "cleaner_by", "summary"}}

	for _, p := range f.Points {
		t.Add(present.Count(p.Number), present.Given(p.Cost), present.Given(p.Emission), present.Text(string(p.Verdict)),
			present.Optional(p.CheaperBy), present.Optional(p.CleanerBy), present.Text(p.Summary))
	}

	return t
}

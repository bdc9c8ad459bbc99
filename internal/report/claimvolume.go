package report

import (
	"fmt"
	"strings"

	"github.com/wattfront/wattfront/internal/claim"
	"github.com/wattfront/wattfront/internal/present"
)

const claimedVolumeDecimals = 4

func claimedVolumeFinding(j *claim.Judgement) string {
	h := j.Front.Hypervolume

	opening := "The hypervolume is"
	if h.WithImpossible != nil {
		opening = "Without impossible points, the hypervolume is"
	}

	return fmt.Sprintf("%s %s, against %s for %d plans of the %s.", opening,
		present.Fixed(h.Value, claimedVolumeDecimals), present.Fixed(*j.Reference.Hypervolume, claimedVolumeDecimals),
		len(j.Reference.Points), strings.ToLower(referenceName(j.Reference)))
}

func claimedVolumeSection(j *claim.Judgement) present.Section {
	s := present.Section{Heading: "Hypervolume"}

	switch {
	case j.Reference == nil:
		s.Text = []string{"There is none here, since it is measured on the scale of the case's own front."}
	case j.Reference.Hypervolume == nil:
		s.Text = []string{"There is none, since this case's front is one plan and so gives no scale."}
	case j.Front.Hypervolume == nil:
		s.Text = []string{"There is none: it takes at least two different points that are not impossible."}
	default:
		s.Text = []string{claimedVolumeScale(j)}
		s.Tables = []present.Table{claimedVolumeTable(j)}
		s.Bullets = claimedVolumeCaveats(j)
	}

	return s
}

func claimedVolumeScale(j *claim.Judgement) string {
	return "The area that a front dominates; more is better. Cost and emission are scaled so that the " +
		strings.ToLower(referenceName(j.Reference)) + " runs from 0 to 1, and the area ends at 1.1 in each."
}

func claimedVolumeTable(j *claim.Judgement) present.Table {
	h := j.Front.Hypervolume
	reference := *j.Reference.Hypervolume

	t := present.Table{Title: "Hypervolume", Columns: []string{"Front", "Points", "Hypervolume", "Share (%)"}}
	add := func(name string, points int, volume float64) {
		t.Add(present.Text(name), present.Count(points),
			present.Number(volume, claimedVolumeDecimals), present.Number(100*volume/reference, 2))
	}

	add(referenceName(j.Reference), len(j.Reference.Points), reference)

	if h.WithImpossible == nil {
		add("Claimed", h.Points, h.Value)
	} else {
		add("Claimed, without impossible points", h.Points, h.Value)
		add("Claimed, all points", len(j.Front.Points), *h.WithImpossible)
	}

	return t
}

func claimedVolumeCaveats(j *claim.Judgement) []string {
	const visible = 0.0005

	h := j.Front.Hypervolume

	caveats := []string{fmt.Sprintf("A share is of the first row. Hypervolume grows with the number of points, "+
		"so a front can pass 100%% of these %d plans without beating the optimum anywhere.", len(j.Reference.Points))}

	if h.Value-h.AtWorstRounding >= visible {
		caveats = append(caveats, fmt.Sprintf("The figures are coarsely rounded. "+
			"With each half of its last digit higher, %s would be %s.",
			present.Fixed(h.Value, claimedVolumeDecimals), present.Fixed(h.AtWorstRounding, claimedVolumeDecimals)))
	}

	if len(j.Front.With(claim.Undecided)) > 0 {
		caveats = append(caveats, "Undecided points count, though it is not proven that any plan reaches them.")
	}

	return caveats
}

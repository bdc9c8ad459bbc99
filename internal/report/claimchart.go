package report

import (
	"fmt"
	"math"

	"github.com/wattfront/wattfront/internal/claim"
	"github.com/wattfront/wattfront/internal/claim/frontfile"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/pareto"
)

// claimChart returns the section that draws a claim over the case's front, or says why it cannot. There may be none.
func claimChart(j *claim.Judgement) []present.Section {
	const heading = "Against the case's own front"

	if j.Untraced != "" && j.Front == nil {
		return []present.Section{{Heading: heading, Text: []string{j.Untraced}}}
	}

	if j.Front == nil && (j.Reference == nil || !isDrawable(j.Cost) || !isDrawable(j.Emission)) {
		return nil
	}

	f := plane(j.Case, "Emission against cost. "+j.Summary)
	note := j.Untraced

	if j.Reference != nil {
		f.Series = referenceSeries(j)
		note = referenceNote(j.Reference)
	}

	if j.Front != nil {
		f.Series = append(f.Series, claimedPointSeries(j)...)
	} else {
		f.Series = append(f.Series, singleClaimSeries(j)...)
	}

	return []present.Section{{Heading: heading, Text: []string{note}, Figures: []present.Figure{f}}}
}

func isDrawable(figure *float64) bool { return figure == nil || math.Abs(*figure) < frontfile.Largest }

func referenceName(r *claim.Reference) string {
	if r.Proven {
		return ProvenName
	}

	return "Best front found"
}

func referenceNote(r *claim.Reference) string {
	proof := "not proven optimal"

	switch {
	case r.Proven:
		proof = "proven optimal"
	case r.Gap != nil:
		proof = "proven only to within " + percentAtLeast(*r.Gap)
	}

	if len(r.Points) == 1 {
		return "This case's front is one plan, " + proof + "."
	}

	if r.Gap == nil {
		return fmt.Sprintf("It was traced in %d plans, not all of them proven optimal. %s", len(r.Points), traceCaveat)
	}

	return fmt.Sprintf("It was traced in %d plans, each %s. %s", len(r.Points), proof, traceCaveat)
}

const traceCaveat = "The true front may bend or jump between them; verdicts do not rest on them."

// percentAtLeast rounds a gap up, so that it claims no more than is proven.
func percentAtLeast(gap float64) string {
	step := math.Pow10(present.Decimals(gap, 2))

	return present.Percent(math.Ceil(gap*step) / step)
}

func referenceSeries(j *claim.Judgement) []present.Series {
	name := referenceName(j.Reference)
	marks := marksAt(j.Case, j.Reference.Points)

	size := 4.0
	if len(marks) == 1 {
		size = 9
	}

	return []present.Series{
		{Name: name, Kind: present.Line, Tone: present.Muted, Size: 1.5, Marks: marks},
		{Name: name, Tone: present.Muted, Size: size, Marks: marks},
	}
}

// verdictSeries returns an empty series with a verdict's shape and colour.
func verdictSeries(verdict claim.Verdict) present.Series {
	switch verdict {
	case claim.Optimal:
		return present.Series{Shape: present.Diamond, Tone: present.Accent, Size: 14}
	case claim.Dominated:
		return present.Series{Shape: present.Square, Tone: present.Palette(1), Size: 9}
	case claim.Undecided:
		return present.Series{Shape: present.Ring, Tone: present.Ink, Size: 11}
	default:
		return present.Series{Shape: present.Triangle, Tone: present.Warning, Size: 12}
	}
}

func claimedPointSeries(j *claim.Judgement) (list []present.Series) {
	for _, verdict := range claim.PointVerdicts {
		points := j.Front.With(verdict)
		if len(points) == 0 {
			continue
		}

		s := verdictSeries(verdict)
		s.Name = fmt.Sprintf("%s (%d)", present.Capitalised(string(verdict)), len(points))
		s.Marks = marksAt(j.Case, claim.Places(points))

		for k, p := range points {
			s.Marks[k].Tip = fmt.Sprintf("Point %d: %s\n%s", p.Number, verdict, s.Marks[k].Tip)
		}

		list = append(list, s)
	}

	return list
}

func singleClaimSeries(j *claim.Judgement) (list []present.Series) {
	if j.Better != nil {
		list = append(list, present.Series{
			Name:  "Better dispatch",
			Shape: present.Ring,
			Tone:  present.Accent,
			Size:  20,
			Marks: marksAt(j.Case, []pareto.Objectives{j.Better.Objectives}),
		})
	}

	s := verdictSeries(j.Verdict)
	s.Name = fmt.Sprintf("The claim (%s)", j.Verdict)

	if j.Verdict == claim.Inconsistent {
		s.Name = "The dispatch, recomputed"
	}

	if j.Cost != nil && j.Emission != nil {
		s.Size += 2
		s.Marks = marksAt(j.Case, []pareto.Objectives{{Cost: *j.Cost, Emission: *j.Emission}})

		return append(list, s)
	}

	s.Kind = present.Line
	s.Dashed = true
	s.Size = 2
	s.Marks = claimedLevel(j)

	return append(list, s)
}

// claimedLevel returns the ends of a line across the front, for a claim of just one figure.
func claimedLevel(j *claim.Judgement) []present.Mark {
	ends := []pareto.Objectives{j.Reference.Points[0], j.Reference.Points[len(j.Reference.Points)-1]}

	for k := range ends {
		if j.Cost != nil {
			ends[k].Cost = *j.Cost
		} else {
			ends[k].Emission = *j.Emission
		}
	}

	return marksAt(j.Case, ends)
}

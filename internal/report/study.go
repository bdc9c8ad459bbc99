package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/study"
)

// StudyPath returns the address of a study's page.
func StudyPath(id int64) string { return fmt.Sprintf("/studies/%d", id) }

// StudyList tabulates studies.
func StudyList(list []study.Study) present.Table {
	t := present.Table{Columns: []string{"ID", "Study", "Seeds", "Runs ended", "Started"}}
	for _, s := range list {
		t.Add(
			present.Text(fmt.Sprint(s.ID)),
			present.Link(s.Name, StudyPath(s.ID)),
			present.Count(s.Seeds),
			present.Text(fmt.Sprintf("%d of %d", s.Ended, s.Total)),
			when(s.Created))
	}

	return t
}

// StudyDocument is the report of a study.
func StudyDocument(a *study.Analysis) present.Document {
	d := present.Document{Title: a.Name, Finding: "No run of this study is done."}
	d.Subtitle = fmt.Sprintf("Study %d · %s · %s · %s evaluations for each solve",
		a.ID, Inputs(a.Reference), present.Plural(a.Seeds, "seed"), present.Readable(float64(a.Evaluations)))
	d.Subtitle = strings.Join(texts(d.Subtitle, sharedMethod(a)), " · ")

	if len(a.Measures[0].Samples) == 0 {
		if failure := a.Reference.Error; failure != nil {
			d.Finding = "No run of this study is done: " + failure.Reason
		}

		return d
	}

	d.Finding = strings.TrimSpace(studyFinding(labelled(a, a.Measures[0])) + " " + polishFinding(a))
	for _, m := range a.Measures {
		d.Sections = append(d.Sections, measureSection(a, m))
	}

	if a.Polish != nil {
		d.Sections = append(d.Sections, polishSection(a))
	}

	last := labelled(a, a.Measures[len(a.Measures)-1])
	spread := present.Section{Heading: "How the searches went", Tables: []present.Table{rangeTable(last)}}
	if f := convergenceBands(a, last); len(f.Series) > 0 {
		spread.Figures = []present.Figure{f}
	}

	data := present.Section{Tables: []present.Table{StudyData(a)}, DataOnly: true}
	d.Sections = append(d.Sections, spread, studyMethod(a), data)

	return d
}

func measureSection(a *study.Analysis, m study.Measure) present.Section {
	boxes := boxPlot(m) // its axis has room only for the variants' short names
	if a.Polished() {
		boxes.Title += ", polish included"
	}

	m = labelled(a, m)
	s := present.Section{Heading: m.Name, Figures: []present.Figure{boxes}, Tables: []present.Table{sampleTable(m)}}
	if len(m.Pairs) > 0 {
		s.Tables = append(s.Tables, pairTable(m))
	}

	return s
}

func studyFinding(m study.Measure) string {
	best := slices.MinFunc(m.Samples, func(a, b study.Sample) int {
		if m.Higher {
			a, b = b, a
		}
		return cmp.Compare(a.Mean, b.Mean)
	})
	mean := fmt.Sprintf("mean %s: %s %s.", strings.ToLower(m.Name), present.Readable(best.Mean), m.Unit)
	finding := best.Variant + " has the best " + mean

	var leaders []string
	for _, s := range m.Samples {
		if math.Abs(s.Mean-best.Mean) <= 1e-9*math.Abs(best.Mean) {
			leaders = append(leaders, s.Variant)
		}
	}

	beaten := 0
	for _, pair := range m.Pairs {
		if pair.Better == best.Variant {
			beaten++
		}
	}

	switch others := len(m.Samples) - 1; {
	case others == 0:
		return fmt.Sprintf("The mean %s of %s is %s %s.",
			strings.ToLower(m.Name), best.Variant, present.Readable(best.Mean), m.Unit)
	case len(leaders) > others:
		return "Every variant has the same " + mean
	case len(leaders) > 1:
		last := len(leaders) - 1
		return fmt.Sprintf("%s and %s share the best %s", strings.Join(leaders[:last], ", "), leaders[last], mean)
	case beaten == 0:
		return finding + " The rank-sum test does not set it apart from any other."
	case beaten == others:
		return finding + " By the rank-sum test it beats every other."
	default:
		return fmt.Sprintf("%s By the rank-sum test it beats %d of the %d others.", finding, beaten, others)
	}
}

func sampleTable(m study.Measure) present.Table {
	t := present.Table{
		Title: present.Heading(m.Name, m.Unit),
		Columns: []string{
			"Variant", "Runs", "Best", "Mean", "Worst", "Deviation", "Hits", "Distance (%)", "Time (s)", "Evaluations",
		},
	}

	decimals := meanDecimals(m)
	if m.Proven {
		t.Note = fmt.Sprintf(
			"The proven optimum is %s. A hit is within a millionth of it, and the distance is the mean's from it.",
			present.Fixed(*m.Optimum, decimals))
	} else if m.Optimum != nil && !m.Higher {
		t.Note = fmt.Sprintf(
			"The distance is the mean's from %s, the best that the reference run found. That is not proven optimal.",
			present.Fixed(*m.Optimum, decimals))
	}

	for _, s := range m.Samples {
		var distance present.Cell
		if s.Distance != nil && !m.Higher {
			distance = present.Number(100**s.Distance, 4)
		}

		t.Add(
			present.Text(s.Variant),
			present.Count(len(s.Values)),
			present.Number(s.Best, decimals),
			present.Number(s.Mean, decimals),
			present.Number(s.Worst, decimals),
			present.Number(s.Deviation, decimals),
			hitsCell(s),
			distance,
			present.Number(s.Seconds, 3),
			present.Number(s.Evaluations, 0))
	}

	return t.Compact()
}

func meanDecimals(m study.Measure) int {
	if m.Higher {
		return 2
	}

	return present.Decimals(m.Samples[0].Mean, 8)
}

func hitsCell(s study.Sample) present.Cell {
	if s.Hits == nil {
		return present.Cell{}
	}

	return present.Count(*s.Hits)
}

func pairTable(m study.Measure) present.Table {
	t := present.Table{
		Title:   "Tests on " + strings.ToLower(m.Name),
		Columns: []string{"Pair", "Welch's t", "df", "Welch's p", "U", "Rank-sum p", "Better"},
		Note: "Both tests are two-sided, and each column of p-values has Holm's correction. " +
			"Better is by the rank-sum test at 5%. Welch's test needs some spread. " +
			"Its degrees of freedom are df, and the rank-sum test's statistic is U.",
	}

	fixed := func(v *float64, decimals int) present.Cell {
		if v == nil {
			return present.Text("–")
		}

		return present.Number(*v, decimals)
	}

	chance := func(p *float64) present.Cell {
		if p != nil && *p < 1e-4 {
			return present.Cell{Text: strconv.FormatFloat(*p, 'e', 1, 64), Value: p}
		}

		return fixed(p, 4)
	}

	for _, p := range m.Pairs {
		t.Add(
			present.Text(p.A+" and "+p.B),
			fixed(p.T, 2),
			fixed(p.Freedom, 1),
			chance(p.WelchP),
			fixed(&p.U, 1),
			chance(&p.RankP),
			present.Text(cmp.Or(p.Better, "neither")))
	}

	return t
}

func rangeTable(m study.Measure) present.Table {
	low, high := math.Inf(1), math.Inf(-1)
	for _, s := range m.Samples {
		low = min(low, s.Best)
		high = max(high, s.Worst)
	}

	step := present.RoundStep(max(high-low, 1e-5*math.Abs(high), 1e-12))
	decimals := present.Decimals(step, 1)

	t := present.Table{
		Title:   "Runs by range",
		Columns: []string{present.Heading(m.Name, m.Unit)},
		Note:    "Each figure is how many of a variant's runs ended in that range.",
	}

	for _, s := range m.Samples {
		t.Columns = append(t.Columns, s.Variant)
	}

	for bin := math.Floor(low / step); bin <= math.Floor(high/step); bin++ {
		from := present.Fixed(bin*step, decimals)
		to := present.Fixed((bin+1)*step, decimals)
		row := []present.Cell{present.Text(from + " to " + to)}

		for _, s := range m.Samples {
			count := floats.Count(func(v float64) bool { return math.Floor(v/step) == bin }, s.Values)
			row = append(row, present.Count(count))
		}

		t.Add(row...)
	}

	return t
}

func studyMethod(a *study.Analysis) present.Section {
	s := present.Section{Heading: "Method"}
	done := 0
	asPublished := false

	for k, runs := range a.Runs {
		if len(runs) == 0 {
			continue
		}

		o := runs[0].Options
		label := variantLabel(a, a.Variants[k])
		s.Bullets = append(s.Bullets, fmt.Sprintf("%s, first run: %s", label, flags(o)))

		done += len(runs)
		asPublished = o.AsPublished // it is the same for every variant
	}

	s.Text = []string{
		"Every variant has the same seeds and the same budget; one that converges may spend less. " +
			"Runs share the machine, so times are a guide.",
	}

	if !asPublished {
		s.Text = append(s.Text,
			"A run may make several solves, each with that budget: one more settles ties between plans, for instance.")
	}

	if missing := a.Total - 1 - done; missing > 0 {
		s.Text = append(s.Text,
			fmt.Sprintf("Left out, as failed, cancelled or not yet ended: %s.", present.Plural(missing, "run")))
	}

	return s
}

// StudyData lists each run of a study under plain keys.
func StudyData(a *study.Analysis) present.Table {
	t := present.Table{
		Title:   "Runs",
		Columns: []string{"variant", "run", "seed", "evaluations", "seconds", "points", "gap"},
	}

	measures := a.Measures
	if a.Polish != nil {
		measures = append(slices.Clone(measures), a.Polish.Before)
	}

	for _, m := range measures {
		t.Columns = append(t.Columns, strings.ReplaceAll(strings.ToLower(m.Name), " ", "_"))
	}

	for k, runs := range a.Runs {
		for i, r := range runs {
			row := []present.Cell{
				present.Text(a.Variants[k]),
				present.Count(int(r.ID)),
				present.Count(int(r.Seed)),
				present.Count(int(r.Evaluations)),
				present.Number(r.Seconds, 3),
				present.Count(len(r.Points)),
				present.Optional(r.WorstGap()),
			}

			for _, m := range measures {
				row = append(row, valueCell(m, a.Variants[k], i))
			}

			t.Add(row...)
		}
	}

	return t
}

// valueCell returns the value of a variant's i-th run. It is empty if the measure leaves the variant out.
func valueCell(m study.Measure, variant string, i int) present.Cell {
	k := slices.IndexFunc(m.Samples, func(s study.Sample) bool { return s.Variant == variant })
	if k < 0 {
		return present.Cell{}
	}

	return present.Optional(&m.Samples[k].Values[i])
}

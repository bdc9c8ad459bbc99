package report

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/wattfront/wattfront/internal/compare"
	"github.com/wattfront/wattfront/internal/evidence"
	"github.com/wattfront/wattfront/internal/margins"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/tradeoff"
)

// SessionPath returns the address of a planning session's page.
func SessionPath(id int64) string { return fmt.Sprintf("/sessions/%d", id) }

// SessionList tabulates planning sessions.
func SessionList(list []run.Session) present.Table {
	t := present.Table{Columns: []string{"ID", "Session", "Runs", "Notes", "Created"}}

	for _, s := range list {
		t.Add(present.Text(fmt.Sprint(s.ID)), present.Link(s.Name, SessionPath(s.ID)), present.Count(s.RunCount),
			present.Text(present.Shorten(s.Notes, 90)), when(s.Created))
	}

	return t.Compact()
}

// Decisions lists the plans that were decided on, the latest first.
func (s Standings) Decisions() (decided []tradeoff.Answer) {
	for _, r := range slices.Backward(s.Runs()) {
		if r.Decided() != nil {
			decided = append(decided, tradeoff.Usual(r))
		}
	}

	slices.SortStableFunc(decided, func(a, b tradeoff.Answer) int { return b.Decision().Made.Compare(a.Decision().Made) })

	return decided
}

// DecisionText states a decided plan against the baseline.
func (s Standings) DecisionText(a tradeoff.Answer) string {
	opening := "The decision is " + s.planOf(a)

	switch {
	case s.Obstacle(a.Run) != "":
		return opening + ", at " + figuresText(a.Run.Case, a.Plan().Objectives) + "."
	case tradeoff.Against(*s.Baseline, a.Plan().Objectives).IsNone():
		return sentences(opening+", which costs and emits what the baseline does.", s.meetsTarget("It", a))
	case s.isAtTarget(a):
		return opening + ". Against the baseline it " + s.against(a)
	}

	return sentences(opening+". Against the baseline it "+s.against(a), s.meetsTarget("It", a))
}

// ReasonText gives a decided plan's date and reason.
func ReasonText(a tradeoff.Answer) string {
	d := a.Decision()

	return fmt.Sprintf("Reason, given on %s: %s", d.Made.Format("2 January 2006"), d.Reason)
}

// onFirstPage is how many characters of notes, or of a reason, a report's first page has room for.
const onFirstPage = 360

// SessionDocument is the report of a planning session. It has the margins of the latest decision, if they are given.
func SessionDocument(session run.Session, s Standings, decided *margins.Point) present.Document {
	runs := slices.DeleteFunc(s.Runs(), func(r *run.Run) bool { return len(r.Points) == 0 })

	d := present.Document{
		Title:    session.Name,
		Subtitle: "Planning session · " + present.Plural(len(runs), "run") + " with results",
		Finding:  s.Finding(),
	}

	if s.From == nil {
		d.Sections = []present.Section{{Text: texts(session.Notes), Bullets: s.Notes()}}
	} else {
		d.Sections = slices.Concat(s.firstPage(session), s.overflow(session), s.Detail())
	}

	if decisions := s.Decisions(); decisions != nil {
		d.Sections = append(d.Sections, decidedPlanSections(decisions[0], decided)...)
	}

	if len(runs) > 0 {
		d.Sections = append(d.Sections, sharedAssumptions(runs, s.Names), repeatTable(runs, s.Names), s.data(runs))
	}

	return d
}

// firstPage is what a director reads: the question, the decision, the scenarios, the fronts and the fuel mix.
func (s Standings) firstPage(session run.Session) []present.Section {
	decision := []string{"No decision is recorded yet."}
	if decisions := s.Decisions(); decisions != nil {
		decision = []string{s.DecisionText(decisions[0]), present.Shorten(ReasonText(decisions[0]), onFirstPage)}
	}

	table := s.tableOf(s.Scenarios[:min(len(s.Scenarios), compare.MaxRuns)])
	table.Note = sentences(append(s.Notes(), table.Note)...)

	if count := len(s.Scenarios); count > compare.MaxRuns {
		table.Note = sentences(fmt.Sprintf("These are %d of %d scenarios; all follow.", compare.MaxRuns, count), table.Note)
	}

	return []present.Section{
		{
			Heading: "The question",
			Text:    texts(sentences(s.Question(), s.BaselineText()), present.Shorten(session.Notes, onFirstPage)),
		},
		{Heading: "The decision", Text: decision},
		{Heading: "The scenarios", Tables: []present.Table{table}},
		{Figures: s.Figures(), FillsPage: true},
	}
}

// overflow is what the first page had no room for.
func (s Standings) overflow(session run.Session) (sections []present.Section) {
	isLong := func(text string) bool { return utf8.RuneCountInString(text) > onFirstPage }

	if len(s.Scenarios) > compare.MaxRuns {
		whole := s.Table()
		whole.Title = "Every scenario"
		sections = append(sections, present.Section{Heading: whole.Title, Tables: []present.Table{whole}})
	}

	decisions := s.Decisions()

	if len(decisions) > 1 || len(decisions) == 1 && isLong(ReasonText(decisions[0])) {
		all := present.Section{Heading: "Every decision, the latest first"}
		for _, a := range decisions {
			all.Bullets = append(all.Bullets, sentences(s.DecisionText(a), ReasonText(a)))
		}

		sections = append(sections, all)
	}

	notes := present.Section{Heading: "Notes"}
	if isLong(session.Notes) {
		notes.Text = []string{session.Notes}
	}

	for _, r := range s.Runs() {
		if r.Notes != "" {
			notes.Bullets = append(notes.Bullets, s.Names[r.ID]+": "+r.Notes)
		}
	}

	if notes.Text != nil || notes.Bullets != nil {
		sections = append(sections, notes)
	}

	return sections
}

// decidedPlanSections show the decided plan in short. Its run's own report has the rest.
func decidedPlanSections(a tradeoff.Answer, found *margins.Point) []present.Section {
	plan := PlanOf(a.Holder, a.Point)

	supply := plan.Supply()
	supply.Heading = "The decided plan"
	supply.Text = []string{sentences(planSentence(a), "It is "+evidence.Of(a.Holder).Point(a.Point)+".")}

	if units := plan.unitsThatMatter(); len(units.listed) <= wholeSystem && !plan.isSystem {
		supply.Tables = append(supply.Tables, plan.Dispatch())
	}

	m := MarginsOf(a.Holder, found, "")
	if m.Point == nil {
		return []present.Section{supply}
	}

	if prices, ok := m.Prices(); ok {
		supply.Text = append(supply.Text, prices.Text...)
	}

	limits, ok := m.Limits()
	if !ok {
		return []present.Section{supply}
	}

	limits.Figures = nil

	return []present.Section{supply, limits}
}

// data has each scenario's cuts and whole dispatch, and every point, for a workbook.
func (s Standings) data(runs []*run.Run) present.Section {
	section := present.Section{DataOnly: true}

	add := func(id int64, what string, t present.Table) {
		t.Title = fmt.Sprintf("Run %d %s", id, what)
		t.Note = sentences("It is of "+s.Names.quoted(id)+".", t.Note)
		section.Tables = append(section.Tables, t)
	}

	for _, scenario := range s.Scenarios {
		if len(scenario.Run.Points) > 1 {
			add(scenario.ID, "cuts", CutTable(scenario.Run))
		}

		if p := scenario.Plan; p != nil {
			plan := PlanOf(p.Answer.Holder, p.Point)
			add(scenario.ID, "dispatch", plan.dispatchOf(listAll(len(plan.c.Units))))
		}
	}

	section.Tables = append(section.Tables, FrontsData(runs))

	return section
}

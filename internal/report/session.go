package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/internal/compare"
	"github.com/wattfront/wattfront/internal/evidence"
	"github.com/wattfront/wattfront/internal/margins"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
)

// SessionPath returns the address of a planning session's page.
func SessionPath(id int64) string { return fmt.Sprintf("/sessions/%d", id) }

// SessionList tabulates planning sessions.
func SessionList(list []run.Session) present.Table {
	t := present.Table{Columns: []string{"ID", "Session", "Runs", "Notes", "Created"}}
	for _, s := range list {
		t.Add(present.Text(fmt.Sprint(s.ID)), present.Link(s.Name, SessionPath(s.ID)), present.Count(s.RunCount), present.Text(present.Shorten(s.Notes, 90)), when(s.Created))
	}
	return t.Compact()
}

func withPoints(runs []*run.Run) []*run.Run {
	return slices.DeleteFunc(slices.Clone(runs), func(r *run.Run) bool { return len(r.Points) == 0 })
}

// SessionOverview is what a session's page and its report both open with.
func SessionOverview(b *run.Bundle) present.Document {
	runs := withPoints(b.Runs)
	d := present.Document{Title: b.Session.Name, Subtitle: "Planning session · " + present.Plural(len(runs), "run") + " with results"}
	decisions := present.Section{Heading: "Decisions"}
	var latest *run.Run
	for _, r := range runs {
		if r.Decision == nil {
			continue
		}
		decisions.Bullets = append(decisions.Bullets, fmt.Sprintf("Run %d, %s. %s", r.ID, Title(r), ChoiceText(r)))
		if latest == nil || !r.Decision.Made.Before(latest.Decision.Made) {
			latest = r
		}
	}
	switch {
	case len(runs) == 0:
		d.Finding = "This session has no results yet."
		return d
	case latest == nil:
		last := runs[len(runs)-1]
		d.Finding = fmt.Sprintf("No decision is recorded yet. The latest run is %s. %s", Title(last), Finding(last))
	default:
		d.Finding = fmt.Sprintf("The latest decision is on %s. %s", Title(latest), decisionFinding(latest))
		d.Sections = append(d.Sections, decisions)
	}
	shown := runs[max(0, len(runs)-compare.MaxRuns):]
	if c, err := compare.New(shown, nil); err == nil {
		for _, plane := range c.Planes {
			section := planeSection(c, plane)
			if len(shown) < len(runs) {
				section.Text = append(section.Text, fmt.Sprintf("Only the latest %d runs are shown here.", len(shown)))
			}
			d.Sections = append(d.Sections, section)
		}
	}
	return d
}

func decisionFinding(r *run.Run) string {
	switch {
	case len(r.Points) == 1:
		return Finding(r)
	case r.Chosen() == 0:
		return "It keeps " + evidence.Of(r).CheapestPlan() + "."
	}

	return "The chosen plan " + tradeOff(r, r.Chosen())
}

// SessionDocument is the report of a whole planning session.
func SessionDocument(b *run.Bundle) present.Document {
	d, runs := SessionOverview(b), withPoints(b.Runs)
	if b.Session.Notes != "" {
		d.Sections = slices.Insert(d.Sections, 0, present.Section{Text: []string{b.Session.Notes}})
	}
	if len(runs) == 0 {
		return d
	}
	for _, r := range runs {
		flows, _ := margins.Flows(r, r.Chosen()) // a stored run's point exists, and its network has been solved
		sections := findings(PlanOf(r, r.Chosen()), MarginsOf(r, flows, ""))
		for k := range sections {
			sections[k].Heading = fmt.Sprintf("Run %d: %s", r.ID, cmp.Or(sections[k].Heading, Title(r)))
			for i := range sections[k].Tables {
				sections[k].Tables[i].Title = fmt.Sprintf("Run %d %s", r.ID, strings.ToLower(sections[k].Tables[i].Title))
			}
		}
		sections[0].Text = slices.Insert(sections[0].Text, 0, Finding(r))
		d.Sections = append(d.Sections, sections...)
	}
	d.Sections = append(d.Sections, sharedAssumptions(runs), repeatTable(runs), present.Section{Tables: []present.Table{FrontsData(runs)}, DataOnly: true})
	return d
}

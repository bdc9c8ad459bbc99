package report

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"
	"time"

	"github.com/wattfront/wattfront/internal/evidence"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
)

// CasePath returns the address of a case's page.
func CasePath(name string) string { return "/cases/" + url.PathEscape(name) }

// RunPath returns the address of a run's page.
func RunPath(id int64) string { return fmt.Sprintf("/runs/%d", id) }

// CaseList tabulates cases.
func CaseList(list []run.CaseSummary) present.Table {
	t := present.Table{
		Columns: []string{"Name", "Description", "Units", "Demand (MW)", "Hours", "Emission data", "Stores", "Buses"},
	}

	countIfAny := func(count int) present.Cell {
		if count == 0 {
			return present.Cell{}
		}

		return present.Count(count)
	}

	for _, c := range list {
		t.Add(present.Link(c.Name, CasePath(c.Name)), present.Text(c.Title), present.Count(c.Units),
			present.Number(c.Demand, 1), countIfAny(c.Hours), present.Text(yesNo(c.HasEmission)),
			countIfAny(c.Stores), countIfAny(c.Buses))
	}
	return t.Compact()
}

func yesNo(b bool) string {
	if b {
		return "yes"
	}
	return "no"
}

// RunList tabulates runs for reading. Its column Plan says what each one's cost and emission are of.
func RunList(list []run.Summary) present.Table {
	t := present.Table{Columns: []string{
		"Run", "Plan", "Cost", "Emission", "Largest gap", "Demand", "Solver", "Status", "Session", "Started", "ID",
	}}

	for _, r := range list {
		var plan string
		if r.Cost != nil || r.Question != "" {
			plan = cmp.Or(r.Question, "compromise")
		}

		emissionUnit, factor := run.LabelInTonnes(r.EmissionUnit)
		if r.Emission != nil {
			r.Emission = new(*r.Emission * factor)
		}

		// The figures are not those of the decision.
		status := listedStatus(r)
		if r.Decided {
			status.Text = "has a decision"
		}

		t.Add(listedName(r), present.Text(plan), withUnit(r.Cost, r.CostUnit), withUnit(r.Emission, emissionUnit),
			evidence.ListedCell(r), listedDemand(r), present.Text(r.Method()), status,
			present.Text(r.Session), when(r.Created), present.Text(fmt.Sprint(r.ID)))
	}

	return t.Compact()
}

// RecentRuns is [RunList] for half a page, with none of the columns after Status.
func RecentRuns(list []run.Summary) present.Table {
	t := RunList(list)
	width := slices.Index(t.Columns, "Status") + 1

	t.Columns = t.Columns[:width]
	for k, row := range t.Rows {
		t.Rows[k] = row[:width]
	}

	return t
}

// RunListData is [RunList] for programs: it names each solver as a request does, and keeps each case's own units.
func RunListData(list []run.Summary) present.Table {
	t := present.Table{Columns: []string{
		"ID", "Run", "Demand", "Solver", "Status", "Cost", "Emission", "Gap", "Session", "Started",
	}}

	for _, r := range list {
		t.Add(present.Text(fmt.Sprint(r.ID)), listedName(r), listedDemand(r), present.Text(r.Solver), listedStatus(r),
			withUnit(r.Cost, r.CostUnit), withUnit(r.Emission, r.EmissionUnit), evidence.ListedCell(r),
			present.Text(r.Session), when(r.Created))
	}

	return t.Compact()
}

func listedName(r run.Summary) present.Cell {
	name := cmp.Or(r.Name, r.Case, "Unnamed case")
	if r.Name == "" && r.Changes != "" {
		name += ", " + present.Shorten(r.Changes, 40)
	}

	return present.Link(name, RunPath(r.ID))
}

func listedDemand(r run.Summary) present.Cell {
	return present.Cell{Text: demandText(r.Demand, r.Hours), Value: &r.Demand}
}

func listedStatus(r run.Summary) present.Cell {
	if r.Decided {
		return present.Text("decided")
	}

	return present.Text(string(r.Status))
}

func when(t time.Time) present.Cell { return present.Text(t.Local().Format("2006-01-02 15:04")) }

func withUnit(v *float64, unit string) present.Cell {
	cell := present.Optional(v)
	if v != nil {
		cell.Text += " " + unit
	}
	return cell
}

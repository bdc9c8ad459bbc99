package report

import (
	"cmp"
	"fmt"
	"net/url"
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

// RunList tabulates runs for reading. Cost and emission are the compromise's.
func RunList(list []run.Summary) present.Table { return runTable(list, run.Summary.Method) }

// RunListData is [RunList] for programs: it names each solver as a request does.
func RunListData(list []run.Summary) present.Table {
	return runTable(list, func(r run.Summary) string { return r.Solver })
}

func runTable(list []run.Summary, solver func(run.Summary) string) present.Table {
	t := present.Table{Columns: []string{"ID", "Run", "Demand", "Solver", "Status", "Cost", "Emission", "Gap", "Session", "Started"}}
	for _, r := range list {
		name, status := cmp.Or(r.Name, r.Case, "Unnamed case"), string(r.Status)
		if r.Name == "" && r.Changes != "" {
			name += ", " + present.Shorten(r.Changes, 40)
		}
		if r.Decided {
			status = "decided"
		}
		t.Add(present.Text(fmt.Sprint(r.ID)), present.Link(name, RunPath(r.ID)), present.Cell{Text: DemandText(r.Demand, r.Hours), Value: &r.Demand},
			present.Text(solver(r)), present.Text(status), withUnit(r.Cost, r.CostUnit), withUnit(r.Emission, r.EmissionUnit), evidence.ListedCell(r),
			present.Text(r.Session), when(r.Created))
	}
	return t.Compact()
}

func when(t time.Time) present.Cell { return present.Text(t.Local().Format("2006-01-02 15:04")) }

func withUnit(v *float64, unit string) present.Cell {
	cell := present.Optional(v)
	if v != nil {
		cell.Text += " " + unit
	}
	return cell
}

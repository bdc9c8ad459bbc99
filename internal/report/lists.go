package report

import (
	"fmt"
	"net/url"

	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
)

// CasePath returns the address of a case's page.
func CasePath(name string) string { return "/cases/" + url.PathEscape(name) }

// RunPath returns the address of a run's page.
func RunPath(id int64) string { return fmt.Sprintf("/runs/%d", id) }

// CaseList tabulates cases.
func CaseList(list []run.CaseSummary) present.Table {
	t := present.Table{Columns: []string{"Name", "Description", "Units", "Demand (MW)", "Hours", "Emission data"}}
	for _, c := range list {
		var hours present.Cell
		if c.Hours > 0 {
			hours = present.Count(c.Hours)
		}
		t.Add(present.Link(c.Name, CasePath(c.Name)), present.Text(c.Title), present.Count(c.Units), present.Number(c.Demand, 1), hours, present.Text(yesNo(c.HasEmission)))
	}
	return t.Compact()
}

func yesNo(b bool) string {
	if b {
		return "yes"
	}
	return "no"
}

// RunList tabulates runs. Cost and emission are the compromise's.
func RunList(list []run.Summary) present.Table {
	t := present.Table{Columns: []string{"Run", "Case", "Demand", "Solver", "Status", "Points", "Cost", "Emission", "Started"}}
	for _, r := range list {
		demand := present.Cell{Text: DemandText(r.Demand, r.Hours), Value: &r.Demand}
		t.Add(present.Link(fmt.Sprint(r.ID), RunPath(r.ID)), present.Text(r.Case), demand, present.Text(r.Solver), present.Text(string(r.Status)),
			present.Count(r.Points), withUnit(r.Cost, r.CostUnit), withUnit(r.Emission, r.EmissionUnit), present.Text(r.Created.Local().Format("2006-01-02 15:04")))
	}
	return t
}

func withUnit(v *float64, unit string) present.Cell {
	cell := present.Optional(v)
	if v != nil {
		cell.Text += " " + unit
	}
	return cell
}

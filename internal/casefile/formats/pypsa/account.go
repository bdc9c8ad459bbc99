package pypsa

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/present"
)

// readConstraints lets the front take the place of a cap on CO2, and refuses any other limit on dispatch.
func (n *network) readConstraints() error {
	const onExpansion cells.Vocabulary = "tech_capacity_expansion_limit transmission_volume_expansion_limit " +
		"transmission_expansion_cost_limit"

	for _, c := range n.kinds[constraints].active {
		what := cmp.Or(c.Text("type"), "primary_energy")
		attribute := cmp.Or(c.Text("carrier_attribute"), "co2_emissions")
		tonnes := c.number("constant", 0)

		switch {
		case onExpansion.Has(what):
			n.Assume("Left out: the limit %s, since nothing is built.", c.name)
		case what == "primary_energy" && attribute == "co2_emissions" && c.Text("sense") != ">=":
			n.Assume("The limit %s, of %s t of CO2, is not enforced: the front takes its place.",
				c.name, present.Readable(tonnes)).
				Advise(fmt.Sprintf("For the cheapest plan within it, solve with that cap (--max-emission %s).",
					present.Exact(tonnes)))
		default:
			c.Refuse("type", "%s is a limit of the type %s on %s, and a case can have only a cap on CO2",
				c.name, what, attribute)
		}
	}

	return nil
}

// accountForTheRest says what was assumed of the whole network, and which columns and series nothing has read.
func (n *network) accountForTheRest() error {
	if n.isSolved {
		n.Assume("The folder was solved, so capacities are the optimised ones. Their capital costs are left out.")
	}

	if n.extendable != nil {
		n.Warn("These are extendable, but the folder was not solved and nothing is built, "+
			"so they keep their p_nom or s_nom: %s.", present.Some(n.extendable, 6))
	}

	if n.unsized != nil {
		n.Warn("These have no p_nom or s_nom, so it is 0 and they carry no power: %s.", present.Some(n.unsized, 6))
	}

	if n.folder.Find(n.dir, "shunt_impedances.csv") != nil {
		n.Assume("Left out: the shunt impedances, as they are by PyPSA's optimisation.")
	}

	n.Note("PyPSA names no currency, so costs are shown in $.")
	n.listColumns()

	return n.listSeries()
}

func hasNoPart(attribute string) bool {
	return playsNoPart.Has(attribute) || strings.HasPrefix(attribute, "mu_")
}

func (n *network) listColumns() {
	if idle := n.unusedColumns(hasNoPart); idle != "" {
		n.Note("These columns play no part here: %s.", idle)
	}

	if unknown := n.unusedColumns(func(heading string) bool { return !hasNoPart(heading) }); unknown != "" {
		n.Note("These columns are not known attributes of PyPSA, and are not used: %s.", unknown)
	}
}

// unusedColumns lists, file by file, those that pass a test.
func (n *network) unusedColumns(test func(heading string) bool) string {
	var files []string

	for _, k := range allKinds {
		headings := cells.Those(n.kinds[k].Unused(), test)

		if len(n.kinds[k].active) > 0 && len(headings) > 0 {
			files = append(files, fmt.Sprintf("in %s.csv, %s", k, present.Some(headings, 16)))
		}
	}

	return strings.Join(files, "; ")
}

// listSeries doubts a series that may be an input. The results of solving are listed with the files that are not used.
func (n *network) listSeries() error {
	var unknown []string

	for _, file := range n.folder.Files {
		name, isCSV := strings.CutSuffix(file.Name(), ".csv")
		of, attribute, isSeries := strings.Cut(name, "-")
		all := n.kinds[kind(of)]

		switch {
		case file.WasRead() || file.Dir() != n.dir || !isCSV || !isSeries || all == nil:
		case strings.HasSuffix(attribute, "-pw") || strings.Contains(attribute, "piecewise"):
			return dispatch.Invalid("file", "%s has piecewise curves, which are not read from a PyPSA folder",
				file.Name())
		case len(all.named) == 0:
			n.Warn("There are series of %s, but %s.csv is missing or empty, so the case has none.", of, of)
		case len(all.active) > 0 && !hasNoPart(attribute):
			unknown = append(unknown, file.Name())
		}
	}

	if unknown != nil {
		n.Warn("These series are of no attribute that is known to change by the hour, and are left out: %s.",
			present.Some(unknown, 8))
	}

	return nil
}

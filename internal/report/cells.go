package report

import (
	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/tradeoff"
)

// These are the cells and headings of every table that states plans against a baseline.

func averageHeading(c *dispatch.Case) string { return present.Heading("Average", run.PriceUnit(c)) }

func nextHeading(c *dispatch.Case) string {
	return present.Heading("Next "+perTonne(c), run.PriceUnit(c))
}

func averageNote(c *dispatch.Case) string {
	return "Average is the extra cost of each " + perTonne(c) + " saved."
}

func nextNote(c *dispatch.Case) string {
	return "The next " + perTonne(c) + "'s cost is an estimate: its mean over the next stretch of the front."
}

// signed shows a number with its sign, unless it rounds to nothing.
func signed(v float64, decimals int) present.Cell {
	cell := present.Number(v, decimals)
	if v > 0 && cell.Text != present.Fixed(0, decimals) {
		cell.Text = "+" + cell.Text
	}

	return cell
}

func withShare(cell present.Cell, share float64, hasShare bool) present.Cell {
	if hasShare && share != 0 {
		cell.Text += " (" + present.Percent(share) + ")"
	}

	return cell
}

func extraCell(d tradeoff.Difference, decimals int) present.Cell {
	share, hasShare := d.CostShare()

	return withShare(signed(d.ExtraCost, decimals), share, hasShare)
}

func savedCell(d tradeoff.Difference, decimals int) present.Cell {
	cut, hasCut := d.Cut()

	return withShare(present.Number(d.Saved, decimals), cut, hasCut)
}

func priceCell(price float64, isKnown bool) present.Cell {
	return numberIf(isKnown, price, present.Decimals(price, 3))
}

func averageCell(d tradeoff.Difference) present.Cell { return priceCell(d.Average()) }

func marginalCell(marginal tradeoff.Marginal, isKnown bool) present.Cell {
	cell := priceCell(marginal.Price, isKnown)
	if marginal.AtLeast {
		cell.Text = "≥ " + cell.Text
	}

	return cell
}

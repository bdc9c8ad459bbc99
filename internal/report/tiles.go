package report

import (
	"math"

	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/tradeoff"
)

// Tile is one figure of a plan.
type Tile struct {
	Label, Value, Unit string
	// Note stands under the value.
	Note string
}

// Tiles give a plan's cost and emission, each against the baseline, and the cost of a tonne.
func Tiles(a tradeoff.Answer) []Tile {
	c := a.Run.Case
	p := a.Plan()
	costUnit, emissionUnit := run.Units(c)

	cost := Tile{Label: "Cost", Value: present.Readable(p.Cost), Unit: costUnit}
	if emissionUnit == "" {
		return []Tile{cost}
	}

	emission := Tile{Label: "Emission", Value: present.Readable(p.Emission), Unit: emissionUnit}
	d, differs := differenceOf(a)

	if differs {
		share, hasShare := d.CostShare()
		cut, hasCut := d.Cut()

		cost.Note = moreOrLess(d.ExtraCost, costUnit, share, hasShare)
		emission.Note = moreOrLess(-d.Saved, emissionUnit, cut, hasCut)
	}

	tiles := []Tile{cost, emission}
	average, saves := d.Average()
	marginal, hasMarginal := a.Marginal()

	// On a front both places are always filled, so that nothing jumps as the selection moves.
	isFront := len(a.Run.Points) > 1
	averageTile := Tile{Label: "Average " + perTonne(c) + " saved", Value: "–"}
	nextTile := Tile{Label: "Next " + perTonne(c), Value: "–"}

	if saves {
		averageTile.Value = present.Digits(average, 3)
		averageTile.Unit = run.PriceUnit(c)
	}

	if hasMarginal {
		nextTile.Value = marginalText(marginal)
		nextTile.Unit = run.PriceUnit(c)
		nextTile.Note = stretchText(a, marginal)
	}

	if isFront || saves || hasMarginal {
		tiles = append(tiles, averageTile, nextTile)
	}

	return tiles
}

// stretchText says how far along the front the next tonne's cost is a mean.
func stretchText(a tradeoff.Answer, m tradeoff.Marginal) string {
	if m.AtLeast || a.Baseline() == nil {
		return ""
	}

	if cut, ok := tradeoff.Against(a.Baseline().Objectives, m.Until).Cut(); ok {
		return "mean, up to " + present.Percent(cut) + " cut"
	}

	return ""
}

func marginalText(m tradeoff.Marginal) string {
	if m.AtLeast {
		return "≥ " + present.Digits(m.Price, 3)
	}

	return present.Digits(m.Price, 3)
}

// SweepTiles place a plan on its run's front, if there is one.
func SweepTiles(a tradeoff.Answer) []Tile {
	fcpi, ecpi, ok := a.Indices()
	if !ok {
		return nil
	}

	tiles := []Tile{
		{Label: "FCPI", Value: present.Fixed(fcpi, 1), Unit: "%"},
		{Label: "ECPI", Value: present.Fixed(ecpi, 1), Unit: "%"},
	}

	if weight := weightText(a); weight != "" {
		tiles = append(tiles, Tile{Label: "Weight w", Value: weight})
	}

	return tiles
}

// IndicesHelp spells the sweep's terms out.
const IndicesHelp = "FCPI and ECPI, the fuel and emission cost performance indices, " +
	"run from best (0) to worst (100). " +
	"They are closest at the compromise. The weight w is on cost, and 1 − w on emission."

// weightText gives the w that found a plan, or those whose results lie on either side of it.
func weightText(a tradeoff.Answer) string {
	p := a.Plan()
	if a.IsOwn() && p.Weight != nil {
		return present.Digits(*p.Weight, 3)
	}

	cleaner, cheaper := math.Inf(-1), math.Inf(1)

	for _, trial := range a.Run.Sweep {
		switch {
		case trial.Weight == nil:
		case trial.Emission <= p.Emission:
			cleaner = max(cleaner, *trial.Weight)
		default:
			cheaper = min(cheaper, *trial.Weight)
		}
	}

	if math.IsInf(cleaner, 0) || math.IsInf(cheaper, 0) {
		return ""
	}

	return present.Digits(min(cleaner, cheaper), 3) + "–" + present.Digits(max(cleaner, cheaper), 3)
}

// Tiles give the plan's loss, curtailment and incremental cost, as far as they apply.
func (p *Plan) Tiles() (tiles []Tile) {
	unit := OutputUnit(p.run)

	if p.c.Loss != nil {
		tiles = append(tiles, Tile{Label: "Loss", Value: present.Digits(p.point.Loss, 4), Unit: unit})
	}

	if p.MayCurtail() && p.Curtailed() >= 0.5 {
		tiles = append(tiles, Tile{Label: "Curtailed", Value: present.Fixed(p.Curtailed(), 0), Unit: unit})
	}

	if lambda := p.point.Lambda; lambda != nil {
		tiles = append(tiles, Tile{Label: "System lambda", Value: present.Readable(*lambda), Unit: lambdaUnit(p.c)})
	}

	return tiles
}

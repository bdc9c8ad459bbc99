package report

import (
	"cmp"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/tradeoff"
)

// layer is the units that share a colour in the stacked output.
type layer struct {
	name  string
	tone  present.Tone
	units []int
}

// layers groups the units by fuel. With no fuels each unit has a layer, or in a large system each way of running.
// They are the same for every point of a run, so that colours stay as the selection moves.
func (p *Plan) layers() []layer {
	if hasFuels(p.c) {
		return p.fuelLayers()
	}

	if p.isSystem && len(p.c.Units) > wholeSystem {
		return p.layersByWayOfRunning()
	}

	layers := groupUnits(p.c, func(u *dispatch.Unit) string { return u.Name })
	layers = p.largestFirst(layers, present.PaletteSize+2)

	for k := range layers {
		layers[k].tone = present.Palette(k)
		if k >= present.PaletteSize {
			layers[k].tone = present.Muted + present.Tone(k-present.PaletteSize)
		}
	}

	return layers
}

func (p *Plan) fuelLayers() []layer {
	const mostFuels = 20

	layers := p.largestFirst(groupUnits(p.c, tradeoff.FuelOf), mostFuels)
	for k := range layers {
		layers[k].tone = present.FuelTone(layers[k].name)
	}

	slices.SortStableFunc(layers, func(a, b layer) int { return cmp.Compare(a.tone, b.tone) })

	return layers
}

// hasFuels reports whether fuels tell the units apart.
func hasFuels(c *dispatch.Case) bool {
	return slices.ContainsFunc(c.Units, func(u dispatch.Unit) bool { return u.FuelType != c.Units[0].FuelType })
}

func (p *Plan) layersByWayOfRunning() []layer {
	const mustRun, mayStop, limited = 0, 1, 2

	layers := []layer{
		mustRun: {name: "Units that must run", tone: present.Palette(7)},
		mayStop: {name: "Units that may stop", tone: present.Palette(0)},
		limited: {name: "With hourly limits", tone: present.Palette(5)},
	}

	for i, u := range p.c.Units {
		way := mustRun

		switch {
		case u.InitialHours != 0:
			way = mayStop
		case len(u.PmaxHourly) > 0:
			way = limited
		}

		layers[way].units = append(layers[way].units, i)
	}

	return slices.DeleteFunc(layers, func(l layer) bool { return l.units == nil })
}

func groupUnits(c *dispatch.Case, nameOf func(*dispatch.Unit) string) (layers []layer) {
	places := map[string]int{}

	for i := range c.Units {
		name := nameOf(&c.Units[i])

		k, isKnown := places[name]
		if !isKnown {
			k = len(layers)
			places[name] = k
			layers = append(layers, layer{name: name})
		}

		layers[k].units = append(layers[k].units, i)
	}

	return layers
}

// largestFirst sorts layers by their energy in the cheapest plan. Past a count, the smallest share the last.
func (p *Plan) largestFirst(layers []layer, most int) []layer {
	energies := map[string]float64{}

	for _, l := range layers {
		for _, i := range l.units {
			energies[l.name] += p.run.Points[0].Output.Energy(i)
		}
	}

	slices.SortStableFunc(layers, func(a, b layer) int { return cmp.Compare(energies[b.name], energies[a.name]) })

	if len(layers) <= most {
		return layers
	}

	others := layer{name: "Others"}
	for _, l := range layers[most-1:] {
		others.units = append(others.units, l.units...)
	}

	return append(layers[:most-1], others)
}

// outputOf returns what some units give together in each hour.
func (p *Plan) outputOf(units []int) []float64 {
	sums := make([]float64, p.hours())

	for t, row := range p.plan.Output {
		for _, i := range units {
			sums[t] += row[i]
		}
	}

	return sums
}

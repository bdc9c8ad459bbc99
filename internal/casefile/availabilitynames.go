package casefile

import (
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/load"
	"github.com/wattfront/wattfront/internal/technology"
)

// unitIndex finds the units that a heading is for.
type unitIndex struct {
	// byName and byFuel have squashed keys.
	byName, byFuel map[string][]*dispatch.Unit
	byKind         map[technology.Kind][]*dispatch.Unit
}

func indexUnits(c *dispatch.Case) unitIndex {
	index := unitIndex{
		byName: map[string][]*dispatch.Unit{},
		byFuel: map[string][]*dispatch.Unit{},
		byKind: map[technology.Kind][]*dispatch.Unit{},
	}

	for i := range c.Units {
		u := &c.Units[i]
		name := cells.Squash(u.Name)
		fuel := cells.Squash(u.FuelType)
		kind := technology.OfUnit(u)

		index.byName[name] = append(index.byName[name], u)
		index.byFuel[fuel] = append(index.byFuel[fuel], u)
		index.byKind[kind] = append(index.byKind[kind], u)
	}

	return index
}

// match is some units, and how closely a heading names them. Lower is closer.
type match struct {
	units []*dispatch.Unit
	rank  int
}

// find tries a heading as it stands, and then without each last word that only says what the values are.
func (index unitIndex) find(heading string) match {
	const (
		fillers cells.Vocabulary = "mw kw gw mwh pu p u % pct percent share fraction cf capacity factor " +
			"availability available avail profile output generation power forecast"
		kindWords cells.Vocabulary = "wind solar pv solarpv"
	)

	for words := cells.Words(heading); len(words) > 0; words = words[:len(words)-1] {
		name := cells.Squash(strings.Join(words, " "))

		switch {
		case index.byName[name] != nil && len(index.byFuel[name]) < 2:
			return match{index.byName[name], 0}
		case index.byFuel[name] != nil:
			return match{index.byFuel[name], 1}
		case kindWords.Has(name):
			return match{index.byKind[technology.OfLabel(name)], 2}
		case !fillers.Has(words[len(words)-1]):
			return match{}
		}
	}

	return match{}
}

// share gives each unit to the series that names it most closely.
func (index unitIndex) share(all []load.Named) (series []*available, err error) {
	all = slices.Clone(all)
	slices.SortStableFunc(all, func(a, b load.Named) int { return index.find(a.Name).rank - index.find(b.Name).rank })

	takenBy := map[*dispatch.Unit]string{}

	for _, named := range all {
		a := &available{Named: named}
		found := index.find(named.Name)

		for _, u := range found.units {
			other, isTaken := takenBy[u]
			if isTaken && index.find(other).rank == found.rank {
				return nil, dispatch.Invalid("file", "%q and %q are both for %s; keep one", other, named.Name, u.Name)
			}

			if !isTaken {
				takenBy[u] = named.Name
				a.units = append(a.units, u)
			}
		}

		if a.units != nil {
			series = append(series, a)
		}
	}

	return series, nil
}

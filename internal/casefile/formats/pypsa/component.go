package pypsa

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/formats/records"
	"github.com/wattfront/wattfront/internal/present"
)

// components are those of one kind.
type components struct {
	*records.Table
	kind   kind
	active []component
	// named has the inactive ones too.
	named map[string]component
	// series holds the files of series that have been asked for, by attribute. One that is absent is nil.
	series map[string]*series
}

// component is a row of its kind's file, with its columns in the files of series.
type component struct {
	records.Record
	name    string
	of      *components
	network *network
}

func (n *network) readComponents() error {
	for _, k := range allKinds {
		if err := n.readKind(k); err != nil {
			return err
		}
	}

	for _, k := range allKinds {
		for _, c := range n.kinds[k].active {
			c.checkFixedAttributes()
			n.isSolved = n.isSolved || c.number("p_nom_opt", 0) != 0 || c.number("s_nom_opt", 0) != 0
		}
	}

	for _, c := range n.kinds[stores].active {
		c.Refuse("name", "%s is a store, whose power has no limit of its own; a case has only storage units", c.name)
	}

	for _, c := range n.kinds[processes].active {
		c.Refuse("name", "%s is a process, and a case has no conversion between carriers", c.name)
	}

	return nil
}

func (n *network) readKind(k kind) error {
	t := n.table(string(k) + ".csv")
	all := &components{Table: t, kind: k, named: map[string]component{}, series: map[string]*series{}}
	n.kinds[k] = all

	if len(t.Records) > dispatch.MaxBranches {
		return dispatch.Invalid("file", "%s.csv has more rows than the limit of %s",
			k, present.Readable(dispatch.MaxBranches))
	}

	var inactive []string

	for _, r := range t.Records {
		// PyPSA takes the first column for the name, whatever its heading.
		heading := "name"
		if t.Column(heading) < 0 {
			heading = t.Heading.At(0)
		}

		c := component{Record: r, name: r.Text(heading), of: all, network: n}
		_, isRepeat := all.named[c.name]
		all.named[c.name] = c

		switch {
		case c.name == "":
			c.Refuse(heading, "a name is needed")
		case isRepeat:
			c.Refuse(heading, "an earlier row is called %q too", c.name)
		case c.flag("active", true):
			all.active = append(all.active, c)
		default:
			inactive = append(inactive, c.name)
		}
	}

	if inactive != nil {
		n.Assume("Left out of %s.csv, as not active: %s.", k, present.Some(inactive, 8))
	}

	return nil
}

// numberIn reads a cell as pandas writes it. One that is empty or NaN has the standard value.
func numberIn(r records.Record, heading string, standard float64) float64 {
	written := r.Text(heading)

	switch strings.ToLower(written) {
	case "inf", "+inf", "infinity":
		return math.Inf(1)
	case "-inf", "-infinity":
		return math.Inf(-1)
	case "nan":
		return standard
	}

	if cells.IsBlank(written) {
		return standard
	}

	return r.Number(heading)
}

// number returns an attribute that has no series, or its default.
func (c component) number(attribute string, standard float64) float64 {
	return numberIn(c.Record, attribute, standard)
}

func (c component) flag(attribute string, standard bool) bool {
	switch strings.ToLower(c.Text(attribute)) {
	case "", "nan":
		return standard
	case "true", "1", "1.0", "1,0":
		return true
	case "false", "0", "0.0", "0,0":
		return false
	}

	c.Refuse(attribute, "%q is neither True nor False", present.Shorten(c.Text(attribute), 40))

	return standard
}

// hourly returns an attribute's value in each hour: its series, or else its cell, or else its default.
func (c component) hourly(attribute string, standard float64) []float64 {
	fixed := c.number(attribute, standard)

	if !c.hasSeries(attribute) {
		return slices.Repeat([]float64{fixed}, c.network.snapshots.hours())
	}

	return c.seriesOf(attribute).values(c.name, fixed)
}

func (c component) hasSeries(attribute string) bool { return c.seriesOf(attribute).has(c.name) }

// constant returns an attribute that may have a series, and refuses one that changes.
func (c component) constant(attribute string, standard float64) float64 {
	values := c.hourly(attribute, standard)

	if t := slices.IndexFunc(values, func(v float64) bool { return !same(v, values[0]) }); t >= 0 {
		c.refuseAt(attribute, t, "%s changes by the hour, from %g to %g, and a case has one value for all hours",
			attribute, values[0], values[t])
	}

	return values[0]
}

// same takes NaN to equal itself.
func same(a, b float64) bool { return cmp.Compare(a, b) == 0 }

// refuseAt puts a fault in the cell that gives an attribute in some hour.
func (c component) refuseAt(attribute string, hour int, format string, args ...any) {
	reason := fmt.Sprintf(format, args...)

	if c.hasSeries(attribute) {
		c.seriesOf(attribute).rows[hour].Refuse(c.name, "%s", reason)
	} else {
		c.Refuse(attribute, "for %s, %s", c.name, reason)
	}
}

func (c component) checkFixedAttributes() {
	for _, fixed := range fixedAttributes[c.of.kind] {
		for t, v := range c.hourly(fixed.name, fixed.standard) {
			if !same(v, fixed.standard) {
				c.refuseAt(fixed.name, t, "%s is %g, and a case has no %s", fixed.name, v, fixed.lacking)

				break
			}
		}
	}
}

// setPoints returns the power that p_set pins in each hour, and NaN where it pins none.
func (c component) setPoints() []float64 {
	if c.network.isBeforeRelease1 && !c.hasSeries("p_set") {
		return slices.Repeat([]float64{unset}, c.network.snapshots.hours())
	}

	return c.hourly("p_set", unset)
}

func isSet(v float64) bool { return !math.IsNaN(v) }

func (c component) refuseSetPoints() {
	if t := slices.IndexFunc(c.setPoints(), isSet); t >= 0 {
		c.refuseAt("p_set", t, "p_set pins the power, which a case can do only for a generator that always runs")
	}
}

// bus returns the bus that an attribute names.
func (c component) bus(attribute string) component {
	bus, found := c.network.kinds[buses].named[c.Text(attribute)]
	if !found {
		c.Refuse(attribute, "%s is at %q, and buses.csv has no such bus", c.name, c.Text(attribute))

		return c
	}

	return bus
}

package pypsa

import (
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
)

// capacity returns p_nom or s_nom or, in a solved folder, its optimised value, which may be a little off 0.
func (c component) capacity(nominal string) float64 {
	isExtendable := c.flag(nominal+"_extendable", false)
	optimised := c.number(nominal+"_opt", 0)

	attribute := nominal
	if c.network.isSolved && (isExtendable || optimised != 0) {
		attribute += "_opt"
	} else if isExtendable {
		c.network.extendable = append(c.network.extendable, c.label())
	}

	if !isExtendable && !isSet(c.number(attribute, unset)) {
		c.network.unsized = append(c.network.unsized, c.label())
	}

	mw := c.number(attribute, 0)
	if mw < -dispatch.GridTolerance {
		c.Refuse(attribute, "%s has a capacity of %g; give 0 or more", c.name, mw)
	}

	if mw < dispatch.Tolerance {
		return 0
	}

	return mw
}

// label tells a branch, which is often called by a number, from others.
func (c component) label() string {
	if c.of.kind == generators || c.of.kind == storageUnits {
		return c.name
	}

	return strings.TrimSuffix(string(c.of.kind), "s") + " " + c.name
}

// shareOf multiplies a capacity, which may be infinite, by a share of it.
func shareOf(capacity, share float64) float64 {
	if share == 0 || capacity == 0 {
		return 0
	}

	return present.Scaled(capacity, share)
}

// Package mass reads the mass in an emission's label, such as "lb/h" or "tCO2", and converts it to tonnes.
package mass

import (
	"strings"
	"unicode"
)

// Unit is a unit of mass. The zero Unit is one that is not known.
type Unit struct {
	Name string
	// Tonnes is the size of one. It is 0 if that cannot be told.
	Tonnes float64
}

// The tonnes in each of these masses.
const (
	Gram     = 1e-6
	Kilogram = 1e-3
	Pound    = 0.45359237e-3
)

// Ton has no size, since it may be short, long or metric.
var Ton = Unit{Name: "ton"}

// units has each name before any shorter one that it begins with.
var units = []Unit{
	{"metric ton", 1}, {"short ton", 2000 * Pound}, {"long ton", 2240 * Pound}, {"tonne", 1}, Ton,
	{"kg", Kilogram}, {"lb", Pound}, {"kt", 1e3}, {"t", 1}, {"g", Gram},
}

// Parse splits an amount such as "kg NOx" or "tCO2" into its unit and what follows, which names the gas.
func Parse(amount string) (unit Unit, gas string) {
	for _, unit := range units {
		if len(amount) < len(unit.Name) || !strings.EqualFold(amount[:len(unit.Name)], unit.Name) {
			continue
		}

		gas := strings.TrimPrefix(amount[len(unit.Name):], "s")
		if isGas(gas) {
			return unit, strings.TrimSpace(gas)
		}
	}

	return Unit{}, ""
}

// isGas reports whether what follows a unit is nothing, a word of its own or a formula in capitals.
func isGas(rest string) bool {
	if strings.Contains(rest, "/") {
		return false
	}

	isFormula := len(rest) > 1 && unicode.IsUpper(rune(rest[0])) && strings.ContainsAny(rest, "Ox0123456789")

	return rest == "" || rest[0] == ' ' || isFormula && !strings.EqualFold(rest[:2], "on")
}

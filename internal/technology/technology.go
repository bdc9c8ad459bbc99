// Package technology tells what kind of plant a label or a name speaks of.
package technology

import (
	"slices"
	"strings"
	"unicode"

	"github.com/wattfront/wattfront/dispatch"
)

// Kind is a kind of plant, as far as it changes how the plant must be modelled.
type Kind int

// The kinds.
const (
	Unknown Kind = iota
	// Thermal plants burn a fuel, or run on nuclear or geothermal heat.
	Thermal
	Hydro
	Wind
	Solar
	// Storage is a battery or pumped hydro.
	Storage
)

// FollowsWeather reports whether the kind is wind or solar.
func (k Kind) FollowsWeather() bool { return k == Wind || k == Solar }

// signs are the words that show a kind: whole ones, and those that may end a longer word, as in "offshorewind".
type signs struct {
	kind           Kind
	words, endings string
}

// The first that a text has decides: solar with a battery is solar, and hydro storage is a reservoir.
var signsInOrder = []signs{
	{Thermal, "coal lignite gas naturalgas ng lng ccgt ocgt oil diesel nuclear biomass biogas geothermal ccs", ""},
	{Wind, "wnd windfarm windpark windpower windturbine", "wind"},
	{Solar, "csp photovoltaic photovoltaics solarfarm solarpark", "solar pv"},
	{Storage, "pumped pumpedhydro pumpedstorage pumpstorage pumpspeicher phs psh phes", ""},
	{Hydro, "hydro hydroelectric hydropower water reservoir ror", ""},
	{Storage, "battery batteries bess ess storage batterystorage energystorage lithium flywheel", ""},
}

// OfLabel returns the kind that a fuel or a type names. It also knows the EIA's codes.
func OfLabel(label string) Kind {
	switch strings.ToLower(label) {
	case "sun":
		return Solar
	case "mwh", "ba", "ps", "li-ion":
		return Storage
	}

	return ofWords(label)
}

func wordsOf(text string) []string {
	return strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return !unicode.IsLetter(r) })
}

func ofWords(text string) Kind {
	words := wordsOf(text)

	for _, s := range signsInOrder {
		if slices.ContainsFunc(words, s.show) {
			return s.kind
		}
	}

	return Unknown
}

func (s signs) show(word string) bool {
	endsWord := func(ending string) bool { return strings.HasSuffix(word, ending) }

	return slices.Contains(strings.Fields(s.words), word) || slices.ContainsFunc(strings.Fields(s.endings), endsWord)
}

// Of returns the kind that a plant's labels give it, or else its name. A name alone
// counts for nothing on a plant that emits or burns a fuel, which may be called Battery Point.
func Of(labels []string, name string, burns bool) Kind {
	kind := Unknown

	for _, label := range labels {
		if next := OfLabel(label); kind.givesWayTo(next) {
			kind = next
		}
	}

	if kind == Unknown && burns {
		return Thermal
	}

	if named := ofWords(name); kind.givesWayTo(named) {
		return named
	}

	return kind
}

// givesWayTo reports whether another kind says more. Pumped hydro has water for its fuel.
func (k Kind) givesWayTo(other Kind) bool { return k == Unknown || k == Hydro && other == Storage }

// OfUnit returns the kind of a case's unit.
func OfUnit(u *dispatch.Unit) Kind { return Of([]string{u.FuelType}, u.Name, u.HasEmission()) }

// IsShedding reports whether a unit stands for load that is not served, as in many a model.
func IsShedding(u *dispatch.Unit) bool {
	shedding := signs{words: "unserved voll loadshed", endings: "shedding"}

	isNamedSo := slices.ContainsFunc(wordsOf(u.FuelType+" "+u.Name), shedding.show)
	isLabelledSo := slices.Contains([]string{"load", "shed", "load shed"}, strings.ToLower(u.FuelType))

	return (isNamedSo || isLabelledSo) && u.Pmax > 0 && !u.HasEmission()
}

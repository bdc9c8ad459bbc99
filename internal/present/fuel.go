package present

import (
	"hash/fnv"
	"strings"
	"unicode"
)

// Colours are one tone in the light theme, which is also that of paper, and in the dark. Each is 0xRRGGBB.
type Colours struct{ Light, Dark uint32 }

// fuelKind is the fuels that share a colour.
type fuelKind struct {
	// names are words or phrases, between commas, in lower case.
	names string
	Colours
}

// fuelKinds are in the order of a stack, from the bottom.
var fuelKinds = []fuelKind{
	{"nuclear, uranium, nuc", Colours{0x8a63c9, 0xab8be0}},
	{"geothermal, geo", Colours{0xb5485d, 0xd9788a}},
	{"lignite, brown coal, lig", Colours{0x8c5a33, 0xb5835a}},
	{"coal, hard coal, hardcoal, anthracite, bituminous, subbituminous, bit, coke", Colours{0x474c52, 0x8d949b}},
	{"waste, msw, refuse", Colours{0x8f8a3c, 0xb3ad5c}},
	{"biomass, biogas, bioenergy, wood, landfill gas", Colours{0x4c8c35, 0x74b85a}},
	{"gas, natural gas, naturalgas, ng, lng, ccgt, combined cycle", Colours{0xe57a25, 0xf0934a}},
	{"ocgt, open cycle, gas ct, gas peaker", Colours{0xf2a871, 0xf7c29a}},
	{"oil, diesel, distillate, petroleum, kerosene, hfo, dfo, rfo", Colours{0xb02a25, 0xe2605a}},
	{"hydro, hydroelectric, hydropower, water, reservoir, storage hydro", Colours{0x2459b8, 0x5583e0}},
	{"run of river, ror", Colours{0x6488d6, 0x93aef0}},
	{"offshore, offshore wind, wind offshore, offwind, offshorewind", Colours{0x13808f, 0x2a9fae}},
	{"wind, onshore, onwind, onshorewind, wnd", Colours{0x55b9d6, 0x6fcbe6}},
	{"solar, pv, rtpv, csp, photovoltaic, sun", Colours{0xf0c22b, 0xf2cf55}},
	{"storage, battery, batteries, bess, pumped, pumped hydro, pumped storage, phs", Colours{0xd6569f, 0xe883bb}},
}

// otherFuels are for labels of no known kind.
var otherFuels = []Colours{
	{0x9aa5ad, 0x66757f}, {0x6fae9b, 0x5c9c89}, {0xb79ac0, 0x9a7ba5}, {0xbfa583, 0x9c8563}, {0x7f8fb0, 0x7886a8},
}

// storeShades are lighter and darker than the colour of storage, by turns.
var storeShades = []Colours{{0xf0b0d4, 0x9c4577}, {0x8a2560, 0xf9d3e8}, {0xe386bb, 0xc4619a}, {0x59173e, 0x743158}}

// firstFuel is the tone of the first of fuelKinds. The rest follow it, then otherFuels, and then storeShades.
const firstFuel = Accent + PaletteSize

// FuelTone returns a fuel's colour, from its label alone. The longest known name in the label decides, so
// "Brown Coal" is lignite. Tones rise in the order in which fuels are stacked.
func FuelTone(label string) Tone {
	words := strings.FieldsFunc(strings.ToLower(label), func(r rune) bool { return !unicode.IsLetter(r) })
	phrase := " " + strings.Join(words, " ") + " "

	longest := ""
	tone := otherFuelTone(label)

	for k, kind := range fuelKinds {
		for name := range strings.SplitSeq(kind.names, ", ") {
			if len(name) > len(longest) && strings.Contains(phrase, " "+name+" ") {
				longest = name
				tone = firstFuel + Tone(k)
			}
		}
	}

	return tone
}

func otherFuelTone(label string) Tone {
	hash := fnv.New32a()
	hash.Write([]byte(strings.ToLower(strings.TrimSpace(label))))

	return firstFuel + Tone(len(fuelKinds)) + Tone(hash.Sum32()%uint32(len(otherFuels)))
}

// StoreTone returns the k-th shade of storage. The first is the fuel's own, and no other is a fuel's.
func StoreTone(k int) Tone {
	k %= len(storeShades) + 1
	if k == 0 {
		return FuelTone("storage")
	}

	return firstFuel + Tone(len(fuelKinds)+len(otherFuels)+k-1)
}

// FuelColours returns the colours of a fuel's or a store's tone. It reports false for any other tone.
func (t Tone) FuelColours() (Colours, bool) {
	k := int(t - firstFuel)

	switch {
	case k < 0:
		return Colours{}, false
	case k < len(fuelKinds):
		return fuelKinds[k].Colours, true
	case k < len(fuelKinds)+len(otherFuels):
		return otherFuels[k-len(fuelKinds)], true
	}

	return storeShades[k-len(fuelKinds)-len(otherFuels)], true
}

package pypsa

// ohmsPerKm is the series resistance and reactance of one circuit.
type ohmsPerKm struct{ r, x float64 }

// standardTypes are those of 110 kV and above that PyPSA has built in, and so does not export.
// Its figures are from pandapower, and from Oeding and Oswald, Elektrische Kraftwerke und Netze (2011).
var standardTypes = map[string]ohmsPerKm{
	"149-AL1/24-ST1A 110.0":            {0.194, 0.41},
	"184-AL1/30-ST1A 110.0":            {0.1571, 0.4},
	"243-AL1/39-ST1A 110.0":            {0.1188, 0.39},
	"305-AL1/39-ST1A 110.0":            {0.0949, 0.38},
	"490-AL1/64-ST1A 220.0":            {0.059, 0.285},
	"490-AL1/64-ST1A 380.0":            {0.059, 0.253},
	"N2XS(FL)2Y 1x120 RM/35 64/110 kV": {0.153, 0.166},
	"N2XS(FL)2Y 1x185 RM/35 64/110 kV": {0.099, 0.156},
	"N2XS(FL)2Y 1x240 RM/35 64/110 kV": {0.075, 0.149},
	"N2XS(FL)2Y 1x300 RM/35 64/110 kV": {0.06, 0.144},
	"Al/St 240/40 2-bundle 220.0":      {0.06, 0.301},
	"Al/St 240/40 3-bundle 300.0":      {0.04, 0.265},
	"Al/St 240/40 4-bundle 380.0":      {0.03, 0.246},
	"Al/St 490/64 4-bundle 380.0":      {0.015, 0.16},
	"Al/St 560/50 4-bundle 750.0":      {0.013, 0.276},
	"HTLS 4-bundle 380.0":              {0.02, 0.26},
}

// impedance returns a line's x or r in ohms. A type takes the place of the line's own:
//
//	x = x_per_length · length / num_parallel
func (c component) impedance(attribute string) float64 {
	name := c.Text("type")
	if name == "" {
		return c.number(attribute, 0)
	}

	perKm, isKnown := standardTypes[name]

	if own, isOwn := c.network.kinds[lineTypes].named[name]; isOwn {
		perKm = ohmsPerKm{r: own.number("r_per_length", 0), x: own.number("x_per_length", 0)}
	} else if !isKnown {
		c.Refuse("type", "the type %q of line %s is not known; add it to line_types.csv with its x_per_length, "+
			"or give the line's x and leave the type empty", name, c.name)
	}

	km := c.number("length", 0) / c.number("num_parallel", 1)
	if attribute == "r" {
		return perKm.r * km
	}

	return perKm.x * km
}

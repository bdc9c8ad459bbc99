package rules

// A unit's ramps tie its own hours together. They are priced like a coupling, so that
// its response stays a shortest path. The ramp from p0 is part of the first hour's window.

var (
	rampUpRule   = &Rule{Name: "ramp up"}
	rampDownRule = &Rule{Name: "ramp down"}
)

func newRamps(s *System) fixedRows {
	var rows fixedRows

	for _, u := range s.Units {
		for t := 1; t < s.Hours; t++ {
			if u.Up < unbounded {
				rows = append(rows, u.rampUp(t))
			}

			if u.Down < unbounded {
				rows = append(rows, u.rampDown(t))
			}
		}
	}

	return rows
}

// rampUp limits the rise between two running hours, with any spinning reserve on top.
// A unit starts at its first output or below, and one that stops falls by pmin or more:
//
//	output[t] + spare[t] - output[t-1] ≤ up·(on[t] - start[t]) + first·start[t] - pmin·stop[t]
func (u *Unit) rampUp(t int) Row {
	return atMost(rampUpRule.of(u, t), 0, append(u.reachTerms(t),
		Term{-1, u.output.at(t - 1)},
		Term{-u.Up, u.on.at(t)},
		Term{u.Up - u.First, u.start.at(t)},
		Term{u.Pmin, u.stop.at(t)})...)
}

// rampDown is its mirror image:
//
//	output[t-1] - output[t] ≤ down·(on[t-1] - stop[t]) + last·stop[t] - pmin·start[t]
func (u *Unit) rampDown(t int) Row {
	return atMost(rampDownRule.of(u, t), 0,
		Term{1, u.output.at(t - 1)},
		Term{-1, u.output.at(t)},
		Term{-u.Down, u.on.at(t - 1)},
		Term{u.Down - u.Last, u.stop.at(t)},
		Term{u.Pmin, u.start.at(t)})
}

package matpower

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/present"
)

// The columns of branch and dcline, counted from 0.
const (
	branchFrom, branchTo, branchX, branchRating = 0, 1, 3, 5
	branchTap, branchShift, branchStatus        = 8, 9, 10
	branchAngleMin, branchAngleMax              = 11, 12

	linkFrom, linkTo, linkStatus, linkMin, linkMax = 0, 1, 2, 9, 10
	linkFixedLoss, linkLossShare                   = 15, 16
)

const branchColumnNames = "F_BUS=1 T_BUS=2 BR_R=3 BR_X=4 BR_B=5 RATE_A=6 RATE_B=7 RATE_C=8 TAP=9 SHIFT=10 " +
	"BR_STATUS=11 ANGMIN=12 ANGMAX=13"

const networkFields cells.Vocabulary = "baseMVA branch dcline dclinecost"

// grid turns a case's matrices into a network, by the rules of MATPOWER's DC model.
type grid struct {
	*system
	network dispatch.Network
	// inService tells, for the number of each bus, whether it is not isolated.
	inService map[float64]bool
	// how is true of the case only if it takes the network.
	how account.Account
}

// readNetwork follows the text a second time, so that a fault in its network leaves its fleet as it was read.
func readNetwork(text string, fleet *system) *account.OptionalNetwork {
	if fleet.bus.Rows > dispatch.MaxBuses {
		return &account.OptionalNetwork{Fault: dispatch.Invalid("network", "the network has %s buses; the limit is %s",
			present.Readable(float64(fleet.bus.Rows)), present.Readable(dispatch.MaxBuses))}
	}

	s, err := follow(text, columnNames+" "+branchColumnNames, dataFields+" "+networkFields, "bus_name")
	if err != nil {
		return &account.OptionalNetwork{Fault: err}
	}

	g := &grid{system: s, inService: map[float64]bool{}}

	for _, step := range []func() error{s.validate, g.checkShapes, g.readBuses, g.readLines, g.readLinks} {
		if err := step(); err != nil {
			return &account.OptionalNetwork{Fault: dispatch.Invalid("network", "%s", dispatch.Reason(err))}
		}
	}

	g.how.Assume("The network is MATPOWER's DC model. " +
		"Lines are named by their row, and limited by their first rating and their angles.")

	return &account.OptionalNetwork{Network: &g.network, How: g.how}
}

func (g *grid) checkShapes() error {
	switch {
	case g.branch == nil:
		return errors.New("the case has no branch matrix")
	case g.baseMVA == nil || len(g.baseMVA.Numbers) != 1 || !(g.baseMVA.Numbers[0] > 0):
		return errors.New("baseMVA must be one number above 0, since the reactances are per unit on it")
	case g.branch.Rows > 0 && g.branch.Columns <= branchStatus:
		return fmt.Errorf("branch has %d columns, and needs at least 11", g.branch.Columns)
	case g.dcline != nil && g.dcline.Rows > 0 && g.dcline.Columns <= linkLossShare:
		return fmt.Errorf("dcline has %d columns, and needs at least 17", g.dcline.Columns)
	}

	return nil
}

func busName(number float64) string { return strconv.FormatFloat(number, 'f', -1, 64) }

func (g *grid) readBuses() error {
	for i := range g.bus.Rows {
		row := g.bus.Row(i)

		if _, isRepeat := g.inService[row[busNumber]]; isRepeat {
			return fmt.Errorf("bus row %d: an earlier row is bus %g too", i+1, row[busNumber])
		}

		g.inService[row[busNumber]] = row[busType] != isolatedBus
		if row[busType] == isolatedBus {
			continue
		}

		bus := dispatch.Bus{Name: busName(row[busNumber])}
		if load := present.Tidy(row[busLoad] + optional(row, busShunt)); load != 0 {
			bus.Load = dispatch.Series{load}
		}

		g.network.Buses = append(g.network.Buses, bus)
	}

	return nil
}

// optional returns a column that a matrix need not have, or 0.
func optional(row []float64, column int) float64 {
	if column >= len(row) {
		return 0
	}

	return row[column]
}

// joins reports whether a branch joins two buses that are in service. It refuses a bus that the case lacks.
func (g *grid) joins(from, to float64) (bool, error) {
	for _, number := range []float64{from, to} {
		if _, known := g.inService[number]; !known {
			return false, fmt.Errorf("the bus matrix has no bus %g", number)
		}
	}

	return from != to && g.inService[from] && g.inService[to], nil
}

func (g *grid) readLines() error {
	var out []string

	for i := range g.branch.Rows {
		row := g.branch.Row(i)
		name := fmt.Sprint("L", i+1)

		joins, err := g.joins(row[branchFrom], row[branchTo])
		if err != nil {
			return fmt.Errorf("branch row %d: %w", i+1, err)
		}

		if !joins || row[branchStatus] == 0 {
			out = append(out, name)
			continue
		}

		line, err := lineOf(row, g.baseMVA.Numbers[0])
		if err != nil {
			return fmt.Errorf("branch row %d: %w", i+1, err)
		}

		line.Name = name
		g.network.Lines = append(g.network.Lines, line)
	}

	if out != nil {
		g.how.Assume("Left out, as out of service or isolated: %s (%s).",
			present.Plural(len(out), "line"), present.Some(out, 12))
	}

	return nil
}

// lineOf reads a row of branch, in which a tap of 0 is 1 and a rating of 0 is none:
//
//	flow = baseMVA / (x · tap) · (angle - shift)
func lineOf(row []float64, baseMVA float64) (line dispatch.Line, err error) {
	if row[branchX] == 0 {
		return line, errors.New("its reactance x is 0, so its flow is not determined; give a small one")
	}

	line.From = busName(row[branchFrom])
	line.To = busName(row[branchTo])
	line.MWPerRadian = present.Tidy(baseMVA / (row[branchX] * cmp.Or(row[branchTap], 1)))
	line.ShiftRadians = radians(row[branchShift])

	leastAngle, mostAngle := angleLimits(row)
	atLeastAngle := line.MWPerRadian * (leastAngle - line.ShiftRadians)
	atMostAngle := line.MWPerRadian * (mostAngle - line.ShiftRadians)
	rating := cmp.Or(row[branchRating], math.Inf(1))

	// With a negative reactance, the least angle gives the greatest flow.
	low := max(-rating, min(atLeastAngle, atMostAngle))
	high := min(rating, max(atLeastAngle, atMostAngle))

	if !(low <= high && leastAngle <= mostAngle) {
		return line, errors.New("its rating and its angle limits allow no flow")
	}

	line.SetLimits(present.Tidy(low), present.Tidy(high))

	return line, nil
}

// angleLimits returns radians. Two limits of 0 are none, and so is one of a whole turn.
func angleLimits(row []float64) (least, most float64) {
	const wholeTurn = 360

	least = optional(row, branchAngleMin)
	most = optional(row, branchAngleMax)
	isUnset := least == 0 && most == 0 || len(row) <= branchAngleMax

	if isUnset || least <= -wholeTurn {
		least = math.Inf(-1)
	}

	if isUnset || most >= wholeTurn {
		most = math.Inf(1)
	}

	return radians(least), radians(most)
}

func radians(degrees float64) float64 { return degrees * math.Pi / 180 }

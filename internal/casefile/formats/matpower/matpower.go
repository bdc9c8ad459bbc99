// Package matpower reads the generators, the load and the network of a MATPOWER or pglib-opf case.
package matpower

import (
	"regexp"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/cells/matlab"
	"github.com/wattfront/wattfront/internal/present"
)

// MATPOWER's columns, counted from 0.
const (
	busNumber, busType, busLoad, busShunt = 0, 1, 2, 4
	genBus, genStatus, genPmax, genPmin   = 0, 7, 8, 9
	costModel, costCount, costValues      = 0, 3, 4
)

// isolatedBus is the type of a bus that is not connected.
const isolatedBus = 4

// columnNames are those that define_constants gives.
const columnNames = "BUS_I=1 BUS_TYPE=2 PD=3 QD=4 GS=5 BS=6 BUS_AREA=7 VM=8 VA=9 BASE_KV=10 ZONE=11 VMAX=12 VMIN=13 " +
	"PQ=1 PV=2 REF=3 NONE=4 GEN_BUS=1 PG=2 QG=3 QMAX=4 QMIN=5 VG=6 MBASE=7 GEN_STATUS=8 PMAX=9 PMIN=10 " +
	"RAMP_AGC=17 RAMP_10=18 RAMP_30=19 RAMP_Q=20 PW_LINEAR=1 POLYNOMIAL=2 MODEL=1 STARTUP=2 SHUTDOWN=3 NCOST=4 COST=5"

const (
	// dataFields are those that a case is made from.
	dataFields cells.Vocabulary = "bus gen gencost genfuel"
	// unreadFields are large, and of no use without the network.
	unreadFields cells.Vocabulary = "branch bus_name"
)

var (
	caseMark = regexp.MustCompile(`(?m)^[ \t]*(function[ \t]+mpc\b|mpc(\.(baseMVA|bus|gen|gencost))?[ \t]*=)`)
	busMark  = regexp.MustCompile(`(?m)^[ \t]*(\w+\.)?bus[ \t]*=[ \t]*\[`)
	baseMark = regexp.MustCompile(`(?m)^[ \t]*(\w+\.)?(baseMVA|gen|gencost)[ \t]*=`)
)

// Is reports whether a text is a MATPOWER case, of version 1 or 2.
func Is(text string) bool {
	head := text[:min(len(text), 1<<16)]
	if !strings.Contains(head, "=") {
		return false
	}

	return caseMark.MatchString(head) || busMark.MatchString(head) && baseMark.MatchString(head)
}

// system holds a case's matrices. Any of them may be nil.
type system struct {
	bus, gen, gencost, genfuel *matlab.Matrix
	// These are read only for the network.
	baseMVA, branch, dcline, dclinecost *matlab.Matrix
	// others names the case's other fields.
	others []string
}

// Read fills in a draft from the text of a case.
func Read(text string, d *account.Draft) error {
	d.Kind = "MATPOWER case"

	s, err := follow(text, columnNames, dataFields, unreadFields)
	if err != nil {
		return err
	}

	if err := s.validate(); err != nil {
		return err
	}

	d.Case.CostUnit = "$/h"
	s.readDemand(d)

	d.Optional = readNetwork(text, s)
	if d.Optional.Network != nil {
		s.others = slices.DeleteFunc(s.others, networkFields.Has)
	}

	d.Assume("Left out: voltages, losses, start and stop costs, and ramp rates.")
	if s.gencost.Rows > s.gen.Rows {
		d.Assume("Left out: the costs of reactive power.")
	}

	if len(s.others) > 0 {
		d.Note("These fields are not used: %s.", present.Some(s.others, 12))
	}

	return s.readGenerators(d)
}

// follow finds the case's matrices, and refuses a statement that could change them unseen.
func follow(text, constants string, wanted, unwanted cells.Vocabulary) (*system, error) {
	unread := func(name string) bool { return unwanted.Has(name[strings.IndexByte(name, '.')+1:]) }

	script, err := matlab.Follow(text, matlab.Dialect{Constants: constants, Unread: unread})
	if err != nil {
		return nil, err
	}

	if len(script.Calls) > 0 {
		return nil, unfollowed(&script.Calls[0])
	}

	prefix := prefixOf(script)
	s := &system{}

	for _, v := range script.Variables {
		field, inCase := strings.CutPrefix(v.Name, prefix)

		switch {
		case !inCase:
		case !wanted.Has(field):
			s.others = append(s.others, field)
		case v.Lost != nil:
			return nil, unfollowed(v.Lost)
		case !v.Conditional:
			s.set(field, v.Value)
		}
	}

	// With no data of its own, the case may have come from a call such as loadcase.
	whole := script.Lookup(strings.TrimSuffix(prefix, "."))
	if s.bus == nil && whole != nil && whole.Lost != nil {
		return nil, unfollowed(whole.Lost)
	}

	return s, nil
}

// prefixOf returns the case's variable and a dot, or nothing in a version 1 file.
func prefixOf(script *matlab.Script) string {
	if script.Output != "" {
		return script.Output + "."
	}

	if script.Lookup("bus") != nil && script.Lookup("mpc.bus") == nil {
		return ""
	}

	return "mpc."
}

func (s *system) set(field string, value *matlab.Matrix) {
	switch field {
	case "bus":
		s.bus = value
	case "gen":
		s.gen = value
	case "gencost":
		s.gencost = value
	case "genfuel":
		s.genfuel = value
	case "baseMVA":
		s.baseMVA = value
	case "branch":
		s.branch = value
	case "dcline":
		s.dcline = value
	case "dclinecost":
		s.dclinecost = value
	}
}

func unfollowed(statement *matlab.Statement) error {
	return dispatch.Invalid("file",
		"%s. It can change the data, and the file is read, never run; write the result into the matrix", statement)
}

func (s *system) validate() error {
	switch {
	case s.bus == nil || s.gen == nil || s.bus.Columns <= busLoad || s.gen.Columns <= genPmin:
		return dispatch.Invalid("file",
			"a MATPOWER case needs a bus matrix of at least 3 columns and a gen matrix of at least 10")
	case s.gencost == nil || s.gencost.Rows == 0:
		return dispatch.Invalid("file",
			"the case has no cost data (gencost), so there is nothing to dispatch by; "+
				"add a gencost row for each generator")
	case s.gencost.Rows != s.gen.Rows && s.gencost.Rows != 2*s.gen.Rows || s.gencost.Columns <= costCount:
		return dispatch.Invalid("file",
			"gencost has %d rows of %d values for %d generators; it needs one row for each, or two with reactive costs",
			s.gencost.Rows, s.gencost.Columns, s.gen.Rows)
	}

	return nil
}

// readDemand follows MATPOWER's DC model, in which a shunt draws Gs MW:
//
//	demand = Σ (Pd + Gs), over the buses that are not isolated
func (s *system) readDemand(d *account.Draft) {
	var loads, shunts float64

	for i := range s.bus.Rows {
		row := s.bus.Row(i)
		if row[busType] == isolatedBus {
			continue
		}

		loads += row[busLoad]
		if len(row) > busShunt {
			shunts += row[busShunt]
		}
	}

	var how account.Account
	if shunts == 0 {
		how.Assume("Demand is the sum of the buses' loads.")
	} else {
		how.Assume("Demand is the sum of the buses' loads, %s MW, and of what their shunts draw (Gs), %s MW.",
			present.Readable(loads), present.Readable(shunts))
	}

	d.SetDemand(dispatch.Demand{MW: present.Tidy(loads + shunts)}, &how)
}

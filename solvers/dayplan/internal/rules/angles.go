package rules

import "github.com/wattfront/wattfront/solvers/internal/highs"

// A line's row of shift factors has a term for every unit. Where an hour has many such rows, a program is smaller with
// a column for each bus's angle and a row for each bus. The lines' rows then mean the same, and have the same prices.

var busRule = &Rule{Name: "bus"}

// addAnglesFor gives angles to the hours in which those take fewer entries than some rows would.
func (p *Program) addAnglesFor(rows []Row) {
	// An entry of a sparse row costs HiGHS about this many times as much work as one of a dense row.
	const sparseCost = 2

	n := p.system.network
	if n == nil || p.scope.Held != nil {
		return
	}

	dense := make([]int, n.Hours)
	for _, row := range rows {
		if row.Name.Rule == Line {
			dense[row.Name.Hour] += len(p.expand(1, row.Terms).terms)
		}
	}

	sparse := len(n.Units) + len(n.Island) + 2*len(n.LineBuses)

	for t, entries := range dense {
		if p.angles[t] == nil && entries > sparseCost*sparse {
			p.addAngles(t)
		}
	}
}

// addAngles adds the angles that an hour's units, stores and links give rise to. The loads' part is in the lines'
// bounds. Each island's first bus has no angle and no row, since the island's balance takes its place:
//
//	Σ injection at the bus = Σ over its lines of  mwPerRadian·(own angle - other angle)
func (p *Program) addAngles(t int) {
	n := p.system.network
	angles := make([]Variable, len(n.Island))
	isFirst := make([]bool, len(n.Island))

	islands := 0
	for bus, island := range n.Island {
		isFirst[bus] = island == islands

		if isFirst[bus] {
			islands++
			angles[bus] = p.newContinuous(0, 0)

			continue
		}

		column := p.model.Continuous(-unbounded, unbounded)
		p.freeColumns = append(p.freeColumns, column)
		angles[bus] = p.newVariable(column)
	}

	p.angles[t] = angles

	terms := make([][]Term, len(n.Island))
	n.eachInjection(t, func(bus int, sign float64, v Variable) { terms[bus] = append(terms[bus], Term{sign, v}) })

	for line, ends := range n.LineBuses {
		terms[ends[0]] = p.appendFlow(terms[ends[0]], -1, line, t)
		terms[ends[1]] = p.appendFlow(terms[ends[1]], 1, line, t)
	}

	for bus, own := range terms {
		if !isFirst[bus] {
			p.add(equal(busRule.at(bus, t), 0, own...))
		}
	}
}

// angleUnit is the size of a program's unit of angle, in radians. It brings the factors of most lines near to 1.
const angleUnit = 1e-3

// appendFlow appends sign·mwPerRadian·(angle[from] - angle[to]).
func (p *Program) appendFlow(terms []Term, sign float64, line, t int) []Term {
	factor := sign * angleUnit * p.system.Network.Lines[line].MWPerRadian
	ends := p.system.network.LineBuses[line]

	return append(terms, Term{factor, p.angles[t][ends[0]]}, Term{-factor, p.angles[t][ends[1]]})
}

// byAngles returns a line's row in terms of angles, if its hour has them, and any other row as it is.
func (p *Program) byAngles(row Row) Row {
	if row.Name.Rule == Line && p.angles[row.Name.Hour] != nil {
		row.Terms = p.appendFlow(nil, 1, int(row.Name.Item), int(row.Name.Hour))
	}

	return row
}

// startWithAngles puts the angles in a basis, where they always belong, in place of their buses' rows.
func (p *Program) startWithAngles(start *highs.Basis) {
	for _, column := range p.freeColumns {
		start.Columns[column] = highs.Basic
	}

	for row, name := range p.names {
		if name.Rule == busRule {
			start.Rows[row] = highs.AtLow
		}
	}
}

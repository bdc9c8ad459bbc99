package rules

// Balance is the rule that output meets demand and loss. Its price is that of power.
var Balance = &Rule{
	Name:           "balance",
	Short:          "output %s MW short of demand",
	Over:           "output %s MW above demand",
	PenaltyDivisor: 1,
	Hourly:         true,
}

// balance has one row for each hour. The loss is replaced by its tangent plane at some outputs x:
//
//	Σ delivery[i]·output[i] + Σ (discharge - charge) = demand + loss(x) - Σ (1 - delivery[i])·x[i]
//
// A relaxed row is widened by as much as the loss can lie below and above that plane, at a step δ from x:
//
//	least·|δ|² ≤ δ'Bδ ≤ most·|δ|²
type balance struct {
	*System
	// least and most bound the eigenvalues of B, and 0.
	least, most float64
}

func newBalance(s *System) *balance {
	b := &balance{System: s}
	if s.Loss != nil && s.Loss.B != nil {
		b.least, b.most = b.extremeEigenvalues()
	}

	return b
}

func (b *balance) appendRows(rows []Row, at Setting) []Row {
	for t := range b.Hours {
		row := b.row(t, at.Around[t])

		if at.Relaxed && b.Loss != nil {
			farthest := b.farthestSquared(t, at.Around[t])
			row.Low += b.least * farthest
			row.High += b.most * farthest
		}

		rows = append(rows, row)
	}

	return rows
}

func (b *balance) row(t int, around []float64) Row {
	need := b.Demand.Hourly[t] + b.Loss.At(around)
	terms := make([]Term, len(b.Units))

	// Where there is a loss, each unit has one member.
	for k, u := range b.Units {
		i := u.Members[0]
		delivery := b.Delivery(around, i)

		terms[k] = Term{delivery, u.output.at(t)}
		need -= (1 - delivery) * around[i]
	}

	for _, store := range b.stores {
		terms = store.appendOutput(terms, 1, t)
	}

	return equal(Balance.inHour(t), need, terms...)
}

package search

// termAt is the fast twin of [dispatch.Unit.At]. The figures jump where two fuels meet,
// and a search settles on just such places, so there it asks the plain formula.
func (f *fleetCurves) termAt(unit int, x float64) term {
	c := f.pieceAt(unit, x)
	if c.mayChangeFuel(x) {
		cost, emission := c.multiFuel.At(x)
		return term{f.valueWeights.sum(cost, emission), f.limitedWeights.sum(cost, emission)}
	}

	var ripple, growth float64
	if f.hasRipple {
		ripple = c.rippleAt(x)
	}
	if f.hasExponential {
		growth = c.growthAt(x)
	}

	return term{c.value.at(x, ripple, growth), c.limited.at(x, ripple, growth)}
}

// evaluateChange is delta evaluation: it returns how far a candidate's totals have moved with the
// given units, and leaves their new terms in trialTerms. Once the value is sure to have grown by the
// cutoff it may return early, with both unfinished.
func (f *fleetCurves) evaluateChange(c *Candidate, units []int32, cutoff float64) term {
	if f.single == nil {
		return f.piecewiseChange(c, units)
	}

	var change term
	if f.hasExponential || f.hasLimit {
		change = f.smoothChange(c, units)
	} else {
		change.value = f.quadraticChange(c, units)
	}

	if f.hasRipple {
		change = f.addRipples(change, c, units, cutoff)
	}

	return change
}

// piecewiseChange serves any fleet. The functions below it are quicker, and need one curve for each unit.
func (f *fleetCurves) piecewiseChange(c *Candidate, units []int32) term {
	var change term
	for _, unit := range units {
		now := f.termAt(int(unit), c.Output[unit])

		f.trialTerms[unit] = now
		change = change.plus(now.minus(c.terms[unit]))
	}

	return change
}

// smoothChange leaves the ripples out of the new terms.
func (f *fleetCurves) smoothChange(c *Candidate, units []int32) term {
	var change term
	for _, unit := range units {
		curve := &f.single[unit]
		x := c.Output[unit]
		now := curve.smoothTerm(x, curve.growthAt(x))

		f.trialTerms[unit] = now
		change = change.plus(now.minus(c.terms[unit]))
	}

	return change
}

// quadraticChange is smoothChange for a goal with no exponential and no limit, such as the least cost.
func (f *fleetCurves) quadraticChange(c *Candidate, units []int32) float64 {
	var change float64
	for _, unit := range units {
		now := f.single[unit].value.polynomial(c.Output[unit])

		f.trialTerms[unit].value = now
		change += now - c.terms[unit].value
	}

	return change
}

// addRipples completes a change. Ripples are never negative, so it stops as soon as the value reaches the cutoff.
func (f *fleetCurves) addRipples(change term, c *Candidate, units []int32, cutoff float64) term {
	for _, unit := range units {
		if change.value >= cutoff {
			break
		}

		curve := &f.single[unit]
		ripple := curve.rippleAt(c.Output[unit])
		added := term{curve.value.valveAmp * ripple, curve.limited.valveAmp * ripple}

		f.trialTerms[unit] = f.trialTerms[unit].plus(added)
		change = change.plus(added)
	}

	return change
}

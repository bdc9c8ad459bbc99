package search

import "math"

// Raw is a dispatch that has not been repaired, for methods that penalise imbalance.
type Raw struct {
	// Score is as a candidate's, and Surplus is output less demand and loss.
	Score, Surplus float64
}

// Penalty scores dispatches as they are, with an exterior penalty on the balance.
type Penalty struct {
	p     *Problem
	trial *Candidate
	// price and width are the fleet's typical rise in score for a MW, and its range in MW.
	price, width float64
}

// NewPenalty returns a scorer of unrepaired dispatches.
func (p *Problem) NewPenalty() *Penalty {
	s := &Penalty{p: p, trial: p.NewCandidate(), width: 1e-9}
	for i := range p.Units() {
		s.width += p.Fleet.High[i] - p.Fleet.Low[i]
	}
	s.price = p.swing().value / s.width
	return s
}

// Evaluate scores a dispatch at the nearest allowed outputs. It costs one evaluation.
func (s *Penalty) Evaluate(output []float64) Raw {
	s.trial.Reset(output)
	s.p.used++
	return Raw{s.p.score(s.p.rise(s.trial, s.p.all, math.Inf(1))), s.trial.Surplus()}
}

// Weight returns the factor on the squared imbalance at which the best dispatch
// misses the balance by about the given share of the fleet's range.
func (s *Penalty) Weight(share float64) float64 { return s.price / (2 * share * s.width) }

// Tightening returns that factor for a share which falls as the budget is spent.
// A light penalty lets a population move; a heavy one makes it balance.
func (s *Penalty) Tightening() float64 { return s.Weight(0.05 * math.Pow(0.02, s.p.Progress())) }

// Penalised is equation 6 of the real-coded GA's paper.
func (r Raw) Penalised(weight float64) float64 { return r.Score + weight*r.Surplus*r.Surplus }

// Gradient writes the slope of the penalised score of the dispatch last evaluated.
func (s *Penalty) Gradient(slopes []float64, weight float64) {
	const step = 1e-4 // MW
	for i, x := range s.trial.Output {
		slopes[i] = (s.p.termAt(i, x+step).value-s.p.termAt(i, x-step).value)/(2*step) + 2*weight*s.trial.Surplus()*s.trial.Delivery(i)
	}
}

// Offer repairs a dispatch and enters it as a result. It costs one evaluation.
func (p *Problem) Offer(output []float64) {
	if p.offered == nil {
		p.offered = p.NewCandidate()
	}
	if p.used < p.budget {
		p.Load(p.offered, output)
	}
}

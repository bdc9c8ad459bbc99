package highs

import (
	"log/slog"
	"math"

	"github.com/tetratelabs/wazero/api"
)

// Constants of the C API.
const (
	rowWise          = 2
	minimise         = 1
	statusError      = -1
	feasibleSolution = 2
	devexPricing     = 1

	modelOptimal               = 7
	modelInfeasible            = 8
	modelUnboundedOrInfeasible = 9
)

// heuristics are the options that make HiGHS search for solutions away from its tree, or start again.
var heuristics = []string{
	"mip_heuristic_run_rins",
	"mip_heuristic_run_rens",
	"mip_heuristic_run_root_reduced_cost",
	"mip_heuristic_run_feasibility_jump",
	"mip_allow_restart",
}

// Solve minimises a model whose objective is bounded below.
func (s *Session) Solve(m *Model, options Options) (Solution, error) {
	if m.Columns() == 0 {
		return solveEmpty(m), nil
	}

	s.start()
	began := s.ticks

	h := solver{Session: s, model: m, handle: s.call(create)}
	h.configure(options)
	solution := h.solve(options)
	solution.Ticks = s.ticks - began

	if options.Cutoff != nil {
		solution.Bound = min(solution.Bound, *options.Cutoff)
	}

	s.call(destroy, h.handle)
	s.freeAll()

	return solution, s.failure()
}

// solveEmpty solves a model with no variables, on which HiGHS does not look at the rows.
func solveEmpty(m *Model) Solution {
	for row := range m.Rows() {
		if m.rowLow[row] > 0 || m.rowHigh[row] < 0 {
			return Solution{Bound: math.Inf(1)}
		}
	}

	return Solution{Values: []float64{}, Duals: make([]float64, m.Rows())}
}

// solver is one HiGHS object with its model.
type solver struct {
	*Session
	model  *Model
	handle uint64
}

func (h solver) configure(options Options) {
	h.switchOff("output_flag")
	h.setNumber("time_limit", float64(options.Ticks)/ticksPerSecond)

	if h.model.Integers() == 0 {
		// The programs come with their fixed parts already taken out.
		h.call(setStringOptionValue, h.handle, h.text("presolve"), h.text("off"))
		h.setWhole("simplex_dual_edge_weight_strategy", devexPricing)

		return
	}

	// On these programs strong branching costs more than it saves, and so does a large pool of cuts.
	h.setWhole("mip_pscost_minreliable", 0)
	h.setWhole("mip_pool_soft_limit", 50)
	h.setNumber("mip_rel_gap", options.RelativeGap)
	h.setNumber("mip_abs_gap", options.Gap)

	if options.Cutoff == nil {
		return
	}

	// With a good solution in hand, the work is better spent on the tree.
	h.setNumber("objective_bound", *options.Cutoff)
	for _, name := range heuristics {
		h.switchOff(name)
	}
}

func (h solver) switchOff(option string) {
	h.call(setBoolOptionValue, h.handle, h.text(option), 0)
}

func (h solver) setWhole(option string, value uint64) {
	h.call(setIntOptionValue, h.handle, h.text(option), value)
}

func (h solver) setNumber(option string, value float64) {
	h.call(setDoubleOptionValue, h.handle, h.text(option), api.EncodeF64(value))
}

func (h solver) solve(options Options) Solution {
	unknown := Solution{Bound: math.Inf(-1)}

	if !h.pass() {
		slog.Warn("HiGHS refused a model, so it gives no bound; the case's numbers may be too large or too small")
		return unknown
	}

	if basis := options.Basis; basis != nil {
		h.call(setBasis, h.handle, write(h.Session, basis.Columns), write(h.Session, basis.Rows))
	}

	if !succeeded(h.call(run, h.handle)) {
		slog.Warn("HiGHS failed on a model, so it gives no bound")
		return unknown
	}

	status := api.DecodeI32(h.call(getModelStatus, h.handle))

	switch {
	case status == modelInfeasible || status == modelUnboundedOrInfeasible:
		return Solution{Bound: math.Inf(1)}
	case h.model.Integers() > 0:
		return h.mixedSolution(options.Cutoff)
	case status == modelOptimal:
		return h.linearSolution()
	}

	return unknown
}

func succeeded(status uint64) bool { return api.DecodeI32(status) != statusError }

// pass hands the model to HiGHS, and reports whether it was taken.
func (h solver) pass() bool {
	s, m := h.Session, h.model

	return succeeded(h.call(passMip, h.handle,
		uint64(m.Columns()), uint64(m.Rows()), uint64(m.Entries()),
		rowWise, minimise, api.EncodeF64(0),
		write(s, m.cost), write(s, m.low), write(s, m.high),
		write(s, m.rowLow), write(s, m.rowHigh),
		write(s, m.starts), write(s, m.columns), write(s, m.factors),
		write(s, m.kinds)))
}

func (h solver) mixedSolution(cutoff *float64) Solution {
	bound := newResult[float64](h.Session, 1)
	known := succeeded(h.call(getDoubleInfoValue, h.handle, h.text("mip_dual_bound"), bound.address))

	solution := Solution{Bound: math.Inf(-1)}
	if known {
		solution.Bound = bound.read()[0]
	}

	status := newResult[int32](h.Session, 1)
	h.call(getIntInfoValue, h.handle, h.text("primal_solution_status"), status.address)

	// HiGHS keeps whatever solution it comes across.
	isOfInterest := cutoff == nil || api.DecodeF64(h.call(getObjectiveValue, h.handle)) < *cutoff

	if status.read()[0] == feasibleSolution && isOfInterest {
		values := newResult[float64](h.Session, h.model.Columns())
		h.call(getSolution, h.handle, values.address, 0, 0, 0)
		solution.Values = values.read()
	}

	return solution
}

func (h solver) linearSolution() Solution {
	values := newResult[float64](h.Session, h.model.Columns())
	duals := newResult[float64](h.Session, h.model.Rows())
	h.call(getSolution, h.handle, values.address, 0, 0, duals.address)

	columns := newResult[Status](h.Session, h.model.Columns())
	rows := newResult[Status](h.Session, h.model.Rows())
	h.call(getBasis, h.handle, columns.address, rows.address)

	return Solution{
		Values: values.read(),
		Bound:  api.DecodeF64(h.call(getObjectiveValue, h.handle)),
		Duals:  duals.read(),
		Basis:  &Basis{Columns: columns.read(), Rows: rows.read()},
	}
}

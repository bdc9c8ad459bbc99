package highs

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"log/slog"
	"math"
	"slices"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"
)

// Constants of the C API.
const (
	rowWise, minimise     = 2, 1
	feasibleSolution      = 2
	optimal, infeasible   = 7, 8
	unboundedOrInfeasible = 9
	statusError           = -1
)

// Solve minimises a bounded model in an instance of its own.
func (m *Model) Solve(ctx context.Context, limits Limits) (Solution, error) {
	e := shared()
	select {
	case <-ctx.Done():
		return Solution{}, ctx.Err()
	case <-e.ready:
	}
	if e.err != nil {
		return Solution{}, fmt.Errorf("loading HiGHS: %w", e.err)
	}
	ticks := 0
	ctx = context.WithValue(ctx, clockKey{}, &ticks)
	module, err := e.runtime.InstantiateModule(ctx, e.module, wazero.NewModuleConfig().WithName("").WithStartFunctions(initialise))
	if err != nil {
		return Solution{}, cmp.Or(ctx.Err(), fmt.Errorf("starting HiGHS: %w", err))
	}
	defer func() { _ = module.Close(ctx) }() // it only frees memory
	in := &instance{ctx: ctx, module: module}
	solution := in.solve(m, limits)
	if solution.Ticks = ticks; in.err != nil {
		return Solution{}, cmp.Or(ctx.Err(), fmt.Errorf("HiGHS: %w", in.err))
	}
	return solution, nil
}

// instance keeps the first error, after which its calls do nothing.
type instance struct {
	ctx    context.Context //nolint:containedctx // an instance lives for one call
	module api.Module
	err    error
}

func (in *instance) call(name string, args ...uint64) uint64 {
	if in.err != nil {
		return 0
	}
	results, err := in.module.ExportedFunction(name).Call(in.ctx, args...)
	if in.err = err; len(results) == 0 {
		return 0
	}
	return results[0]
}

// put copies numbers into the instance and returns their address.
func put[T byte | int32 | float64](in *instance, values []T) uint64 {
	data, _ := binary.Append(nil, binary.LittleEndian, values) // fixed-size values always encode
	address := in.call(malloc, uint64(len(data)+8))
	if in.err == nil && (address == 0 || !in.module.Memory().Write(uint32(address), data)) {
		in.err = errors.New("out of memory")
	}
	return address
}

func (in *instance) text(s string) uint64 { return put(in, append([]byte(s), 0)) }

func (in *instance) solve(m *Model, limits Limits) Solution {
	h, memory := in.call(create), in.module.Memory()
	in.call(setBoolOption, h, in.text("output_flag"), 0)
	for _, name := range []string{"mip_heuristic_run_rins", "mip_heuristic_run_rens", "mip_heuristic_run_root_reduced_cost", "mip_heuristic_run_feasibility_jump", "mip_allow_restart"} {
		if m.guessed != nil { // with a good solution in hand, the work is better spent on the bound
			in.call(setBoolOption, h, in.text(name), 0)
		}
	}
	in.call(setDoubleOption, h, in.text("mip_rel_gap"), api.EncodeF64(limits.Gap))
	in.call(setDoubleOption, h, in.text("time_limit"), api.EncodeF64(float64(limits.Ticks)/1000))
	passed := in.call(passMip, h, uint64(len(m.cost)), uint64(len(m.rowLow)), uint64(len(m.factors)), rowWise, minimise, api.EncodeF64(0),
		put(in, m.cost), put(in, m.low), put(in, m.high), put(in, m.rowLow), put(in, m.rowHigh),
		put(in, m.starts), put(in, m.columns), put(in, m.factors), put(in, m.whole))
	solution := Solution{Bound: math.Inf(-1)}
	if api.DecodeI32(passed) == statusError {
		slog.Warn("HiGHS refused a model, so it gives no bound; the case's numbers may be too large or too small")
		return solution
	}
	mixed := slices.Contains(m.whole, 1)
	if m.guessed != nil && mixed {
		in.call(setSparse, h, uint64(len(m.guessed)), put(in, m.guessed), put(in, m.guesses))
	}
	if api.DecodeI32(in.call(run, h)) == statusError {
		slog.Warn("HiGHS failed on a model, so it gives no bound")
		return solution
	}
	status, scratch := api.DecodeI32(in.call(getModelStatus, h)), put(in, []float64{math.Inf(-1)})
	if solution.Infeasible = status == infeasible || status == unboundedOrInfeasible; solution.Infeasible {
		return solution
	}
	if mixed {
		in.call(getDoubleInfo, h, in.text("mip_dual_bound"), scratch)
		solution.Bound, _ = memory.ReadFloat64Le(uint32(scratch))
	} else if status == optimal {
		solution.Bound = api.DecodeF64(in.call(getObjective, h))
	}
	in.call(getIntInfo, h, in.text("primal_solution_status"), scratch)
	if found, _ := memory.ReadUint32Le(uint32(scratch)); found == feasibleSolution {
		solution.Values = make([]float64, len(m.cost))
		address := put(in, solution.Values)
		in.call(getSolution, h, address, 0, 0, 0)
		for k := range solution.Values {
			solution.Values[k], _ = memory.ReadFloat64Le(uint32(address) + 8*uint32(k))
		}
	}
	return solution
}

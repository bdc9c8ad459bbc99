package highs

import (
	"context"
	"errors"

	"github.com/tetratelabs/wazero/api"
)

// imported returns what the module gets in place of Emscripten's JavaScript: a
// clock, more memory, and no files or environment.
func imported(name string) api.GoModuleFunc {
	switch name {
	case "c", "j": // emscripten_get_now, emscripten_date_now
		return milliseconds
	case "p": // clock_time_get
		return nanoseconds
	case "q": // emscripten_resize_heap
		return resizeHeap
	case "o": // environ_sizes_get
		return emptyEnvironment
	case "f": // fd_write
		return badFile
	case "a", "b", "k", "r": // cxa_throw, exit, abort, proc_exit
		return abort
	}

	return func(_ context.Context, _ api.Module, stack []uint64) { clear(stack) }
}

// ticksPerSecond turns ticks into the time that HiGHS believes to have passed.
const ticksPerSecond = 1000

type clockKey struct{}

// tick advances a session's clock by a millisecond. It is also where a cancelled
// solve ends: wazero turns the panic into the call's error.
func tick(ctx context.Context) int {
	if err := ctx.Err(); err != nil {
		panic(err)
	}

	ticks := ctx.Value(clockKey{}).(*int)
	*ticks++

	return *ticks
}

func milliseconds(ctx context.Context, _ api.Module, stack []uint64) {
	stack[0] = api.EncodeF64(float64(tick(ctx)))
}

func nanoseconds(ctx context.Context, m api.Module, stack []uint64) {
	m.Memory().WriteUint64Le(uint32(stack[2]), uint64(tick(ctx))*1e6)
	stack[0] = 0
}

// resizeHeap grows the memory by half, or to the size that is asked for, and answers 1 if it could.
func resizeHeap(_ context.Context, m api.Module, stack []uint64) {
	have := m.Memory().Size() / pageSize
	need := uint32(stack[0])/pageSize + 1
	pages := max(need, min(have*3/2, mostPages))

	_, grown := m.Memory().Grow(pages - have)

	stack[0] = 0
	if grown {
		stack[0] = 1
	}
}

func emptyEnvironment(_ context.Context, m api.Module, stack []uint64) {
	m.Memory().WriteUint32Le(uint32(stack[0]), 0)
	m.Memory().WriteUint32Le(uint32(stack[1]), 0)
	stack[0] = 0
}

func badFile(_ context.Context, _ api.Module, stack []uint64) {
	const ebadf = 8

	stack[0] = ebadf
}

func abort(context.Context, api.Module, []uint64) {
	panic(errors.New("aborted, perhaps for want of memory"))
}

package highs

import (
	"context"
	_ "embed"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"sync"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"
	"github.com/tetratelabs/wazero/experimental"
)

// The module's names are minified, so they hold for this one file. A test pins its hash.
//
//go:embed highs.wasm
var wasm []byte

// What the module exports.
const (
	initialise      = "v"
	create          = "F"
	run             = "N"
	passMip         = "V"
	setBoolOption   = "ia"
	setDoubleOption = "ka"
	getIntInfo      = "Aa"
	getDoubleInfo   = "Ba"
	getSolution     = "Ea"
	getModelStatus  = "Ga"
	getObjective    = "Ka"
	setSparse       = "Wa"
	malloc          = "uc"
)

const (
	pageSize  = 1 << 16
	mostPages = 1 << 14 // 1 GB
)

type engine struct {
	runtime wazero.Runtime
	module  wazero.CompiledModule
	err     error
	ready   chan struct{}
}

// shared starts compiling the module. That takes seconds, so the machine code is
// kept in the user's cache folder where there is one.
var shared = sync.OnceValue(func() *engine {
	e := &engine{ready: make(chan struct{})}
	go func() {
		defer close(e.ready)
		config := wazero.NewRuntimeConfig().WithMemoryLimitPages(mostPages)
		if dir, err := os.UserCacheDir(); err == nil {
			if cache, err := wazero.NewCompilationCacheWithDir(filepath.Join(dir, "wattfront")); err == nil && e.compile(config.WithCompilationCache(cache)) == nil {
				return
			}
		}
		e.err = e.compile(config)
	}()
	return e
})

func (e *engine) compile(config wazero.RuntimeConfig) (err error) {
	ctx := experimental.WithCompilationWorkers(context.Background(), runtime.GOMAXPROCS(0))
	e.runtime = wazero.NewRuntimeWithConfig(ctx, config)
	if e.module, err = e.runtime.CompileModule(ctx, wasm); err != nil {
		return err
	}
	host := e.runtime.NewHostModuleBuilder("a")
	for _, f := range e.module.ImportedFunctions() {
		_, name, _ := f.Import()
		host.NewFunctionBuilder().WithGoModuleFunction(imported(name), f.ParamTypes(), f.ResultTypes()).Export(name)
	}
	_, err = host.Instantiate(ctx)
	return err
}

type clockKey struct{}

// tick advances a solve's clock by a millisecond. It is also where a cancelled
// solve ends: wazero turns the panic into the call's error.
func tick(ctx context.Context) int {
	ticks := ctx.Value(clockKey{}).(*int)
	if err := ctx.Err(); err != nil {
		panic(err)
	}
	*ticks++
	return *ticks
}

// imported returns what the module gets in place of Emscripten's JavaScript: a
// clock, more memory, and no files or environment.
func imported(name string) api.GoModuleFunc {
	switch name {
	case "c", "j": // emscripten_get_now, emscripten_date_now
		return func(ctx context.Context, _ api.Module, stack []uint64) { stack[0] = api.EncodeF64(float64(tick(ctx))) }
	case "p": // clock_time_get
		return func(ctx context.Context, m api.Module, stack []uint64) {
			m.Memory().WriteUint64Le(uint32(stack[2]), uint64(tick(ctx))*1e6)
			stack[0] = 0
		}
	case "q": // emscripten_resize_heap
		return func(_ context.Context, m api.Module, stack []uint64) {
			have, want := m.Memory().Size()/pageSize, uint32(stack[0])/pageSize+1
			stack[0] = 0
			if _, ok := m.Memory().Grow(max(want, min(have*3/2, mostPages)) - have); ok {
				stack[0] = 1
			}
		}
	case "o": // environ_sizes_get
		return func(_ context.Context, m api.Module, stack []uint64) {
			m.Memory().WriteUint32Le(uint32(stack[0]), 0)
			m.Memory().WriteUint32Le(uint32(stack[1]), 0)
			stack[0] = 0
		}
	case "f": // fd_write
		return func(_ context.Context, _ api.Module, stack []uint64) { stack[0] = 8 } // EBADF
	case "a", "b", "k", "r": // cxa_throw, exit, abort, proc_exit
		return func(context.Context, api.Module, []uint64) { panic(errors.New("aborted, perhaps for want of memory")) }
	}
	return func(_ context.Context, _ api.Module, stack []uint64) { clear(stack) }
}

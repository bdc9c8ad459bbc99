package highs

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/experimental"
)

// The module's names are minified, so they hold for this one file. A test pins its hash.
//
//go:embed highs.wasm
var wasm []byte

// export is the name of a function of the module.
type export string

// The functions that are called. Those of HiGHS are its C API's, without the prefix Highs_.
const (
	initialise           export = "v"
	malloc               export = "uc"
	free                 export = "tc"
	create               export = "F"
	destroy              export = "G"
	run                  export = "N"
	passMip              export = "V"
	setBoolOptionValue   export = "ia"
	setIntOptionValue    export = "ja"
	setDoubleOptionValue export = "ka"
	setStringOptionValue export = "la"
	getIntInfoValue      export = "Aa"
	getDoubleInfoValue   export = "Ba"
	getSolution          export = "Ea"
	getBasis             export = "Fa"
	getModelStatus       export = "Ga"
	getObjectiveValue    export = "Ka"
	setBasis             export = "Sa"
)

// engine is the compiled module, which every session shares.
type engine struct {
	runtime wazero.Runtime
	module  wazero.CompiledModule
	err     error
	ready   chan struct{}
}

var sharedEngine = sync.OnceValue(func() *engine {
	e := &engine{ready: make(chan struct{})}

	go func() {
		defer close(e.ready)
		e.err = e.load()
	}()

	return e
})

// Preload starts loading HiGHS in the background, so that the first solve need not wait as long.
func Preload() { sharedEngine() }

// awaitEngine returns the engine once it is loaded.
func awaitEngine(ctx context.Context) (*engine, error) {
	e := sharedEngine()

	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case <-e.ready:
	}

	if e.err != nil {
		return nil, fmt.Errorf("loading HiGHS: %w", e.err)
	}

	return e, nil
}

// load compiles the module. That takes seconds, so the machine code is kept in
// the user's cache folder where there is one.
func (e *engine) load() error {
	if folder, err := os.UserCacheDir(); err == nil {
		if err := e.compileCached(wasm, filepath.Join(folder, "wattfront")); err == nil {
			return nil
		}
	}

	return e.compile(wasm, nil)
}

// compileCached replaces machine code that cannot be read, which wazero would leave in place for ever.
func (e *engine) compileCached(module []byte, folder string) error {
	try := func() error {
		cache, err := wazero.NewCompilationCacheWithDir(folder)
		if err != nil {
			return err
		}

		return e.compile(module, cache)
	}

	if err := try(); err == nil {
		return nil
	}

	if err := clearCache(folder); err != nil {
		return err
	}

	return try()
}

// clearCache removes wazero's own folders, and nothing that someone has put beside them.
func clearCache(folder string) error {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return err
	}

	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), "wazero-") {
			err = errors.Join(err, os.RemoveAll(filepath.Join(folder, entry.Name())))
		}
	}

	return err
}

// compile keeps the machine code in a cache, unless that is nil.
func (e *engine) compile(module []byte, cache wazero.CompilationCache) (err error) {
	ctx := experimental.WithCompilationWorkers(context.Background(), runtime.GOMAXPROCS(0))
	config := wazero.NewRuntimeConfig().WithMemoryLimitPages(mostPages).WithCompilationCache(cache)

	e.runtime = wazero.NewRuntimeWithConfig(ctx, config)

	e.module, err = e.runtime.CompileModule(ctx, module)
	if err != nil {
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

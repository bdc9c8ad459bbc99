package highs

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"
	"github.com/tetratelabs/wazero/experimental"
)

// Session is one instance of HiGHS, for a run of solves. It is not safe for concurrent use.
// It keeps its first error, after which its calls do nothing.
type Session struct {
	ctx       context.Context //nolint:containedctx // a session lives for one task
	module    api.Module
	functions map[export]api.Function
	// allocated are the addresses to free when the solve in hand ends.
	allocated []uint64
	ticks     int
	err       error
}

// NewSession returns a session that ends with ctx. HiGHS starts only when it is first asked to solve.
func NewSession(ctx context.Context) *Session {
	s := &Session{functions: map[export]api.Function{}}
	s.ctx = context.WithValue(ctx, clockKey{}, &s.ticks)

	return s
}

// Close frees the session's memory.
func (s *Session) Close() {
	if s.module != nil {
		_ = s.module.Close(s.ctx) // there are no files to flush
	}
}

// start instantiates the module, if that is still to do.
func (s *Session) start() {
	if s.module != nil || s.err != nil {
		return
	}

	e, err := awaitEngine(s.ctx)
	if err != nil {
		s.err = err
		return
	}

	ctx := experimental.WithMemoryAllocator(s.ctx, allocator)
	config := wazero.NewModuleConfig().WithName("").WithStartFunctions(string(initialise))

	module, err := e.runtime.InstantiateModule(ctx, e.module, config)
	if err != nil {
		s.err = err
		return
	}

	s.module = module
}

// failure returns the session's error, which is the context's if that has ended.
func (s *Session) failure() error {
	if s.err == nil {
		return nil
	}

	return cmp.Or(s.ctx.Err(), fmt.Errorf("HiGHS: %w", s.err))
}

func (s *Session) call(name export, args ...uint64) uint64 {
	if s.err != nil {
		return 0
	}

	if s.functions[name] == nil {
		s.functions[name] = s.module.ExportedFunction(string(name))
	}

	results, err := s.functions[name].Call(s.ctx, args...)
	s.err = err
	if len(results) == 0 {
		return 0
	}

	return results[0]
}

// number is what the C API's arrays hold.
type number interface {
	byte | int32 | Status | float64
}

// write copies numbers into the instance and returns their address.
func write[T number](s *Session, values []T) uint64 {
	data, _ := binary.Append(nil, binary.LittleEndian, values) // numbers always encode

	address := s.call(malloc, uint64(len(data)+8))
	if s.err != nil {
		return 0
	}

	if address == 0 || !s.module.Memory().Write(uint32(address), data) {
		s.err = errors.New("out of memory")
		return 0
	}

	s.allocated = append(s.allocated, address)

	return address
}

// result is an array that a call fills in.
type result[T number] struct {
	session *Session
	values  []T
	address uint64
}

func newResult[T number](s *Session, count int) result[T] {
	values := make([]T, count)

	return result[T]{session: s, values: values, address: write(s, values)}
}

// read copies the array out of the instance.
func (r result[T]) read() []T {
	if r.session.err != nil {
		return r.values
	}

	data, _ := r.session.module.Memory().Read(uint32(r.address), uint32(binary.Size(r.values))) // write has checked it
	_, r.session.err = binary.Decode(data, binary.LittleEndian, r.values)

	return r.values
}

// text copies a string into the instance, as C ends it.
func (s *Session) text(text string) uint64 { return write(s, append([]byte(text), 0)) }

func (s *Session) freeAll() {
	for _, address := range s.allocated {
		s.call(free, address)
	}

	s.allocated = s.allocated[:0]
}

package highs

import (
	"runtime"
	"time"

	"github.com/tetratelabs/wazero/experimental"
)

const (
	pageSize  = 1 << 16
	mostPages = 1 << 14 // 1 GB
)

// memory is a session's linear memory. A front opens a session for each point, so
// the buffer is handed on to the next, and not left for the garbage collector.
type memory struct {
	buffer []byte
}

// spareMemories holds a buffer for each core.
var spareMemories = make(chan *memory, runtime.GOMAXPROCS(0))

// keptFor is how long the spares outlive the last session, so that an idle server is small again.
const keptFor = 10 * time.Second

var expiry = time.AfterFunc(keptFor, func() {
	for range len(spareMemories) {
		takeSpare()
	}
})

var allocator = experimental.MemoryAllocatorFunc(func(_, _ uint64) experimental.LinearMemory { return takeSpare() })

// takeSpare returns a spare memory, or else a new one.
func takeSpare() *memory {
	select {
	case m := <-spareMemories:
		return m
	default:
		return new(memory)
	}
}

// Reallocate grows the memory. The new part is zero.
func (m *memory) Reallocate(size uint64) []byte {
	used := len(m.buffer)

	if size <= uint64(cap(m.buffer)) {
		m.buffer = m.buffer[:size]
		clear(m.buffer[used:])

		return m.buffer
	}

	larger := make([]byte, size)
	copy(larger, m.buffer)
	m.buffer = larger

	return m.buffer
}

// Free hands the buffer on.
func (m *memory) Free() {
	expiry.Reset(keptFor)

	select {
	case spareMemories <- &memory{buffer: m.buffer[:0]}:
	default:
	}
}

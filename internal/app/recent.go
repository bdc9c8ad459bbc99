package app

import (
	"slices"
	"sync"
)

// recent keeps the values that were last used, up to a count and a total size. It is safe for concurrent use.
type recent[K comparable, V any] struct {
	mostEntries, mostSize int

	mu sync.Mutex
	// entries has the last used at its end.
	entries []entry[K, V]
	size    int
}

type entry[K comparable, V any] struct {
	key   K
	value V
	size  int
}

func (r *recent[K, V]) get(key K) (value V, ok bool) {
	r.mu.Lock()
	defer r.mu.Unlock()

	k := r.index(key)
	if k < 0 {
		return value, false
	}

	found := r.entries[k]
	r.entries = append(slices.Delete(r.entries, k, k+1), found)

	return found.value, true
}

func (r *recent[K, V]) put(key K, value V, size int) {
	r.mu.Lock()
	defer r.mu.Unlock()

	if size > r.mostSize || r.index(key) >= 0 {
		return
	}

	r.entries = append(r.entries, entry[K, V]{key, value, size})
	r.size += size

	for r.size > r.mostSize || len(r.entries) > r.mostEntries {
		r.size -= r.entries[0].size
		r.entries = slices.Delete(r.entries, 0, 1)
	}
}

func (r *recent[K, V]) index(key K) int {
	return slices.IndexFunc(r.entries, func(e entry[K, V]) bool { return e.key == key })
}

// Package cases holds the built-in cases: test systems from the literature, and one invented system.
package cases

import (
	"cmp"
	"embed"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/wattfront/wattfront/dispatch"
)

//go:embed *.json
var files embed.FS

// Named returns a fresh copy of the built-in case with that name, if there is one.
func Named(name string) (*dispatch.Case, bool) {
	data, err := files.ReadFile(name + ".json")
	if err != nil {
		return nil, false
	}
	c, err := dispatch.ParseCase(data)
	if err != nil {
		panic(fmt.Sprintf("built-in case %s: %v", name, err))
	}
	return c, true
}

// All returns fresh copies of the built-in cases, by family and then by size.
func All() []*dispatch.Case {
	all := slices.Clone(parsed())
	for i, c := range all {
		all[i] = c.Clone()
	}
	return all
}

var parsed = sync.OnceValue(func() []*dispatch.Case {
	entries, _ := files.ReadDir(".") // the root of an embedded folder always exists

	var all []*dispatch.Case
	for _, entry := range entries {
		c, _ := Named(strings.TrimSuffix(entry.Name(), ".json"))
		all = append(all, c)
	}

	family := func(c *dispatch.Case) string { return c.Name[:strings.IndexAny(c.Name, "0123456789")] }
	slices.SortFunc(all, func(a, b *dispatch.Case) int {
		return cmp.Or(
			cmp.Compare(family(a), family(b)),
			cmp.Compare(len(a.Units), len(b.Units)),
			cmp.Compare(a.Name, b.Name))
	})

	return all
})

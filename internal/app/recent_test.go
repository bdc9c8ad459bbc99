package app

import "testing"

func TestRecentDropsWhatWasUsedLongestAgo(t *testing.T) {
	cache := recent[string, int]{mostEntries: 3, mostSize: 10}
	has := func(key string) bool {
		_, ok := cache.get(key)
		return ok
	}

	cache.put("first", 1, 4)
	cache.put("second", 2, 4)
	has("first")
	cache.put("third", 3, 4)
	cache.put("too large", 4, 11)

	if has("second") || has("too large") || !has("first") || !has("third") {
		t.Errorf("within its size it holds %v", cache.entries)
	}

	cache.put("fourth", 5, 1)
	cache.put("fifth", 6, 1)

	if has("first") || !has("third") {
		t.Errorf("within its count it holds %v", cache.entries)
	}
}

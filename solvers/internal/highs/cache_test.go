package highs

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"
)

// smallModule has one function, which does nothing. It compiles at once, where HiGHS takes seconds.
const smallModule = "\x00asm\x01\x00\x00\x00" +
	"\x01\x04\x01\x60\x00\x00" + // the types
	"\x03\x02\x01\x00" + // the functions
	"\x0a\x04\x01\x02\x00\x0b" // their code

// cachedCode compiles the small module, and returns the file of its machine code with that file's content.
func cachedCode(t *testing.T, folder string) (path string, code []byte) {
	t.Helper()

	if err := new(engine).compileCached([]byte(smallModule), folder); err != nil {
		t.Fatal(err)
	}

	paths, err := filepath.Glob(filepath.Join(folder, "wazero-*", "*"))
	if err != nil || len(paths) != 1 {
		t.Fatalf("the cache holds %q (%v)", paths, err)
	}

	code, err = os.ReadFile(paths[0])
	if err != nil {
		t.Fatal(err)
	}

	return paths[0], code
}

func TestATruncatedCacheFileIsReplaced(t *testing.T) {
	folder := t.TempDir()
	path, whole := cachedCode(t, folder)

	for _, length := range []int{0, 3, len(whole) / 2, len(whole) - 1} {
		if err := os.WriteFile(path, whole[:length], 0o600); err != nil {
			t.Fatal(err)
		}

		if _, code := cachedCode(t, folder); !bytes.Equal(code, whole) {
			t.Errorf("cut to %d of %d bytes, the file then has %d", length, len(whole), len(code))
		}
	}
}

// Package text turns the bytes of a CSV, TSV or blank-aligned file into cells.
package text

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/wattfront/wattfront/dispatch"
)

// Decode returns a file's text with plain line ends. It reports whether it had
// to assume Windows-1252, which no file declares.
func Decode(data []byte) (text string, guessed bool, err error) {
	wide := wideEncoding(data)

	switch {
	case wide != nil:
		data, err = wide.NewDecoder().Bytes(data)
	case !utf8.Valid(data):
		data = fromWindows(data)
		guessed = true
	}

	text = strings.TrimLeft(string(data), "\ufeff")
	text = strings.TrimRight(text, "\x00\x1a")

	if err != nil || strings.ContainsRune(text, 0) {
		return "", false, dispatch.Invalid("file",
			"this is not a text file or an XLSX workbook; "+
				"Wattfront reads CSV, TSV, text, XLSX, JSON and MATLAB .m files")
	}

	if strings.TrimSpace(text) == "" {
		return "", false, dispatch.Invalid("file", "the file is empty")
	}

	text = strings.ReplaceAll(text, "\r\n", "\n")

	return strings.ReplaceAll(text, "\r", "\n"), guessed, nil
}

// wideEncoding knows UTF-16 and UTF-32 by their marks, and UTF-16 also by its zeros. For any other it returns nil.
func wideEncoding(data []byte) encoding.Encoding {
	head := data[:min(len(data), 400)]

	var zeros [2]int // at even and at odd places
	for k, b := range head {
		if b == 0 {
			zeros[k%2]++
		}
	}

	many := len(head) / 4
	few := len(head) / 16

	switch {
	case bytes.HasPrefix(data, []byte{0xff, 0xfe, 0, 0}), bytes.HasPrefix(data, []byte{0, 0, 0xfe, 0xff}):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}), zeros[1] > many && zeros[0] <= few:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.HasPrefix(data, []byte{0xfe, 0xff}), zeros[0] > many && zeros[1] <= few:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}

	return nil
}

// fromWindows reads bytes as Windows-1252. In a file that is mostly UTF-8, it
// reads only the stray bytes so, and they do not spoil the rest.
func fromWindows(data []byte) (text []byte) {
	sound := 0
	for _, r := range string(data) {
		if r == utf8.RuneError {
			sound--
		} else if r >= utf8.RuneSelf {
			sound++
		}
	}

	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError || sound < 0 {
			r = charmap.Windows1252.DecodeByte(data[0])
			size = 1
		}

		text = utf8.AppendRune(text, r)
		data = data[size:]
	}

	return text
}

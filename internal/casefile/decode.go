package casefile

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
	var from encoding.Encoding
	head := data[:min(len(data), 400)]
	zeros := func(parity int) (count int) {
		for k := parity; k < len(head); k += 2 {
			if head[k] == 0 {
				count++
			}
		}
		return count
	}
	switch {
	case bytes.HasPrefix(data, []byte{0xff, 0xfe, 0, 0}), bytes.HasPrefix(data, []byte{0, 0, 0xfe, 0xff}):
		from = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}), zeros(1) > len(head)/4 && zeros(0) <= len(head)/16:
		from = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.HasPrefix(data, []byte{0xfe, 0xff}), zeros(0) > len(head)/4 && zeros(1) <= len(head)/16:
		from = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case !utf8.Valid(data):
		data, guessed = fromWindows(data), true
	}
	if from != nil {
		data, err = from.NewDecoder().Bytes(data)
	}
	text = strings.TrimRight(strings.TrimLeft(string(data), "\ufeff"), "\x00\x1a")
	if err != nil || strings.ContainsRune(text, 0) {
		return "", false, dispatch.Invalid("file", "this is not a text file or an XLSX workbook; Wattfront reads CSV, TSV, text, XLSX, JSON and MATPOWER .m files")
	}
	if strings.TrimSpace(text) == "" {
		return "", false, dispatch.Invalid("file", "the file is empty")
	}
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n"), guessed, nil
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
	for data = bytes.TrimPrefix(data, []byte("\ufeff")); len(data) > 0; {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError || sound < 0 {
			r, size = charmap.Windows1252.DecodeByte(data[0]), 1
		}
		text, data = utf8.AppendRune(text, r), data[size:]
	}
	return text
}

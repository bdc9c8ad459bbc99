package pglibuc

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
)

func checkSyntax(text string) error {
	err := json.Unmarshal([]byte(text), new(json.RawMessage))

	fault, isFault := errors.AsType[*json.SyntaxError](err)
	if !isFault {
		return err
	}

	line := 1 + strings.Count(text[:fault.Offset], "\n")

	return dispatch.Invalid("file", "line %d: this is not valid JSON: %v", line, fault)
}

// object is a JSON object with its keys in order. It remembers which have been asked for, and its first fault.
type object struct {
	place  string
	keys   []string
	values map[string]json.RawMessage
	used   map[string]bool
	err    error
}

// readObject takes JSON whose syntax is sound.
func readObject(raw json.RawMessage, place string) *object {
	o := &object{place: place, values: map[string]json.RawMessage{}, used: map[string]bool{}}
	decoder := json.NewDecoder(bytes.NewReader(raw))

	opening, err := decoder.Token()
	if err != nil || opening != json.Delim('{') {
		o.err = dispatch.Invalid("file", "%s must be an object", cmp.Or(place, "the case"))

		return o
	}

	for o.err == nil && decoder.More() {
		var value json.RawMessage

		token, err := decoder.Token()
		key := fmt.Sprint(token)

		switch {
		case err != nil || decoder.Decode(&value) != nil:
			o.refuse(key, "cannot be read")
		case o.values[key] != nil:
			o.refuse(key, "is given twice; keep one")
		default:
			o.keys = append(o.keys, key)
			o.values[key] = value
		}
	}

	return o
}

func (o *object) placeOf(key string) string {
	return strings.TrimPrefix(o.place+"."+present.Shorten(key, 60), ".")
}

func (o *object) refuse(key, format string, args ...any) {
	if o.err == nil {
		o.err = dispatch.Invalid("file", "%s %s", o.placeOf(key), fmt.Sprintf(format, args...))
	}
}

// adopt takes on the fault of one of the object's members.
func (o *object) adopt(member *object) { o.err = cmp.Or(o.err, member.err) }

func (o *object) skip(key string) { o.used[key] = true }

func (o *object) has(key string) bool {
	o.skip(key)

	return o.values[key] != nil && string(o.values[key]) != "null"
}

func (o *object) unused() (keys []string) {
	for _, key := range o.keys {
		if !o.used[key] {
			keys = append(keys, key)
		}
	}

	return keys
}

// member decodes a value that must be there, and be what some words describe.
func member[T any](o *object, key, described string) (value T) {
	switch {
	case !o.has(key):
		o.refuse(key, "is missing; it must be %s", described)
	case json.Unmarshal(o.values[key], &value) != nil:
		o.refuse(key, "must be %s", described)
	}

	return value
}

func (o *object) number(key string) float64 { return member[float64](o, key, "a finite number") }

func (o *object) numbers(key string) (values []float64) {
	for k, v := range member[[]*float64](o, key, "a list of finite numbers") {
		if v == nil {
			o.refuse(key, "has no number in hour %d", k+1)

			return nil
		}

		values = append(values, *v)
	}

	return values
}

// flag reads 0 or 1, or false or true.
func (o *object) flag(key string) bool {
	written := string(member[json.RawMessage](o, key, "0 or 1"))
	if written == "true" || written == "false" {
		return written == "true"
	}

	v := o.number(key)
	if v != 0 && v != 1 {
		o.refuse(key, "must be 0 or 1")
	}

	return v == 1
}

func (o *object) object(key string) *object {
	o.skip(key)

	return readObject(o.values[key], o.placeOf(key))
}

func (o *object) objects(key string) (entries []*object) {
	const most = 1000

	list := member[[]json.RawMessage](o, key, "a list")
	if len(list) > most {
		o.refuse(key, "has more entries than the limit of %s", present.Readable(most))

		return nil
	}

	for k, raw := range list {
		place := fmt.Sprintf("%s[%d]", o.placeOf(key), k)
		entries = append(entries, readObject(raw, place))
	}

	return entries
}

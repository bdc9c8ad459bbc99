package store

import (
	"database/sql/driver"
	"encoding/json"
	"fmt"
	"time"
)

// asJSON reads and writes a value as a JSON column. Nil is written as NULL,
// and reading NULL leaves the value as it is.
type asJSON[T any] struct{ value *T }

func inJSON[T any](value *T) asJSON[T] { return asJSON[T]{value} }

func (j asJSON[T]) Value() (driver.Value, error) {
	if j.value == nil {
		return nil, nil
	}

	data, err := json.Marshal(j.value)

	return string(data), err
}

func (j asJSON[T]) Scan(column any) error {
	if text, ok := column.(string); ok {
		return json.Unmarshal([]byte(text), j.value)
	}

	return nil
}

// asTime reads and writes a time as RFC 3339 text in UTC, which sorts correctly.
type asTime struct{ value *time.Time }

func (t asTime) Value() (driver.Value, error) { return t.value.UTC().Format(time.RFC3339), nil }

func (t asTime) Scan(column any) (err error) {
	*t.value, err = time.Parse(time.RFC3339, fmt.Sprint(column))

	return err
}

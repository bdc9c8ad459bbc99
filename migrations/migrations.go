// Package migrations embeds the database's schema. Files are only ever
// appended: a released one is never edited.
package migrations

import "embed"

// Files holds the goose migrations.
//
//go:embed *.sql
var Files embed.FS

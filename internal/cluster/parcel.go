package cluster

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"io"
)

// A run or an outcome travels as a parcel of compressed JSON, one piece at a time. The next piece leaves only when
// the last has been answered, so on a slow link a sign of life waits behind a few pieces, and never behind a parcel.
const (
	usualPieceSize = 32 << 10
	// piecesInFlight is for all of a worker's lanes together.
	piecesInFlight = 2
)

// piece is a part of a parcel.
type piece struct {
	Offset int    `json:"offset"`
	Data   []byte `json:"data"`
	// Size is that of the whole parcel.
	Size int `json:"size"`
}

// pieceOf cuts at most so many bytes from a parcel.
func pieceOf(parcel []byte, offset, most int) piece {
	from := min(max(offset, 0), len(parcel))
	to := min(from+most, len(parcel))

	return piece{Offset: from, Data: parcel[from:to], Size: len(parcel)}
}

// addTo returns what has arrived of a parcel, with the piece if that is the next. So a piece may come twice.
func (p piece) addTo(arrived []byte) []byte {
	if p.Offset != len(arrived) {
		return arrived
	}

	return append(arrived, p.Data...)
}

func pack[T any](value T) ([]byte, error) {
	var parcel bytes.Buffer

	zipped, err := gzip.NewWriterLevel(&parcel, gzip.BestSpeed)
	if err != nil {
		return nil, err
	}

	if err := json.NewEncoder(zipped).Encode(value); err != nil {
		return nil, err
	}

	err = zipped.Close()

	return parcel.Bytes(), err
}

func unpack[T any](parcel []byte) (value T, err error) {
	zipped, err := gzip.NewReader(bytes.NewReader(parcel))
	if err != nil {
		return value, err
	}

	// Reading to the end checks the sum.
	data, err := io.ReadAll(zipped)
	if err != nil {
		return value, err
	}

	err = json.Unmarshal(data, &value)

	return value, err
}

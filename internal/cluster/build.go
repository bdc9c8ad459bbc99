package cluster

import (
	"fmt"
	"sync"

	"github.com/wattfront/wattfront/internal/version"
)

// build tells whether two programs give the same points.
type build struct {
	// Name has the release, any commit, and the processor: processors differ in how they round a multiply and add.
	Name string `json:"build"`
	// FromCommit says that the source was exactly that of the commit in the name.
	FromCommit bool `json:"from_commit,omitempty"`
	// Checksum is that of the program's file, if that could be read.
	Checksum string `json:"checksum,omitempty"`
}

var thisBuild = sync.OnceValue(func() build {
	return build{
		Name:       version.String() + " on " + version.Processor(),
		FromCommit: version.IsOfACommit(),
		Checksum:   version.Checksum(),
	}
})

// refusal says why a server of this build takes no worker of another. It is empty if the two are surely the same:
// built from one commit, or copies of one file.
func (b build) refusal(worker build) string {
	const remedy = "build both from one commit with go build or docker build, for the same kind of processor, " +
		"or copy the server's program to the worker"

	isOneCommit := b.FromCommit && worker.FromCommit
	isOneFile := b.Checksum != "" && b.Checksum == worker.Checksum

	switch {
	case b.Name != worker.Name:
		return fmt.Sprintf("the server is Wattfront %s and this worker is %s; %s", b.Name, worker.Name, remedy)
	case isOneCommit || isOneFile:
		return ""
	}

	return fmt.Sprintf("the server and this worker are different builds of Wattfront %s, "+
		"and no commit shows that their source is the same; %s", b.Name, remedy)
}

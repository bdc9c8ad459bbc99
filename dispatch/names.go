package dispatch

import "fmt"

// names are those of the things of one kind, such as the buses.
type names struct {
	kind  string
	index map[string]int
}

func newNames(kind string) *names { return &names{kind: kind, index: map[string]int{}} }

// add enters the next thing's name. It returns why it cannot have that name, or nothing.
func (n *names) add(name string) (clash string) {
	if name == "" {
		return fmt.Sprintf("every %s needs a name", n.kind)
	}

	if first, taken := n.index[name]; taken {
		return fmt.Sprintf("%s %d has the same name; give each %s its own", n.kind, first+1, n.kind)
	}

	n.index[name] = len(n.index)

	return ""
}

func (n *names) has(name string) bool {
	_, known := n.index[name]

	return known
}

// about puts a thing's name, if it has one, before the reason for its fault.
func about(name, reason string) string {
	if name == "" {
		return reason
	}

	return name + ": " + reason
}

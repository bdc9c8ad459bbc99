package exact

// entry is an open node and the bound that it has inherited.
type entry struct {
	bound float64
	id    int32
}

// queue is a binary heap with the least bound first. Unlike container/heap it
// does not allocate for each entry.
type queue []entry

func (q *queue) push(e entry) {
	*q = append(*q, e)
	h := *q
	for i := len(h) - 1; i > 0 && h[i].bound < h[(i-1)/2].bound; i = (i - 1) / 2 {
		h[i], h[(i-1)/2] = h[(i-1)/2], h[i]
	}
}

func (q *queue) pop() entry {
	h, last := *q, len(*q)-1
	top := h[0]
	h[0], *q = h[last], h[:last]
	for i, child := 0, 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && h[child+1].bound < h[child].bound {
			child++
		}
		if h[i].bound <= h[child].bound {
			break
		}
		h[i], h[child] = h[child], h[i]
	}
	return top
}

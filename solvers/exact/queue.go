package exact

import "container/heap"

// openNode is a node that is yet to be explored, and the bound that it has inherited.
type openNode struct {
	bound float64
	id    int32
}

// queue is a [heap.Interface] with the least bound first.
type queue []openNode

func (q *queue) add(n openNode) {
	heap.Push(q, n)
}

func (q *queue) takeLeast() openNode {
	return heap.Pop(q).(openNode)
}

func (q queue) Len() int           { return len(q) }
func (q queue) Less(i, j int) bool { return q[i].bound < q[j].bound }
func (q queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }

func (q *queue) Push(n any) {
	*q = append(*q, n.(openNode))
}

func (q *queue) Pop() any {
	last := len(*q) - 1
	n := (*q)[last]
	*q = (*q)[:last]

	return n
}

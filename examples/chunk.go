package main

// chunkInts splits items into runs of at most size.
func chunkInts(items []int, size int) [][]int {
	var chunks [][]int
	for size < len(items) {
		chunks = append(chunks, items[:size])
		items = items[size:]
	}
	return append(chunks, items)
}

// chunkStrings splits items into runs of at most size.
func chunkStrings(items []string, size int) [][]string {
	var chunks [][]string
	for size < len(items) {
		chunks = append(chunks, items[:size])
		items = items[size:]
	}
	return append(chunks, items)
}

// Times the rows that helpers.mjs generates, and prints nanoseconds per call as JSON.
package main

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/rand"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"time"
)

const (
	minRounds = 15
	batchTime = 250 * time.Microsecond
	rowTime   = 1200 * time.Millisecond
)

type user struct {
	ID   int
	Name string
}

// A row is one job, and the ways to do it. Each way repeats the job n times.
type row struct {
	Helper, Type string
	Size         int
	Nanoseconds  map[string]float64
	ways         map[string]func(n int)
}

// input returns a slice in which about a third of the elements repeat an earlier one, and a map of the same size.
func input[T comparable](size int, value func(int) T) ([]T, map[T]int) {
	r := rand.New(rand.NewSource(1))
	s, m := make([]T, size), make(map[T]int, size)
	for i := range s {
		s[i] = value(r.Intn(size))
		m[value(i)] = i
	}
	return s, m
}

func intOf(i int) int       { return i }
func stringOf(i int) string { return fmt.Sprintf("user-%06d", i) }
func userOf(i int) user     { return user{i, stringOf(i)} }

func timed(way func(int), n int) time.Duration {
	start := time.Now()
	way(n)
	return time.Since(start)
}

// batchSize is how many calls fill a batch. One slow run mustn't decide it.
func batchSize(way func(int)) int {
	n := 1
	for min(timed(way, n), timed(way, n), timed(way, n)) < batchTime {
		n *= 2
	}
	return n
}

// measure takes the ways in turn, in a new order each round, and keeps the best time of each: noise only adds.
func (r *row) measure() {
	r.Nanoseconds = map[string]float64{}
	n := batchSize(r.ways["typed"])
	names := slices.Collect(maps.Keys(r.ways))
	for round, start := 0, time.Now(); round < minRounds || time.Since(start) < rowTime; round++ {
		runtime.GC()
		rand.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
		for _, name := range names {
			// It is far slower, and needs no precision.
			if name == "reflect" && round >= 3 {
				continue
			}
			each := float64(timed(r.ways[name], n)) / float64(n)
			if round == 0 || each < r.Nanoseconds[name] {
				r.Nanoseconds[name] = each
			}
		}
	}
}

func main() {
	debug.SetGCPercent(-1)
	for _, size := range []int{5, 100, 100_000} {
		for _, rowsOf := range []func(int) []row{intRows, stringRows, userRows} {
			for _, r := range rowsOf(size) {
				if len(os.Args) == 1 || slices.Contains(os.Args[1:], r.Helper) {
					r.measure()
					if err := json.NewEncoder(os.Stdout).Encode(r); err != nil {
						panic(err)
					}
				}
			}
		}
	}
}

// Compares a helper with its reference on seeded random arguments. It builds with Go 1.16.
package main

import (
	"fmt"
	"hash/crc32"
	"math"
	"math/rand"
	"reflect"
	"sort"
)

type level int

func (l level) String() string { return fmt.Sprint("level ", int(l)) }

type point struct {
	x    int
	name string
}

type record struct {
	id   int
	tags []string
}

var one, another = 1, 1

// samples are the values that arguments are made of. A parameter takes those that it can hold.
var samples = []interface{}{
	-1, 0, 1, 2, 3,
	"", "a", "b", "é",
	0.0, math.Copysign(0, -1), 1.5, -2.0, math.NaN(),
	&one, &another, (*int)(nil),
	level(0), level(1), level(2),
	point{}, point{1, "a"}, point{1, "b"},
	record{}, record{1, []string{"a"}}, record{1, nil},
}

// promise is what a helper's catalogue entry says of it.
type promise struct {
	whenEmpty          string
	unordered, inPlace bool
}

func sample(r *rand.Rand, t reflect.Type) reflect.Value {
	v := reflect.New(t).Elem()
	for {
		s := reflect.ValueOf(samples[r.Intn(len(samples))])
		if t.Kind() == reflect.Interface && r.Intn(8) == 0 {
			return v
		}
		if s.Type() == t || s.Type().AssignableTo(t) && s.Type().Comparable() {
			v.Set(s)
			return v
		}
	}
}

func random(r *rand.Rand, t reflect.Type) reflect.Value {
	kind, size := t.Kind(), r.Intn(7)-1
	switch {
	case (kind == reflect.Slice || kind == reflect.Map) && size < 0:
		return reflect.Zero(t)
	case kind == reflect.Slice:
		s := reflect.MakeSlice(t, size, size+r.Intn(3))
		for i := 0; i < size; i++ {
			s.Index(i).Set(random(r, t.Elem()))
		}
		return s
	case kind == reflect.Map:
		m := reflect.MakeMap(t)
		for i := 0; i < size; i++ {
			if key := sample(r, t.Key()); key.Interface() == key.Interface() {
				m.SetMapIndex(key, sample(r, t.Elem()))
			}
		}
		return m
	case kind == reflect.Func:
		return pureFunction(t, r.Int63())
	}
	return sample(r, t)
}

// pureFunction returns a function whose result depends on its arguments alone.
func pureFunction(t reflect.Type, salt int64) reflect.Value {
	return reflect.MakeFunc(t, func(args []reflect.Value) []reflect.Value {
		hash := int(crc32.ChecksumIEEE([]byte(fmt.Sprint(salt, describe(args)))) % 15)
		results := map[reflect.Kind]interface{}{reflect.Bool: hash < 9, reflect.Int: hash % 3, reflect.String: fmt.Sprint(hash)}
		return []reflect.Value{reflect.ValueOf(results[t.Out(0).Kind()])}
	})
}

// arguments gives the same values for the same seed. Half of the time, two collections of one type are equal.
func arguments(f reflect.Type, seed int64) (args []reflect.Value) {
	r := rand.New(&quickSource{uint64(seed)})
	for i := 0; i < f.NumIn(); i++ {
		if i == 1 && f.In(0) == f.In(1) && seed%2 == 0 {
			r.Seed(seed)
		}
		args = append(args, random(r, f.In(i)))
	}
	return args
}

// quickSource is SplitMix64, which is far cheaper to seed than math/rand's own source.
type quickSource struct{ state uint64 }

func (s *quickSource) Seed(seed int64) { s.state = uint64(seed) }

func (s *quickSource) Int63() int64 {
	s.state += 0x9e3779b97f4a7c15
	z := (s.state ^ s.state>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return int64((z ^ z>>31) >> 1)
}

// describe prints values, and slices to the end of their arrays.
func describe(values []reflect.Value) (text string) {
	for _, v := range values {
		if v.Kind() == reflect.Slice {
			v = v.Slice(0, v.Cap())
		}
		text += fmt.Sprintf("%#v; ", v.Interface())
	}
	return text
}

// call returns the zero Value if f panics.
func call(f reflect.Value, args []reflect.Value) (result reflect.Value) {
	defer func() { _ = recover() }()
	if f.Type().IsVariadic() {
		return f.CallSlice(args)[0]
	}
	return f.Call(args)[0]
}

func outcome(result reflect.Value, unordered bool) string {
	if !result.IsValid() {
		return "a panic"
	}
	if result.Kind() != reflect.Slice {
		return fmt.Sprintf("%#v", result.Interface())
	}
	elements := make([]string, result.Len())
	for i := range elements {
		elements[i] = fmt.Sprintf("%#v", result.Index(i).Interface())
	}
	if unordered {
		sort.Strings(elements)
	}
	return fmt.Sprint(result.Type(), elements)
}

func fault(helper, reference reflect.Value, p promise, seed int64) string {
	args := arguments(helper.Type(), seed)
	before := describe(args)
	got, want := call(helper, args), call(reference, arguments(helper.Type(), seed))
	switch {
	case outcome(got, p.unordered) != outcome(want, p.unordered):
		return fmt.Sprint("gives ", outcome(got, false), ", not ", outcome(want, false), " for ", before)
	case !p.inPlace && describe(args) != before:
		return "changes its input " + before
	case !got.IsValid() || got.Kind() != reflect.Slice && got.Kind() != reflect.Map:
		return ""
	case !p.inPlace && got.Len() > 0 && got.Pointer() == args[0].Pointer():
		return "returns its input " + before
	}
	wantNil := map[string]bool{"nil": true, "likeInput": args[0].IsNil(), "": p.inPlace && args[0].IsNil()}[p.whenEmpty]
	if got.Len() == 0 && got.IsNil() != wantNil {
		return fmt.Sprint("has the wrong nil-ness for ", before)
	}
	return ""
}

var compared int

func compare(name string, helper, reference interface{}, p promise) {
	compared++
	for seed := int64(0); seed < 100; seed++ {
		if f := fault(reflect.ValueOf(helper), reflect.ValueOf(reference), p, seed); f != "" {
			fmt.Println(name, f)
			return
		}
	}
}

func main() {
	compareAll()
	fmt.Println("compared", compared)
}

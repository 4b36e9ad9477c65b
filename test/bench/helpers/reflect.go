// The helpers as they were written before generics, for any slice or map.
package main

import (
	"reflect"
	"sort"
)

func reflectIndex(slice, v any) int {
	s := reflect.ValueOf(slice)
	for i := 0; i < s.Len(); i++ {
		if s.Index(i).Interface() == v {
			return i
		}
	}
	return -1
}

func reflectFilter(slice any, keep func(any) bool) any {
	s := reflect.ValueOf(slice)
	out := reflect.MakeSlice(s.Type(), 0, s.Len())
	for i := 0; i < s.Len(); i++ {
		if keep(s.Index(i).Interface()) {
			out = reflect.Append(out, s.Index(i))
		}
	}
	return out.Interface()
}

func reflectDedup(slice any) any {
	seen := make(map[any]bool, reflect.ValueOf(slice).Len())
	return reflectFilter(slice, func(v any) bool {
		if seen[v] {
			return false
		}
		seen[v] = true
		return true
	})
}

func reflectRemoveAt(slice any, i int) any {
	s := reflect.ValueOf(slice)
	out := reflect.AppendSlice(reflect.MakeSlice(s.Type(), 0, s.Len()-1), s.Slice(0, i))
	return reflect.AppendSlice(out, s.Slice(i+1, s.Len())).Interface()
}

func reflectKeys(table any) any {
	m := reflect.ValueOf(table)
	out := reflect.MakeSlice(reflect.SliceOf(m.Type().Key()), 0, m.Len())
	return reflect.Append(out, m.MapKeys()...).Interface()
}

func reflectSortedKeys(table any) any {
	keys := reflectKeys(table)
	s := reflect.ValueOf(keys)
	sort.Slice(keys, func(i, j int) bool {
		if s.Index(i).CanInt() {
			return s.Index(i).Int() < s.Index(j).Int()
		}
		return s.Index(i).String() < s.Index(j).String()
	})
	return keys
}

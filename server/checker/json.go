package main

import (
	"encoding/json"
	"sort"
	"strconv"
)

func marshal(value interface{}) []byte {
	text, err := json.Marshal(value)
	if err != nil {
		panic(err)
	}
	return text
}

func appendString(out []byte, s string) []byte {
	for i := 0; i < len(s); i++ {
		if c := s[i]; c < ' ' || c == '"' || c == '\\' || c > '~' {
			return append(out, marshal(s)...)
		}
	}
	return append(append(append(out, '"'), s...), '"')
}

// appendJSON writes records without reflection. A nil list is [], where marshal would write null.
func appendJSON(out []byte, value interface{}) []byte {
	switch value := value.(type) {
	case string:
		return appendString(out, value)
	case int:
		return strconv.AppendInt(out, int64(value), 10)
	case bool:
		return strconv.AppendBool(out, value)
	case []int:
		return appendList(out, value)
	case []record:
		return appendList(out, value)
	case record:
		keys := make([]string, 0, len(value))
		for key := range value {
			keys = append(keys, key)
		}
		sort.Strings(keys)
		out = append(out, '{')
		for i, key := range keys {
			if i > 0 {
				out = append(out, ',')
			}
			out = appendJSON(append(appendString(out, key), ':'), value[key])
		}
		return append(out, '}')
	}
	return append(out, marshal(value)...)
}

func appendList[T any](out []byte, items []T) []byte {
	out = append(out, '[')
	for i, item := range items {
		if i > 0 {
			out = append(out, ',')
		}
		out = appendJSON(out, item)
	}
	return append(out, ']')
}

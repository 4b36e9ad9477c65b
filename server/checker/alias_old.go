//go:build !go1.23

package main

import "go/types"

func unalias(t types.Type) types.Type { return t }

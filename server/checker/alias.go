//go:build go1.23

//go:debug gotypesalias=1

package main

import "go/types"

// Generic aliases need the setting above, which the old go directive would turn off.
func unalias(t types.Type) types.Type { return types.Unalias(t) }

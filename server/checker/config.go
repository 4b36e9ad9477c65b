package main

import (
	"fmt"
	"go/build"
	"go/build/constraint"
	"io"
	"strconv"
	"strings"
	"sync"
)

// A config is one choice of platform and build tags.
type config struct {
	build.Context
	key string
}

func newConfig(context build.Context) *config {
	return &config{context, fmt.Sprint(context.GOOS, "/", context.GOARCH, context.CgoEnabled, context.BuildTags, context.ToolTags, len(context.ReleaseTags))}
}

var matchesLock sync.Mutex

// builds reports whether the file is part of this configuration.
func (c *config) builds(f *file) bool {
	matchesLock.Lock()
	match, known := f.matches[c.key]
	matchesLock.Unlock()
	if !known {
		match = c.matchesName(f.name()) && c.satisfies(f.head().constraint) && (c.CgoEnabled || !f.cgo)
		matchesLock.Lock()
		f.matches[c.key] = match
		matchesLock.Unlock()
	}
	return match
}

func (c *config) match(name, line string) bool {
	context := c.Context
	context.OpenFile = func(string) (io.ReadCloser, error) {
		return io.NopCloser(strings.NewReader(line + "\n\npackage p\n")), nil
	}
	ok, _ := context.MatchFile("", name)
	return ok
}

func (c *config) matchesName(name string) bool {
	return !strings.Contains(name, "_") || c.match(name, "")
}

func (c *config) satisfies(expr constraint.Expr) bool {
	return expr == nil || c.match("p.go", "//go:build "+expr.String())
}

var nowhere = newConfig(build.Context{GOOS: "none", GOARCH: "none"})

// condition describes when a file is built; it is empty for a file that always is.
func condition(f *file) string {
	var parts []string
	if !nowhere.matchesName(f.name()) {
		words := strings.Split(strings.TrimSuffix(strings.TrimSuffix(f.name(), ".go"), "_test"), "_")[1:]
		if last := len(words) - 1; last > 0 && !nowhere.matchesName("p_"+words[last-1]+".go") {
			parts = words[last-1:]
		} else {
			parts = words[last:]
		}
	}
	if f.head().constraint != nil {
		parts = append(parts, "("+f.constraint.String()+")")
	}
	if f.cgo {
		parts = append(parts, "cgo")
	}
	return strings.Join(parts, " && ")
}

// minimumGo returns N where the constraint holds only from Go 1.N, or else 0.
func minimumGo(expr constraint.Expr) int {
	switch e := expr.(type) {
	case *constraint.TagExpr:
		if minor, err := strconv.Atoi(strings.TrimPrefix(e.Tag, "go1.")); err == nil && strings.HasPrefix(e.Tag, "go1.") {
			return minor
		}
	case *constraint.AndExpr:
		if x, y := minimumGo(e.X), minimumGo(e.Y); x < y {
			return y
		}
		return minimumGo(e.X)
	case *constraint.OrExpr:
		if x, y := minimumGo(e.X), minimumGo(e.Y); x > y {
			return y
		}
		return minimumGo(e.X)
	}
	return 0
}

var platforms = strings.Fields(`linux/amd64 windows/amd64 darwin/arm64 darwin/amd64 linux/arm64 windows/arm64 linux/386
	windows/386 linux/arm freebsd/amd64 openbsd/amd64 netbsd/amd64 dragonfly/amd64 solaris/amd64 illumos/amd64 aix/ppc64
	plan9/amd64 js/wasm wasip1/wasm android/arm64 ios/arm64 linux/ppc64le linux/ppc64 linux/s390x linux/riscv64
	linux/loong64 linux/mips linux/mipsle linux/mips64 linux/mips64le freebsd/arm64 freebsd/386 freebsd/arm zos/s390x`)

// configFor finds a configuration near c that builds the file, or nil.
func (c *config) configFor(f *file) *config {
	var free []string // tags that name no platform, compiler or release
	if expr := f.head().constraint; expr != nil {
		expr.Eval(func(tag string) bool {
			if nowhere.matchesName("p_"+tag+".go") && !strings.HasPrefix(tag, "go1.") && len(free) < 6 &&
				!contains(append([]string{"cgo", "unix", "gc", "gccgo"}, free...), tag) {
				free = append(free, tag)
			}
			return false
		})
	}
	for i, platform := range append([]string{c.GOOS + "/" + c.GOARCH}, platforms...) {
		context := c.Context
		context.GOOS, context.GOARCH, _ = strings.Cut(platform, "/")
		if !newConfig(context).matchesName(f.name()) {
			continue
		}
		for choice := 0; choice < 2<<len(free); choice++ {
			context.CgoEnabled = (c.CgoEnabled && i == 0) != (choice>>len(free) == 1)
			context.BuildTags = nil
			for _, tag := range c.BuildTags {
				if !contains(free, tag) {
					context.BuildTags = append(context.BuildTags, tag)
				}
			}
			for bit, tag := range free {
				if choice>>bit&1 == 1 {
					context.BuildTags = append(context.BuildTags, tag)
				}
			}
			if other := newConfig(context); other.satisfies(f.constraint) && (other.CgoEnabled || !f.cgo) {
				return other
			}
		}
	}
	return nil
}

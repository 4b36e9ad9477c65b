package main

import (
	"os"
	"path"
	"path/filepath"
	"strings"
	"time"
)

func isDir(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func (v *view) std() string { return filepath.Join(v.env.GOROOT, "src") }

// sourceRoot returns the src folder of GOROOT or GOPATH under which dir's import path and vendor folders are found.
func (v *view) sourceRoot(dir string) string {
	if within(dir, v.std()) {
		return v.std()
	}
	for _, root := range filepath.SplitList(v.env.GOPATH) {
		if root = filepath.Join(root, "src"); v.env.GOMOD == "" && within(dir, root) {
			return root
		}
	}
	return ""
}

// importPath names the package in one of the view's folders.
func (v *view) importPath(dir string) string {
	if root := v.sourceRoot(dir); root != "" {
		relative, _ := filepath.Rel(root, dir)
		return filepath.ToSlash(relative)
	}
	if v.module == nil {
		return "_" + filepath.ToSlash(dir)
	}
	relative, _ := filepath.Rel(v.root, dir)
	if vendored := filepath.Join(v.root, "vendor"); within(dir, vendored) {
		relative, _ = filepath.Rel(vendored, dir)
		return filepath.ToSlash(relative)
	}
	return path.Join(v.module.Path, filepath.ToSlash(relative))
}

// find resolves the imports that need no go command: the standard library, the module's own, and relative ones.
func (v *view) find(from, importPath string) (listed, bool) {
	relative := filepath.FromSlash(importPath)
	first, _, _ := strings.Cut(importPath, "/")
	var candidates []string
	if first == "." || first == ".." {
		candidates = append(candidates, filepath.Join(from, relative))
	}
	if root := v.sourceRoot(from); root != "" && (root != v.std() || strings.Contains(first, ".")) {
		for dir := from; within(dir, root); dir = filepath.Dir(dir) {
			candidates = append(candidates, filepath.Join(dir, "vendor", relative))
		}
	}
	if v.module != nil && strings.HasPrefix(importPath+"/", v.module.Path+"/") {
		if dir := filepath.Join(v.root, relative[len(v.module.Path):]); above(dir, "go.mod") == v.root {
			candidates = append(candidates, dir)
		}
	}
	if !strings.Contains(first, ".") {
		candidates = append(candidates, filepath.Join(v.std(), relative))
	}
	for _, dir := range candidates {
		if p, ok := v.standard[dir]; ok {
			return p, true
		}
		if isDir(dir) {
			p := listed{ImportPath: v.importPath(dir), Dir: dir}
			if within(dir, v.std()) {
				v.standard[dir] = p
			}
			return p, true
		}
	}
	return listed{}, false
}

// resolve finds the folder of each import, with one run of `go list` for all that are new.
// One that was missing is looked for again now and then, since the user may have downloaded it.
func (v *view) resolve(from string, imports []string) map[string]listed {
	found := make(map[string]listed, len(imports))
	var unknown []string
	v.Lock()
	defer v.Unlock()
	for _, path := range imports {
		if p, ok := v.find(from, path); ok {
			found[path] = p
		} else if p, ok := v.places[path]; ok && (p.Dir != "" || time.Since(p.at) < 5*time.Second) {
			found[path] = p
		} else if !strings.HasPrefix(path, "-") && !strings.Contains(path, "...") {
			unknown = append(unknown, path)
		}
	}
	if unknown == nil {
		return found
	}
	packages, err := v.list(append([]string{"-deps", "--"}, unknown...)...)
	for _, path := range unknown {
		missing := listed{ImportPath: path, at: time.Now()}
		if err != nil {
			missing.Error = &struct{ Err string }{err.Error()}
		}
		v.places[path] = missing
	}
	for _, p := range packages {
		p.at = time.Now()
		v.places[p.ImportPath] = p
	}
	for _, path := range unknown {
		found[path] = v.places[path]
	}
	return found
}

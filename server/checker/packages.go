package main

import (
	"fmt"
	"os"
	"path/filepath"
	"sort"
	"strings"
)

type packageList struct {
	Dirs []string `json:"dirs"`
	// Nested modules that the pattern did not enter.
	Skipped []string `json:"skipped"`
	// Folders with Go files that belong to no module and no GOPATH.
	Homeless []string `json:"homeless"`
	// Those of Dirs that an import path pattern found outside the user's own code.
	Foreign []string `json:"foreign"`
}

// walk visits the folders that Go's `...` matches. enter decides about a nested module.
func (s *session) walk(dir string, enter func(module string) bool, visit func(dir string)) {
	if len(s.folder(dir).files) > 0 {
		visit(dir)
	}
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		name := entry.Name()
		if !entry.IsDir() || name[0] == '.' || name[0] == '_' || name == "testdata" || name == "vendor" || name == "node_modules" {
			continue
		}
		if below := filepath.Join(dir, name); !exists(filepath.Join(below, "go.mod")) || enter(below) {
			s.walk(below, enter, visit)
		}
	}
}

// owns reports whether the folder is in the view's module or workspace, or else in its GOPATH.
func (v *view) owns(dir string) bool {
	if v.module == nil {
		return !within(dir, v.env.GOROOT) && v.sourceRoot(dir) != ""
	}
	return contains(v.workspace(), above(dir, "go.mod"))
}

// packages expands an import path pattern, or an absolute folder that may end in `...`.
func (s *session) packages(cwd, pattern string, everyModule bool) (*packageList, error) {
	list := &packageList{[]string{}, []string{}, []string{}, []string{}}
	if filepath.IsAbs(pattern) {
		cwd = filepath.Clean(strings.TrimSuffix(pattern, "..."))
	}
	v, err := s.viewOf(cwd)
	if err != nil {
		return nil, err
	}
	visit := func(dir string) {
		if above(dir, "go.mod") == "" && v.sourceRoot(dir) == "" && !everyModule {
			list.Homeless = append(list.Homeless, dir)
		} else {
			list.Dirs = append(list.Dirs, dir)
		}
	}
	switch {
	case !filepath.IsAbs(pattern):
		found, err := v.list("-find", "--", pattern)
		for _, p := range found {
			if p.Dir != "" {
				list.Dirs = append(list.Dirs, p.Dir)
				if !v.owns(p.Dir) {
					list.Foreign = append(list.Foreign, p.Dir)
				}
			} else if p.Error != nil {
				err = fmt.Errorf("%s is not a file, a folder or a known package: %s", pattern, p.Error.Err)
			}
		}
		return list, err
	case strings.HasSuffix(pattern, "..."):
		s.walk(cwd, func(module string) bool {
			for _, used := range v.workspace() {
				if within(used, module) {
					return true
				}
			}
			if v.module != nil && !everyModule {
				list.Skipped = append(list.Skipped, module)
			}
			return v.module == nil || everyModule
		}, visit)
	case len(s.folder(cwd).files) > 0:
		visit(cwd)
	}
	return list, nil
}

// importers lists the folders of the module or workspace that import dir's package, however indirectly, in any build.
func (s *session) importers(dir string) ([]string, error) {
	v, err := s.viewOf(dir)
	if err != nil {
		return nil, err
	}
	roots := v.workspace()
	if v.module == nil && v.sourceRoot(dir) != "" && above(dir, ".git") != "" {
		roots = []string{above(dir, ".git")}
	}
	paths := map[string]string{dir: v.importPath(dir)}
	importedBy := map[string][]string{}
	for _, root := range roots {
		owner, err := s.viewOf(root)
		if err != nil {
			return nil, err
		}
		s.walk(root, func(string) bool { return false }, func(each string) {
			paths[each] = owner.importPath(each)
			for _, f := range s.folder(each).files {
				for _, path := range f.head().imports {
					importedBy[path] = append(importedBy[path], each)
				}
			}
		})
	}
	found, seen := []string{dir}, map[string]bool{dir: true}
	for i := 0; i < len(found); i++ {
		for _, each := range importedBy[paths[found[i]]] {
			if !seen[each] {
				seen[each] = true
				found = append(found, each)
			}
		}
	}
	sort.Strings(found[1:])
	return found[1:], nil
}

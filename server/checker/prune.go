package main

import (
	"go/ast"
	"go/token"
)

// isAtCursor reports whether only a place in a file is asked about, so that errors elsewhere don't matter.
func (t *target) isAtCursor() bool {
	found := false
	for _, q := range t.Select {
		if q.Errors {
			return false
		}
		found = found || q.Span != nil && q.Span.Start >= 0
	}
	return found && t.Check == nil && !t.AllUnits
}

// namesIn lists the identifiers that may denote something at package level.
func namesIn(root ast.Node, withBody bool) []string {
	names := []string{}
	var visit func(node ast.Node) bool
	visit = func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.Ident:
			names = append(names, node.Name)
		case *ast.SelectorExpr:
			ast.Inspect(node.X, visit)
			return false
		case *ast.Field:
			ast.Inspect(node.Type, visit)
			return false
		case *ast.FuncDecl:
			if node.Recv != nil {
				ast.Inspect(node.Recv, visit)
			} else {
				visit(node.Name)
			}
			ast.Inspect(node.Type, visit)
			if withBody && node.Body != nil {
				ast.Inspect(node.Body, visit)
			}
			return false
		}
		return true
	}
	ast.Inspect(root, visit)
	return names
}

// hooksOf lists the names whose use makes the declaration needed. For a method, that is its receiver's type.
// An import is always needed, and so is an alias, since a type may get methods through it.
func hooksOf(decl ast.Decl) (names []string, always bool) {
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		if decl.Recv != nil {
			return namesIn(decl.Recv, false), false
		}
		return []string{decl.Name.Name}, false
	case *ast.GenDecl:
		for _, spec := range decl.Specs {
			switch spec := spec.(type) {
			case *ast.TypeSpec:
				names, always = append(names, spec.Name.Name), always || spec.Assign.IsValid()
			case *ast.ValueSpec:
				for _, name := range spec.Names {
					names = append(names, name.Name)
				}
			}
		}
		always = always || decl.Tok == token.IMPORT
	}
	return names, always
}

// needed finds the declarations that the wanted ones lead to by name. The others can't bear on their types.
func (l *loaded) needed(u *unit) map[ast.Decl]bool {
	kept := map[ast.Decl]bool{}
	hooked := map[string][]ast.Decl{}
	var queue []string
	keep := func(decl ast.Decl, withBody bool) {
		if !kept[decl] {
			kept[decl] = true
			queue = append(queue, namesIn(decl, withBody)...)
		}
	}
	for _, f := range u.root.files {
		for i, decl := range f.syntax.tree.Decls {
			names, always := hooksOf(decl)
			if wanted := u.own[f] && l.wanted(f, i); wanted || always {
				keep(decl, wanted)
			}
			for _, name := range names {
				hooked[name] = append(hooked[name], decl)
			}
		}
	}
	for i := 0; i < len(queue); i++ {
		for _, decl := range hooked[queue[i]] {
			keep(decl, false)
		}
		delete(hooked, queue[i])
	}
	return kept
}

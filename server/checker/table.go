package main

import (
	"fmt"
	"go/token"
	"go/types"
)

// A table numbers the types and objects of one answer. It mirrors server/src/go/types.ts.
//
// Types lead to ever more types, so detail falls off with the number of hops through fields and methods:
// a named type has its methods at 0 hops, its underlying type up to 1, and beyond that only its name.
type table struct {
	fset *token.FileSet

	types   []record
	typeIDs map[types.Type]int
	hops    []int
	queue   []types.Type

	objects   []record
	objectIDs map[interface{}]int // by key or by identity
	files     map[string]int
	paths     []string
}

type record = map[string]interface{}

func newTable(fset *token.FileSet) *table {
	return &table{fset: fset, typeIDs: map[types.Type]int{}, objectIDs: map[interface{}]int{}, files: map[string]int{}}
}

func (t *table) typ(typ types.Type, hops int) int {
	typ = unalias(typ)
	id, known := t.typeIDs[typ]
	if !known {
		id = len(t.types)
		t.typeIDs[typ] = id
		t.types, t.hops = append(t.types, nil), append(t.hops, hops+1)
	}
	if hops < t.hops[id] {
		t.hops[id] = hops
		t.queue = append(t.queue, typ)
	}
	return id
}

func (t *table) finish() []byte {
	for i := 0; i < len(t.queue); i++ {
		id := t.typeIDs[t.queue[i]]
		described := t.describe(t.queue[i], t.hops[id])
		t.types[id] = described
	}
	return appendJSON(nil, record{"types": t.types, "objects": t.objects, "paths": append([]string{}, t.paths...)})
}

// key is the same for a declaration in every unit and request, while its file stays the same.
func (t *table) key(obj types.Object) (key string, file *token.File) {
	if file = t.fset.File(obj.Pos()); file == nil {
		return fmt.Sprint(pathOf(obj.Pkg()), ".", obj.Name()), nil
	}
	return fmt.Sprint(file.Name(), ":", int(obj.Pos())-file.Base(), ":", obj.Name()), file
}

func pathOf(p *types.Package) string {
	if p == nil {
		return ""
	}
	return p.Path()
}

func isLocal(obj types.Object) bool {
	return obj.Parent() != nil && obj.Pkg() != nil && obj.Parent() != obj.Pkg().Scope()
}

func (t *table) object(obj types.Object) int {
	if id, ok := t.objectIDs[obj]; ok {
		return id
	}
	key, file := t.key(obj)
	// The variables of one type switch share a position, so locals go by identity alone.
	id, ok := t.objectIDs[key]
	if !ok || isLocal(obj) {
		id = len(t.objects)
		r := record{"name": obj.Name(), "key": key, "pkg": pathOf(obj.Pkg()), "type": t.typ(origin(obj).Type(), 0), "scope": "package"}
		if isLocal(obj) {
			r["scope"] = "local"
		} else if obj.Pkg() == nil {
			r["scope"] = "universe"
		}
		switch obj := obj.(type) {
		case *types.Var:
			if r["kind"] = "var"; obj.IsField() {
				r["kind"], r["scope"] = "field", "member"
			} else if obj.Parent() == nil {
				r["scope"] = "local"
			}
		case *types.Func:
			if r["kind"] = "func"; obj.Type() != nil && obj.Type().(*types.Signature).Recv() != nil {
				r["kind"], r["scope"] = "method", "member"
			}
		case *types.TypeName:
			r["kind"], r["alias"] = "type", obj.IsAlias()
		case *types.PkgName:
			r["kind"], r["scope"], r["imported"] = "package", "package", obj.Imported().Path()
		case *types.Const:
			r["kind"] = "const"
		case *types.Label:
			r["kind"], r["scope"] = "label", "local"
		case *types.Nil:
			r["kind"] = "nil"
		default:
			r["kind"] = "builtin"
		}
		if file != nil {
			if _, ok := t.files[file.Name()]; !ok {
				t.files[file.Name()] = len(t.paths)
				t.paths = append(t.paths, file.Name())
			}
			r["path"] = t.files[file.Name()]
		}
		t.objects = append(t.objects, r)
		t.objectIDs[key] = id
	}
	t.objectIDs[obj] = id
	return id
}

func (t *table) list(n, hops int, at func(i int) types.Type) []int {
	ids := make([]int, n)
	for i := range ids {
		ids[i] = t.typ(at(i), hops)
	}
	return ids
}

func (t *table) tuple(tuple *types.Tuple, hops int) []int {
	return t.list(tuple.Len(), hops, func(i int) types.Type { return tuple.At(i).Type() })
}

func (t *table) parameters(list *types.TypeParamList, hops int) []int {
	return t.list(list.Len(), hops, func(i int) types.Type { return list.At(i) })
}

func (t *table) member(obj types.Object, typ types.Type, hops int) record {
	r := record{"name": obj.Name(), "type": t.typ(typ, hops)}
	if !obj.Exported() {
		r["pkg"] = pathOf(obj.Pkg())
	}
	return r
}

func (t *table) describe(typ types.Type, hops int) record {
	switch typ := typ.(type) {
	case *types.Basic:
		if typ.Kind() == types.Invalid {
			break
		}
		if typ.Kind() == types.UnsafePointer {
			return record{"kind": "basic", "name": "unsafe.Pointer"}
		}
		return record{"kind": "basic", "name": typ.Name()}
	case *types.Pointer:
		return record{"kind": "pointer", "elem": t.typ(typ.Elem(), hops)}
	case *types.Slice:
		return record{"kind": "slice", "elem": t.typ(typ.Elem(), hops)}
	case *types.Array:
		return record{"kind": "array", "elem": t.typ(typ.Elem(), hops), "length": typ.Len()}
	case *types.Map:
		return record{"kind": "map", "key": t.typ(typ.Key(), hops), "elem": t.typ(typ.Elem(), hops)}
	case *types.Chan:
		return record{"kind": "chan", "elem": t.typ(typ.Elem(), hops), "dir": [...]string{"both", "send", "receive"}[typ.Dir()]}
	case *types.Tuple:
		return record{"kind": "tuple", "types": t.tuple(typ, hops)}
	case *types.Signature:
		return record{"kind": "func", "params": t.tuple(typ.Params(), hops), "results": t.tuple(typ.Results(), hops),
			"variadic": typ.Variadic(), "typeParams": t.parameters(typ.TypeParams(), hops)}
	case *types.Struct:
		fields := make([]record, typ.NumFields())
		for i := range fields {
			fields[i] = t.member(typ.Field(i), typ.Field(i).Type(), hops+1)
			fields[i]["embedded"], fields[i]["tag"] = typ.Field(i).Embedded(), typ.Tag(i)
		}
		return record{"kind": "struct", "fields": fields}
	case *types.Interface:
		methods := make([]record, typ.NumMethods())
		for i := range methods {
			methods[i] = t.member(typ.Method(i), typ.Method(i).Type(), hops+1)
		}
		return record{"kind": "interface", "methods": methods, "embeddeds": t.list(typ.NumEmbeddeds(), hops, typ.EmbeddedType),
			"comparable": typ.IsComparable(), "constraintOnly": !typ.IsMethodSet(), "implicit": typ.IsImplicit()}
	case *types.Union:
		terms := make([]record, typ.Len())
		for i := range terms {
			terms[i] = record{"tilde": typ.Term(i).Tilde(), "type": t.typ(typ.Term(i).Type(), hops)}
		}
		return record{"kind": "union", "terms": terms}
	case *types.TypeParam:
		key, _ := t.key(typ.Obj())
		return record{"kind": "typeParam", "name": typ.Obj().Name(), "id": key, "index": typ.Index(),
			"constraint": t.typ(typ.Constraint(), hops), "equality": equality(typ)}
	case *types.Named:
		return t.named(typ, hops)
	}
	return record{"kind": "invalid"}
}

func (t *table) named(typ *types.Named, hops int) record {
	obj := typ.Obj()
	key, _ := t.key(obj)
	if !isLocal(obj) {
		key = pathOf(obj.Pkg()) + "." + obj.Name()
	}
	r := record{"kind": "named", "name": obj.Name(), "id": key, "pkg": pathOf(obj.Pkg()), "pkgName": "", "local": isLocal(obj),
		"equality": equality(typ), "typeArgs": t.list(typ.TypeArgs().Len(), hops, typ.TypeArgs().At),
		"typeParams": t.parameters(typ.TypeParams(), hops)}
	if obj.Pkg() != nil {
		r["pkgName"] = obj.Pkg().Name()
	}
	if hops <= 1 {
		r["underlying"] = t.typ(typ.Underlying(), hops)
	}
	if hops == 0 {
		methods := []record{}
		values, all := types.NewMethodSet(typ), types.NewMethodSet(types.NewPointer(typ))
		if types.IsInterface(typ) {
			all = values
		}
		for i := 0; i < all.Len(); i++ {
			method := all.At(i).Obj()
			m := t.member(method, method.Type(), 2)
			m["needsPointer"] = values.Lookup(method.Pkg(), method.Name()) == nil
			methods = append(methods, m)
		}
		r["methods"] = methods
	}
	return r
}

// equality says what == does with the type: "none", "panics" or "nan" where it may, or else "plain".
func equality(typ types.Type) string {
	if !types.Comparable(typ) {
		return "none"
	}
	worst := "plain"
	switch typ := typ.Underlying().(type) {
	case *types.Basic:
		if typ.Info()&(types.IsFloat|types.IsComplex) != 0 {
			return "nan"
		}
	case *types.Interface:
		return "panics"
	case *types.Array:
		return equality(typ.Elem())
	case *types.Struct:
		for i := 0; i < typ.NumFields() && worst != "panics"; i++ {
			if each := equality(typ.Field(i).Type()); each != "plain" {
				worst = each
			}
		}
	}
	return worst
}

// origin returns the generic declaration of an instantiated field or method.
func origin(obj types.Object) types.Object {
	switch obj := obj.(type) {
	case *types.Var:
		return obj.Origin()
	case *types.Func:
		return obj.Origin()
	}
	return obj
}

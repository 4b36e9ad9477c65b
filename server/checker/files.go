package main

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"go/build/constraint"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"sort"
	"strconv"
	"strings"
	"sync"
	"time"
	"unicode/utf8"
)

// maxFileSize is the size beyond which only a file's declarations are read.
const maxFileSize = 16 << 20

// A file is one version of a Go file.
type file struct {
	path    string
	unsaved []byte // an overlay's text; other text is read when it is parsed
	stamp   stamp

	once sync.Once
	header
	syntax  *syntax         // kept while its package is being asked about
	matches map[string]bool // by configuration

	outlineLock sync.Mutex
	outline     *syntax // as a dependency; kept while its imports may come in other versions
	outlinedAt  int     // a request number
}

type stamp struct {
	size     int64
	modified time.Time
}

type header struct {
	hash        [sha256.Size]byte
	readAt      time.Time
	problem     string // why it can't be analysed
	packageName string
	imports     []string
	constraint  constraint.Expr
	generated   bool
	cgo         bool
}

func newFile(path string, text []byte, unsaved bool) *file {
	f := &file{path: path, matches: map[string]bool{}}
	if unsaved {
		f.unsaved = append([]byte{}, text...)
	}
	return f
}

func (f *file) name() string { return filepath.Base(f.path) }
func (f *file) isTest() bool { return strings.HasSuffix(f.path, "_test.go") }

func (f *file) read() ([]byte, error) {
	if f.unsaved != nil {
		return f.unsaved, nil
	}
	return os.ReadFile(f.path)
}

// clean drops the byte-order mark and carriage returns. The server does the same, and offsets count in the result.
func clean(raw []byte) []byte {
	text := bytes.TrimPrefix(raw, []byte("\uFEFF"))
	if bytes.IndexByte(text, '\r') < 0 {
		return text
	}
	return bytes.ReplaceAll(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte(" "))
}

// head reads the file as far as its imports.
func (f *file) head() *header {
	f.once.Do(func() {
		f.readAt = time.Now()
		raw, err := f.read()
		f.hash = sha256.Sum256(raw)
		if f.problem = unreadable(raw); err != nil {
			f.problem = err.Error()
		}
		tree, _ := parser.ParseFile(token.NewFileSet(), f.path, clean(raw), parser.ImportsOnly|parser.ParseComments)
		f.packageName = tree.Name.Name
		for _, spec := range tree.Imports {
			if path, _ := strconv.Unquote(spec.Path.Value); path == "C" {
				f.cgo = true
			} else if path != "" {
				f.imports = append(f.imports, path)
			}
		}
		for _, group := range tree.Comments {
			for _, comment := range group.List {
				f.readComment(comment.Text, comment.Pos() < tree.Package)
			}
		}
	})
	return &f.header
}

func (h *header) readComment(text string, beforePackage bool) {
	// Older generators word the marker freely, and some put it after the package clause.
	if lower := strings.ToLower(text); strings.Contains(lower, "generated") && strings.Contains(lower, "do not edit") {
		h.generated = true
	}
	if expr, err := constraint.Parse(text); err == nil && beforePackage {
		if h.constraint == nil || constraint.IsGoBuild(text) {
			h.constraint = expr
		} else if h.constraint.String() != expr.String() {
			h.constraint = &constraint.AndExpr{X: h.constraint, Y: expr}
		}
	}
}

func unreadable(raw []byte) string {
	const remedy = "; Go source must be UTF-8, so save it again in that encoding"
	switch {
	case bytes.HasPrefix(raw, []byte{0xFF, 0xFE, 0, 0}), bytes.HasPrefix(raw, []byte{0, 0, 0xFE, 0xFF}):
		return "the file is encoded as UTF-32" + remedy
	case bytes.HasPrefix(raw, []byte{0xFF, 0xFE}), bytes.HasPrefix(raw, []byte{0xFE, 0xFF}),
		len(raw) > 3 && (raw[0] == 0 && raw[2] == 0 || raw[1] == 0 && raw[3] == 0):
		return "the file is encoded as UTF-16" + remedy
	case !utf8.Valid(raw):
		line := 1
		for _, text := range bytes.Split(raw, []byte("\n")) {
			if !utf8.Valid(text) {
				break
			}
			line++
		}
		return fmt.Sprintf("line %d is not valid UTF-8: it looks like Latin-1 (ISO 8859-1) or another legacy code page%s", line, remedy)
	case bytes.IndexByte(raw, '\n') < 0 && bytes.Count(raw, []byte("\r")) > 1:
		return "the file's lines end in CR alone, which Go reads as one line; save it with LF or CRLF line ends"
	case len(raw) > maxFileSize:
		return fmt.Sprintf("the file is larger than the limit of %d MB", maxFileSize>>20)
	}
	return ""
}

// A folder lists the Go files of a directory, with unsaved ones laid over them.
type folder struct {
	sync.Mutex
	scannedAt, listedAt, parsedAt int // request numbers
	scanned                       time.Time
	disk                          map[string]*file
	files                         []*file
}

func (s *session) folder(dir string) *folder { return s.folderAsOf(dir, 0) }

func (s *session) hasListed(dir string) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.folders[dir] != nil
}

// folderAsOf looks at the disk again if the last look was before this request, by at least maxAge.
func (s *session) folderAsOf(dir string, maxAge time.Duration) *folder {
	s.mu.Lock()
	d := s.folders[dir]
	if d == nil {
		d = &folder{}
		s.folders[dir] = d
	}
	s.mu.Unlock()

	d.Lock()
	defer d.Unlock()
	if d.scannedAt != s.request && s.now.Sub(d.scanned) >= maxAge {
		d.scannedAt, d.scanned = s.request, s.now
		d.rescan(dir)
	} else if d.listedAt >= s.overlaidAt {
		return d
	}
	d.listedAt = s.request
	d.files = nil
	for path, f := range d.disk {
		if s.overlay[path] == nil {
			d.files = append(d.files, f)
		}
	}
	for path, f := range s.overlay {
		if filepath.Dir(path) == dir && isGoFile(f.name()) {
			d.files = append(d.files, f)
		}
	}
	sort.Slice(d.files, func(i, j int) bool { return d.files[i].path < d.files[j].path })
	return d
}

func isGoFile(name string) bool {
	return strings.HasSuffix(name, ".go") && name[0] != '.' && name[0] != '_'
}

func (d *folder) rescan(dir string) {
	old := d.disk
	d.disk = make(map[string]*file, len(old))
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if !isGoFile(entry.Name()) {
			continue
		}
		path := filepath.Join(dir, entry.Name())
		info, err := os.Stat(path)
		if err != nil || !info.Mode().IsRegular() {
			continue
		}
		now := stamp{info.Size(), info.ModTime()}
		f := old[path]
		if f == nil || f.stamp != now || f.changedWithinTick() {
			f = newFile(path, nil, false)
			f.stamp = now
		}
		d.disk[path] = f
	}
}

// changedWithinTick catches a second write that the file system's clock was too coarse to show.
func (f *file) changedWithinTick() bool {
	if f.readAt.IsZero() || f.readAt.Sub(f.stamp.modified) > 3*time.Second {
		return false
	}
	f.readAt = time.Now()
	raw, _ := f.read()
	return sha256.Sum256(raw) != f.hash
}

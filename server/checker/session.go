package main

import (
	"go/token"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// A session holds the caches. The user's own files are checked against the disk once per request, so nothing needs watching.
type session struct {
	fset    *token.FileSet
	overlay map[string]*file
	tool    tool
	request int // counts requests
	now     time.Time

	overlaidAt int // the last request that changed the overlay

	mu      sync.Mutex
	folders map[string]*folder
	views   map[string]*view
	deps    map[string][]*dependency // by folder, most recently used first
}

func newSession() *session {
	return &session{
		fset:    token.NewFileSet(),
		overlay: map[string]*file{},
		folders: map[string]*folder{},
		views:   map[string]*view{},
		deps:    map[string][]*dependency{},
	}
}

func (s *session) begin(r *request) {
	s.request++
	s.now = time.Now()
	for path, text := range r.Overlay {
		s.overlaidAt = s.request
		if text == nil {
			delete(s.overlay, path)
		} else {
			s.overlay[path] = newFile(path, []byte(*text), true)
		}
	}
	if string(marshal(r.Tool)) != string(marshal(s.tool)) {
		s.tool = r.Tool
		s.views = map[string]*view{}
		s.folders = map[string]*folder{}
	}
	if s.request%16 == 0 {
		s.sweep(256)
	}
}

// sweep drops syntax that recent requests have not used, and types that have gone unused for minutes.
// A dependency's syntax is kept for the given number of requests.
func (s *session) sweep(outlinesFor int) {
	for _, d := range s.folders {
		for _, f := range d.files {
			if s.request-d.parsedAt > 16 {
				f.syntax = nil
			}
			if s.request-f.outlinedAt >= outlinesFor {
				f.outline = nil
			}
		}
	}
	for dir, entries := range s.deps {
		for len(entries) > 0 && s.now.Sub(entries[len(entries)-1].used) > 10*time.Minute {
			entries[len(entries)-1] = nil
			entries = entries[:len(entries)-1]
		}
		s.deps[dir] = entries
	}
}

// cores limits the parsing and type-checking that run at once.
var cores = make(chan struct{}, runtime.GOMAXPROCS(0))

func onCore(work func()) {
	cores <- struct{}{}
	defer func() { <-cores }()
	work()
}

// inTurn runs work(0) to work(n-1) on the cores. Few goroutines share the work, since each must grow its stack.
func inTurn(n int, work func(i int)) {
	next, workers := int32(-1), cap(cores)
	if n < workers {
		workers = n
	}
	parallel(workers, func(int) {
		onCore(func() {
			for i := int(atomic.AddInt32(&next, 1)); i < n; i = int(atomic.AddInt32(&next, 1)) {
				work(i)
			}
		})
	})
}

// parallel runs work(0) to work(n-1), and raises the first panic again in its caller.
func parallel(n int, work func(i int)) {
	if n == 1 {
		work(0)
		return
	}
	var group sync.WaitGroup
	failures := make([]error, n)
	for i := 0; i < n; i++ {
		group.Add(1)
		go func(i int) {
			defer group.Done()
			defer catch(&failures[i])
			work(i)
		}(i)
	}
	group.Wait()
	for _, err := range failures {
		if err != nil {
			panic(err)
		}
	}
}

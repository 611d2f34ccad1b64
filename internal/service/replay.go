package service

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"slices"
	"sync"
	"sync/atomic"

	"fejer/internal/fair"
)

const (
	// keptBytes and keptCount bound the finished recordings that wait for late joiners.
	keptBytes = 64 << 20
	keptCount = 256
	// A recording that the presenter has not asked for runs no further than this ahead of its fastest reader.
	leadBytes = 512 << 10
)

// sharedTypes are the requests that are the same for everyone who follows. A field depends on the screen's size.
var sharedTypes = []string{"run", "scene", "explain", "map"}

// recordings makes a room's identical requests one computation. Whoever asks first starts it, and all replay it.
type recordings struct {
	mu    sync.Mutex
	byKey map[[sha256.Size]byte]*recording
	kept  []*recording // finished and the presenter's, oldest first
	bytes int          // in kept

	started atomic.Int64
}

// recording is a request's replies so far. recordings.mu guards it.
type recording struct {
	key    [sha256.Size]byte
	cancel context.CancelFunc
	host   atomic.Bool // the presenter has asked for it

	frames         []Frame
	bytes, fastest int
	readers        int
	done, kept     bool
	changed        chan struct{} // closed, and replaced, at each change
}

func (rec *recording) announce() {
	close(rec.changed)
	rec.changed = make(chan struct{})
}

// requestKey is the same for requests that differ only in their id and slot.
func requestKey(r *Request) [sha256.Size]byte {
	bare := *r
	bare.ID, bare.Slot = nil, ""
	encoded, _ := json.Marshal(bare) // it was read from JSON
	return sha256.Sum256(encoded)
}

// replay sends the job's replies from the recording of its request, starting that if there is none.
func (s *Service) replay(j *job, handle func(*job) error) {
	all, key := &s.recordings, requestKey(j.Request)
	all.mu.Lock()
	defer all.mu.Unlock()
	rec := all.byKey[key]
	if rec == nil {
		rec = s.record(key, j, handle)
	}
	if j.host.Load() {
		rec.host.Store(true)
		rec.announce()
	}
	rec.readers++
	defer all.leave(rec)
	for next, read := 0, 0; next < len(rec.frames) || !rec.done; {
		var err error
		if next == len(rec.frames) {
			err = all.await(j.ctx, rec)
		} else {
			f := rec.frames[next]
			all.mu.Unlock()
			err = j.send(f)
			all.mu.Lock()
			if next, read = next+1, read+len(f.Body); read > rec.fastest {
				rec.fastest = read
				rec.announce()
			}
		}
		if err != nil {
			return
		}
	}
}

// await lets go of the lock until the recording changes.
func (all *recordings) await(ctx context.Context, rec *recording) error {
	changed := rec.changed
	all.mu.Unlock()
	defer all.mu.Lock()
	select {
	case <-changed:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// record starts the computation, apart from the socket that happened to ask first.
func (s *Service) record(key [sha256.Size]byte, first *job, handle func(*job) error) *recording {
	all := &s.recordings
	ctx, cancel := context.WithCancel(s.ctx)
	rec := &recording{key: key, cancel: cancel, changed: make(chan struct{})}
	rec.host.Store(first.host.Load())
	all.byKey[key] = rec
	all.started.Add(1)
	producer := &job{Request: first.Request, ctx: ctx, service: s, account: first.account, host: &rec.host}
	producer.send = func(f Frame) error {
		if err := fair.Charge(producer.ctx, len(f.Body)); err != nil && f.Kind != "error" {
			return err
		}
		all.mu.Lock()
		defer all.mu.Unlock()
		rec.frames, rec.bytes = append(rec.frames, f), rec.bytes+len(f.Body)
		rec.announce()
		for !rec.host.Load() && rec.bytes-rec.fastest > leadBytes && all.await(ctx, rec) == nil {
		}
		return ctx.Err()
	}
	s.tasks.Go(func() {
		producer.do(handle)
		all.mu.Lock()
		defer all.mu.Unlock()
		rec.done = true
		rec.announce()
		// An error may be a visitor's limit, which must not be held against the presenter later.
		if last := len(rec.frames) - 1; all.byKey[key] == rec && last >= 0 && rec.frames[last].Kind == "error" {
			delete(all.byKey, key)
		}
	})
	return rec
}

// leave ends a recording that nobody reads any more, unless it is the presenter's and complete.
func (all *recordings) leave(rec *recording) {
	if rec.readers--; rec.readers > 0 || rec.kept {
		return
	}
	rec.cancel()
	switch {
	case all.byKey[rec.key] != rec:
	case rec.done && rec.host.Load():
		rec.kept, all.kept, all.bytes = true, append(all.kept, rec), all.bytes+rec.bytes
	default:
		delete(all.byKey, rec.key)
	}
	for all.bytes > keptBytes || len(all.kept) > keptCount {
		delete(all.byKey, all.kept[0].key)
		all.bytes -= all.kept[0].bytes
		all.kept = slices.Delete(all.kept, 0, 1)
	}
}

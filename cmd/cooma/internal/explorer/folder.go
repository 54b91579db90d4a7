package explorer

import (
	"context"
	"errors"
	"io/fs"
	"net/http"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
	"github.com/cooma/cooma/kv"
)

// folder is a store's folder as it was before the store was opened. It is held open,
// or a new folder of the same name could be given its inode, and pass for it.
type folder struct {
	file *os.File
	info fs.FileInfo
}

// holdFolder ignores a failure, which opening the store will explain.
func holdFolder(dir string) (f folder) {
	f.file, _ = os.Open(dir)
	f.info, _ = f.file.Stat()
	return f
}

func (f folder) release() { _ = f.file.Close() }

// compare says whether a path still leads to the folder, and whether no file has come or gone there.
func (f folder) compare(dir string) (same, untouched bool) {
	now, err := os.Stat(dir)
	same = err == nil && f.info != nil && os.SameFile(now, f.info)
	return same, same && now.ModTime().Equal(f.info.ModTime())
}

// folderState is what has become of the store's folder since the snapshot was taken.
type folderState struct {
	Gone     bool   // it holds no store that can be opened
	Newer    bool   // it has a later checkpoint
	Finished bool   // which is the last
	Running  bool   // a run is writing to it
	Resume   string // the command that finishes it, if its run has stopped
}

// checkFolder looks at the folder before each request, and opens a store that has taken the place of ours.
// The old one could not be served any longer: its files are opened as they are needed, by their names.
func (e *Explorer) checkFolder(ctx context.Context) folderState {
	e.reopening.Lock()
	defer e.reopening.Unlock()
	s := e.enter()
	defer s.visits.Done()
	was := s.store.Info()
	sameFolder, untouched := s.folder.compare(e.dir)
	if untouched && was.Complete {
		return folderState{}
	}
	now, err := kv.Stat(ctx, e.dir)
	if err != nil {
		return folderState{Gone: errors.Is(err, kv.ErrNotStore)}
	}
	state := folderState{Running: now.Running && !now.Complete}
	if !now.Complete && !now.Running {
		state.Resume = terminal.CommandLine("resume", e.dir)
	}
	replaced := !sameFolder || !continues(was, now)
	if !replaced && !was.Complete {
		state.Newer, state.Finished = now.Complete || now.Checkpoint > was.Checkpoint, now.Complete
		return state
	}
	// A finished store with the same job has new labels, or was mined again into other files.
	next, err := e.newSnapshot()
	if err != nil {
		return folderState{Gone: replaced}
	}
	if next.replaced = s.replaced; replaced {
		next.replaced = time.Now()
	}
	e.replace(next)
	return state
}

// continues reports whether a store can be another at the same or a later checkpoint.
func continues(was, now kv.Info) bool {
	return was.Instance == now.Instance && slices.Equal(terminal.Options(was), terminal.Options(now)) &&
		(now.Complete || (!was.Complete && now.Checkpoint >= was.Checkpoint))
}

// moveOn opens the newest checkpoint, and leads back to the page that asked for it.
func (v visit) moveOn() error {
	v.reopening.Lock()
	defer v.reopening.Unlock()
	if v.state.Newer {
		next, err := v.newSnapshot()
		if err != nil {
			return err
		}
		v.replace(next)
	}
	back := v.r.PostFormValue("back")
	path, _, _ := strings.Cut(back, "?")
	if !slices.Contains([]string{"/", "/top", "/communities", "/connector", "/members"}, path) {
		back = "/"
	}
	http.Redirect(v.w, v.r, back, http.StatusSeeOther)
	return nil
}

//go:build unix

package encode

import (
	"fmt"
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

func TestToFileKeepsLinksAndPermissions(t *testing.T) {
	dir := t.TempDir()
	link, target := filepath.Join(dir, "link"), filepath.Join(dir, "target")
	must(t, os.Symlink("target", link))
	must(t, ToFile(link, greet)) // while the link dangles
	must(t, os.Chmod(target, 0o400))
	must(t, ToFile(link, greet))
	info, err := os.Stat(target)
	must(t, err)
	if to, _ := os.Readlink(link); to != "target" || contents(t, target) != "hello" || info.Mode() != 0o400 {
		t.Errorf("the link leads to %q, with mode %v", to, info.Mode())
	}
}

func TestToFileWritesIntoAPipe(t *testing.T) {
	path := filepath.Join(t.TempDir(), "fifo")
	must(t, syscall.Mkfifo(path, 0o600))
	done := make(chan error)
	go func() { done <- ToFile(path, greet) }()
	if got := contents(t, path); got != "hello" {
		t.Errorf("read %q", got)
	}
	must(t, <-done)
}

func TestToFileAddsToAnOpenDescriptor(t *testing.T) {
	file, err := os.Create(filepath.Join(t.TempDir(), "log"))
	must(t, err)
	must(t, greet(file))
	must(t, ToFile(fmt.Sprint("/dev/fd/", file.Fd()), greet))
	must(t, file.Close())
	if got := contents(t, file.Name()); got != "hellohello" {
		t.Errorf("the file holds %q", got)
	}
}

package encode

import (
	"errors"
	"hash/crc32"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

func greet(w io.Writer) error {
	_, err := io.WriteString(w, "hello")
	return err
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func contents(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return string(data)
}

func TestFormatOfPath(t *testing.T) {
	for path, want := range map[string]Format{
		"a.csv": CSV, "a.JSONL.gz": JSONL, "a.graphml.zst": GraphML, "a.gv": DOT, "a.txt": Table, "a.gz": "", "a.csv/b": "", "a.json": "",
	} {
		if got, ok := FormatOfPath(path); got != want || ok != (want != "") {
			t.Errorf("%s: %q, %v", path, got, ok)
		}
	}
}

func TestToFileCompressesByName(t *testing.T) {
	for name, open := range map[string]func(io.Reader) (io.Reader, error){
		"a.csv":     func(r io.Reader) (io.Reader, error) { return r, nil },
		"a.csv.gz":  func(r io.Reader) (io.Reader, error) { return gzip.NewReader(r) },
		"a.csv.zst": func(r io.Reader) (io.Reader, error) { return zstd.NewReader(r) },
	} {
		path := filepath.Join(t.TempDir(), name)
		must(t, ToFile(path, greet))
		reader, err := open(strings.NewReader(contents(t, path)))
		must(t, err)
		if text, err := io.ReadAll(reader); err != nil || string(text) != "hello" {
			t.Errorf("%s holds %q: %v", name, text, err)
		}
	}
}

func TestAFileLargerThanWhatStaysCachedIsWhole(t *testing.T) {
	path, written, read := filepath.Join(t.TempDir(), "large"), crc32.NewIEEE(), crc32.NewIEEE()
	const size = cachedBytes + 2*evictionStep + 1
	must(t, ToFile(path, func(w io.Writer) error {
		_, err := io.CopyN(io.MultiWriter(w, written), rand.NewChaCha8([32]byte{}), size)
		return err
	}))
	file, err := os.Open(path)
	must(t, err)
	n, err := io.Copy(read, file)
	must(t, closeAfter(err, file))
	if n != size || read.Sum32() != written.Sum32() {
		t.Errorf("read %d bytes of %d, with checksum %x for %x", n, size, read.Sum32(), written.Sum32())
	}
}

func TestAFailedWriteLeavesTheFolderAsItWas(t *testing.T) {
	dir, failure := t.TempDir(), errors.New("interrupted")
	must(t, os.WriteFile(filepath.Join(dir, "old"), []byte("before"), 0o600))
	for _, name := range []string{"old", "new.gz"} {
		err := ToFile(filepath.Join(dir, name), func(w io.Writer) error { return errors.Join(greet(w), failure) })
		if !errors.Is(err, failure) {
			t.Errorf("%s: %v", name, err)
		}
	}
	if entries, _ := os.ReadDir(dir); len(entries) != 1 || contents(t, filepath.Join(dir, "old")) != "before" {
		t.Errorf("the folder holds %v", entries)
	}
}

func TestToFileNamesAPathThatItCannotCreate(t *testing.T) {
	dir := t.TempDir()
	for _, path := range []string{filepath.Join(dir, "missing", "a.csv"), dir} {
		if err := ToFile(path, greet); err == nil || !strings.Contains(err.Error(), path) {
			t.Errorf("%s: %v", path, err)
		}
	}
}

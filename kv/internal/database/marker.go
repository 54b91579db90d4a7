package database

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"math"
	"regexp"
	"slices"
	"syscall"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/cooma/cooma/internal/disk"
)

// The marker file says that a folder is a store. It has three lines: the title
// below, a Summary as JSON, and the CRC-32 of those two in hexadecimal.
//
// It is replaced after each commit, so it is never ahead of the database. That
// lets it show progress while the database is locked, and expose a database that
// has lost commits: Pebble takes damage at the end of its manifest for a torn write.
const (
	markerFile  = "COOMA"
	markerTemp  = "COOMA.tmp"
	markerTitle = "cooma store, format %d\n"
	lockFile    = "LOCK"
)

func writeMarker(files vfs.FS, dir string, m Summary) error {
	body, err := json.Marshal(m)
	if err != nil {
		return err
	}
	data := fmt.Appendf(nil, markerTitle+"%s\n", m.Format, body)
	data = append(data, checksumLine(data)...)
	return disk.Replace(files, files.PathJoin(dir, markerFile), files.PathJoin(dir, markerTemp), data)
}

func checksumLine(data []byte) []byte { return fmt.Appendf(nil, "%08x\n", crc32.ChecksumIEEE(data)) }

// readMarker returns the zero Summary for a folder that is missing or empty.
func readMarker(files vfs.FS, dir string) (Summary, error) {
	var m Summary
	names, err := files.List(dir)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return m, nil
	case errors.Is(err, syscall.ENOTDIR):
		return m, Errorf(ErrNotStore, "%s is a file, and a store is a folder; name another", dir)
	case err != nil:
		return m, err
	}
	// The names are not asked, since a listing may miss a file that a run is replacing.
	data, err := disk.ReadFile(files, files.PathJoin(dir, markerFile), math.MaxInt64)
	if errors.Is(err, fs.ErrNotExist) {
		return m, checkUnused(dir, names)
	}
	if err != nil {
		return m, err
	}
	var format int
	if _, err := fmt.Sscanf(string(data), markerTitle, &format); err == nil && format > CurrentFormat {
		return m, Errorf(ErrNotStore, "%s has format %d, and this build reads up to %d; use a newer cooma",
			dir, format, CurrentFormat)
	}
	lines := bytes.SplitAfter(data, []byte("\n"))
	if len(lines) != 4 || !bytes.Equal(lines[2], checksumLine(slices.Concat(lines[0], lines[1]))) ||
		json.Unmarshal(lines[1], &m) != nil {
		return m, damaged(dir, fmt.Errorf("its %s file fails its checksum", markerFile))
	}
	return m, nil
}

func checkUnused(dir string, names []string) error {
	slices.Sort(names)
	for _, name := range names {
		if name != lockFile && name != markerTemp && !systemFile.MatchString(name) {
			return Errorf(ErrNotStore, "%s is not a cooma store: it holds %q but no %s file; "+
				"name a store, or a new folder to mine into", dir, name, markerFile)
		}
	}
	return nil
}

func errNoStore(dir string) error {
	return Errorf(errors.Join(ErrNotStore, fs.ErrNotExist), "%s holds no store yet; cooma mine makes one", dir)
}

var (
	// systemFile matches what file systems and file managers put in a folder that looks empty to its user.
	systemFile = regexp.MustCompile(
		`^(lost\+found|\.DS_Store|\._.*|\.localized|\.directory|\.nfs[0-9a-f]+|Thumbs\.db|desktop\.ini)$`)
	logFile    = regexp.MustCompile(`^\d+\.log$`)
	pebbleFile = regexp.MustCompile(`^(\d+\.(sst|log)|(MANIFEST|OPTIONS)-\d+|marker\..*|temporary\..*\.dbtmp)$`)
)

func removeMatching(files vfs.FS, dir string, pattern *regexp.Regexp) error {
	names, err := files.List(dir)
	if err != nil {
		return err
	}
	for _, name := range names {
		if pattern.MatchString(name) {
			if err := files.Remove(files.PathJoin(dir, name)); err != nil {
				return err
			}
		}
	}
	return nil
}

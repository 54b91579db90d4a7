package disk

import "golang.org/x/sys/unix"

// networkKind names a file system that is not local, or returns "".
func networkKind(stat *unix.Statfs_t) string {
	if stat.Flags&unix.MNT_LOCAL != 0 {
		return ""
	}
	return unix.ByteSliceToString(stat.Fstypename[:])
}

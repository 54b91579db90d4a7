package disk

import "golang.org/x/sys/unix"

// forgetful names a file system that is not local, or returns "".
func forgetful(stat *unix.Statfs_t) string {
	if stat.Flags&unix.MNT_LOCAL != 0 {
		return ""
	}
	return unix.ByteSliceToString(stat.Fstypename[:])
}

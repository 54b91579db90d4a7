package disk

import "golang.org/x/sys/unix"

// networkKind names a file system that does not keep a deleted file for its readers on other machines, or returns "".
func networkKind(stat *unix.Statfs_t) string {
	switch uint32(stat.Type) {
	case unix.NFS_SUPER_MAGIC:
		return "NFS"
	case unix.SMB_SUPER_MAGIC, unix.SMB2_SUPER_MAGIC, unix.CIFS_SUPER_MAGIC:
		return "SMB"
	case unix.AFS_SUPER_MAGIC, unix.AFS_FS_MAGIC:
		return "AFS"
	}
	return ""
}

package disk

import (
	"errors"
	"io/fs"
	"runtime"
	"syscall"
)

// Windows has its own numbers for these faults.
const (
	windowsAccessDenied     = 5
	windowsSharingViolation = 32
	windowsHandleDiskFull   = 39
	windowsDiskFull         = 112
	windowsQuotaExceeded    = 1295
)

// windows is a variable so that tests can play that system.
var windows = runtime.GOOS == "windows"

// heldOpen reports whether a fault may only mean that another process has the file open.
func heldOpen(fault error) bool {
	errno, _ := errors.AsType[syscall.Errno](fault)
	return windows && (errno == windowsAccessDenied || errno == windowsSharingViolation)
}

// Remedy says what a user can do about a failed write.
func Remedy(fault error) string {
	errno, _ := errors.AsType[syscall.Errno](fault)
	switch {
	case errno == syscall.ENOSPC, windows && (errno == windowsDiskFull || errno == windowsHandleDiskFull):
		return "free some space"
	case errno == syscall.EDQUOT, windows && errno == windowsQuotaExceeded:
		return "free some space or have the quota raised"
	case errno == syscall.EMFILE, errno == syscall.ENFILE:
		return "raise the limit on open files (ulimit -n)"
	case errno == syscall.EFBIG:
		return "raise the limit on a file's size (ulimit -f)"
	case errno == syscall.EROFS, errors.Is(fault, fs.ErrPermission):
		return "make the folder writable or copy it to one that is"
	}
	return "mend that fault"
}

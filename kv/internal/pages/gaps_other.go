//go:build !amd64

package pages

func appendGaps(dst []byte, vertices []uint32, least uint32) []byte {
	return appendGapsInGo(dst, vertices, least)
}

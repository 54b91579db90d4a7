// Package pages turns connectors into keys, and sorts, packs and merges them. It knows no database.
//
// A connector's key is its size, with all bits inverted, and then each vertex's
// distance from the least that it could be. Each is an ordered varint: as many 1
// bits as there are further bytes, a 0 bit, and the value, big-endian. So keys
// sort largest first and then by vertices, and none is a prefix of another.
//
//	{3, 4, 200}  ->  ^03 03 00 80 c3
//
// From some size on, a store may keep bitmaps instead. Such a key is the size, the
// byte ff, and a bit for each vertex up to the byte of the last: the highest bit
// first, and 0 for those in the connector. Keys of one size sort as their lists would.
//
//	{3, 4, 17}  ->  ^03 ff ^18 ^00 ^40
//
// From some size on, a store may also fold its keys, so that a long stretch of vertices that are all in
// or all out takes a few bytes. Such a key is the size, the byte fe, and the rest in units of four bytes.
// After a unit of 00s or of ffs, an ordered varint stands for its repeats. For 00s it is inverted, which
// keeps the order.
//
//	{5, 6, ... 24}, as a list  ->  ^14 fe 05 00 00 00  00 00 00 00 ^03
//
// A page holds consecutive connectors. Each is, with numbers as ordinary unsigned varints:
//
//	bytes shared with the previous key, further bytes, those bytes, edges, items
//
//	{3, 4, 200}, 2 edges, 1 item  ->  00 05 fc 03 00 80 c3 02 01
//	{3, 4, 201}, 3 edges, 2 items ->  04 01 c4 03 02
package pages

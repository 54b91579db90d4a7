package bitrow

import "math/bits"

// Square is 64 by 64 bits of a matrix. Transposing one turns rows into columns far faster than moving each bit.
type Square [64]uint64

// Load makes s the transpose of one word of up to 64 rows, which begin this many words apart.
func (s *Square) Load(words []uint64, stride int, rows []uint32) {
	for i, row := range rows {
		s[i&63] = words[int(row)*stride]
	}
	clear(s[len(rows):])
	s.transpose()
}

// WordOf returns the values whose places fall in word k.
func WordOf(values []uint32, k int) []uint32 { return values[k<<6 : min((k+1)<<6, len(values))] }

// transposeInGo mirrors s, by swapping ever smaller squares across its diagonal.
func (s *Square) transposeInGo() {
	s.swap(32, 0x00000000ffffffff)
	s.swap(16, 0x0000ffff0000ffff)
	s.swap(8, 0x00ff00ff00ff00ff)
	s.swap(4, 0x0f0f0f0f0f0f0f0f)
	s.swap(2, 0x3333333333333333)
	s.swap(1, 0x5555555555555555)
}

func (s *Square) swap(side int, low uint64) {
	for i := 0; i < 64; i = (i + side + 1) &^ side {
		differ := (s[i&63]>>side ^ s[(i+side)&63]) & low
		s[i&63] ^= differ << side
		s[(i+side)&63] ^= differ
	}
}

// worthSquares reports whether this many rows are sooner turned by squares than bit by bit.
func worthSquares(rows int) bool { return rows >= 32 || (hasVectors && rows >= 6) }

// SquaresBeat reports whether some squares are transposed sooner than this many edges are copied one by one.
func SquaresBeat(edges, squares int) bool {
	return edges >= 64*squares || (hasVectors && edges >= 12*squares)
}

// Spread turns some rows of a matrix into columns over their places, which must be clear.
// Each wanted bit of a row goes to the column that columnOf names.
func Spread(columns, matrix []uint64, rows []uint32, wanted Set, columnOf []uint32) {
	width, height := WordsFor(len(rows)), len(wanted)
	if !worthSquares(len(rows)) {
		for i, row := range rows {
			for k, word := range matrix[int(row)*height:][:height] {
				for word &= wanted[k]; word != 0; word &= word - 1 {
					columns[columnOf[k<<6|bits.TrailingZeros64(word)]] |= 1 << (i & 63)
				}
			}
		}
		return
	}
	var s Square
	for k, word := range wanted {
		for at := 0; at < width && word != 0; at++ {
			s.Load(matrix[k:], height, WordOf(rows, at))
			for rest := word; rest != 0; rest &= rest - 1 {
				bit := bits.TrailingZeros64(rest) & 63
				columns[int(columnOf[k<<6|bit])*width+at] = s[bit]
			}
		}
	}
}

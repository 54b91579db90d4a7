package parquet

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/format"

	"github.com/cooma/cooma/ingest/internal/text"
)

const (
	secondsADay = 24 * 60 * 60
	julianEpoch = 2440588 // the Julian day of 1 January 1970
	maxDigits   = 100     // of a decimal
)

func (c *column) isUnsigned() bool {
	if kind, ok := c.LogicalType.Value.(*format.IntType); ok {
		return !kind.IsSigned
	}
	return is[*format.IntType](c.SchemaElement, deprecated.Uint32, deprecated.Uint64)
}

// scale returns the digits of a decimal that follow its point.
func (c *column) scale() (digits int, isDecimal bool) {
	digits = int(c.Scale.V)
	if kind, ok := c.LogicalType.Value.(*format.DecimalType); ok {
		digits = int(kind.Scale)
	}
	return digits, is[*format.DecimalType](c.SchemaElement, deprecated.Decimal) && digits >= 0 && digits <= maxDigits
}

// ticks returns how many of a timestamp's make a second, or 0 for another type.
func (c *column) ticks() int64 {
	if kind, ok := c.LogicalType.Value.(*format.TimestampType); ok {
		switch kind.Unit.Value.(type) {
		case *format.MilliSeconds:
			return 1e3
		case *format.MicroSeconds:
			return 1e6
		}
		return 1e9
	}
	ticks := map[deprecated.ConvertedType]int64{deprecated.TimestampMillis: 1e3, deprecated.TimestampMicros: 1e6}
	return ticks[c.ConvertedType.V]
}

func (c *column) integers(numbers []int64) values {
	v := values{count: len(numbers)}
	scale, isDecimal := c.scale()
	switch ticks := c.ticks(); {
	case isDecimal && scale > 0:
		v.spell = func(at uint32) string { return decimal(big.NewInt(numbers[at]), scale) }
	case ticks > 0:
		v.spell = func(at uint32) string {
			return text.Moment(time.Unix(numbers[at]/ticks, numbers[at]%ticks*(1e9/ticks)))
		}
	case is[*format.DateType](c.SchemaElement, deprecated.Date):
		v.spell = func(at uint32) string { return text.Moment(time.Unix(numbers[at]*secondsADay, 0)) }
	case c.isUnsigned() && slices.ContainsFunc(numbers, func(n int64) bool { return n < 0 }):
		v.spell = func(at uint32) string { return strconv.FormatUint(uint64(numbers[at]), 10) }
	default:
		v.spell, v.whole = func(at uint32) string { return strconv.FormatInt(numbers[at], 10) }, numbers
	}
	return v
}

func floats[T float32 | float64](numbers []T, size int) values {
	v := values{count: len(numbers), spell: func(at uint32) string { return text.Float(float64(numbers[at]), size) }}
	if !slices.ContainsFunc(numbers, func(n T) bool { return !text.IsWhole(float64(n)) }) {
		v.whole = make([]int64, len(numbers))
		for i, n := range numbers {
			v.whole[i] = int64(n)
		}
	}
	return v
}

// decimal spells one as text.Number does, unless a float would lose some of its digits.
func decimal(unscaled *big.Int, scale int) string {
	digits := new(big.Int).Abs(unscaled).String()
	digits = strings.Repeat("0", max(0, scale+1-len(digits))) + digits
	point := len(digits) - scale
	digits = strings.TrimSuffix(digits[:point]+"."+strings.TrimRight(digits[point:], "0"), ".")
	if unscaled.Sign() < 0 {
		digits = "-" + digits
	}
	if unscaled.BitLen() < 50 {
		return text.Number(digits)
	}
	return digits
}

// speller returns the way to spell a value that is stored as bytes.
func (c *column) speller(verbatim bool) func(raw string) string {
	switch scale, isDecimal := c.scale(); {
	case isDecimal:
		return func(raw string) string {
			if raw == "" || len(raw) > maxDigits {
				return text.Clean(raw)
			}
			n := new(big.Int).SetBytes([]byte(raw))
			if raw[0] >= 0x80 { // two's complement
				n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(8*len(raw))))
			}
			return decimal(n, scale)
		}
	case c.Type.V == format.Int96: // Spark's timestamp
		return func(raw string) string {
			day := int64(binary.LittleEndian.Uint32([]byte(raw[8:]))) - julianEpoch
			return text.Moment(time.Unix(day*secondsADay, int64(binary.LittleEndian.Uint64([]byte(raw)))))
		}
	case is[*format.UUIDType](c.SchemaElement):
		return func(raw string) string {
			return fmt.Sprintf("%x-%x-%x-%x-%x", raw[:4], raw[4:6], raw[6:8], raw[8:10], raw[10:])
		}
	case is[*format.Float16Type](c.SchemaElement):
		return func(raw string) string { return text.Float(half(binary.LittleEndian.Uint16([]byte(raw))), 32) }
	case verbatim:
		return func(raw string) string {
			if !utf8.ValidString(raw) {
				return text.Clean(raw)
			}
			return raw
		}
	}
	return text.Clean
}

// half converts a float of 16 bits, by moving its fields into one of 32.
func half(bits uint16) float64 {
	sign, rest := uint32(bits>>15)<<31, uint32(bits&0x7fff)<<13
	if bits&0x7c00 == 0x7c00 { // infinite, or no number
		return float64(math.Float32frombits(sign | rest | 0xff<<23))
	}
	return math.Ldexp(float64(math.Float32frombits(sign|rest)), 127-15)
}

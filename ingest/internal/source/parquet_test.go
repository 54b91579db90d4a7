package source

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"

	"github.com/cooma/cooma/ingest/internal/text"
)

func fixture(t testing.TB, name string) string {
	content, err := os.ReadFile("testdata/" + name + ".parquet")
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func parquetOf[T any](t testing.TB, rows []T, options ...parquet.WriterOption) string {
	var file strings.Builder
	if err := parquet.Write(&file, rows, options...); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

type constant struct {
	U int32 `parquet:"u,dict"`
}

func TestParquetAsPyarrowWritesIt(t *testing.T) {
	const types = `id|float|single|half|truth|money|day|moment|uuid|bytes|tags[]|user.name|user.pets.kind[]
18446744073709551615|7|0.7|0.5|true|-0.5|2023-09-02|1969-01-02 03:04:05|00000000-0000-0000-0000-0000000000ff|ff00|["x\"","y,z"]|#1|["cat","dog"]
||-2|-3|false|12||||a` + "\t" + `b\n c|[]||[]
%s: lists of lists are not read, so these columns are left out: "grid"; if they matter, flatten them`
	whole := fixture(t, "types-v2")
	expect(t, map[string]outcome{
		"v1":       {content: fixture(t, "types"), want: fmt.Sprintf(types, "v1")},
		"v2":       {content: whole, want: fmt.Sprintf(types, "v2")},
		"an index": {content: fixture(t, "index"), want: "|tag\na|x\nb|y\n"},
		"zipped":   {content: zipOf(t, map[string]string{"f": fixture(t, "index")}), want: "|tag\na|x\nb|y\n"},
		"a range": {
			content: parquetOf(t, []constant{{7}, {8}}, parquet.KeyValueMetadata("pandas",
				`{"index_columns": [{"kind": "range", "name": "id", "start": 3, "stop": 7, "step": 2}]}`)),
			want: "id|u\n3|7\n5|8\n",
		},
		"no rows":   {content: parquetOf(t, []constant{}), want: "u\n"},
		"cut":       {content: whole[:len(whole)-1], refusal: "cut off"},
		"altered":   {content: whole[:45] + "\xee" + whole[46:], refusal: "damaged"},
		"encrypted": {content: "PARE\x00\x00\x00\x00PARE", refusal: "encrypted"},
	})
}

// handmade returns a file of one required column of int32 that claims so many rows,
// in one page that claims so many bytes.
func handmade(rows, bytes uint64, encoding byte, data string) string {
	number := func(n uint64) (zigzag string) {
		for n *= 2; n >= 0x80; n >>= 7 {
			zigzag += string([]byte{byte(n) | 0x80})
		}
		return zigzag + string([]byte{byte(n)})
	}
	page := "\x15\x00\x15" + number(bytes) + "\x15" + number(uint64(len(data))) + "\x2c\x15" + number(rows) + "\x15" + number(uint64(encoding)) + "\x15\x06\x15\x06\x00\x00" + data
	footer := "\x29\x2c\x48\x01r\x15\x02\x00\x15\x02\x25\x00\x18\x01u\x00\x16" + number(rows) +
		"\x19\x1c\x19\x1c\x3c\x45\x00\x16" + number(rows) + "\x26" + number(uint64(len(page))) + "\x26\x08\x00\x00\x26" + number(rows) + "\x00\x00"
	return withFooter(page, footer)
}

func withFooter(pages, footer string) string {
	return "PAR1" + pages + footer + string([]byte{byte(len(footer)), 0, 0, 0}) + "PAR1"
}

func TestParquetThatClaimsTooMuch(t *testing.T) {
	const plain, deltas = 0, 5
	expect(t, map[string]outcome{
		"honest": {content: handmade(1, 4, plain, "\x07\x00\x00\x00"), want: "u\n7\n"},
		"short":  {content: handmade(2, 4, plain, "\x07\x00\x00\x00"), refusal: "too few values"},
		"rows":   {content: handmade(1<<30, 4, plain, "\x07\x00\x00\x00"), refusal: "more values than the limit"},
		"a page": {content: handmade(1, 1<<30, plain, "\x07\x00\x00\x00"),
			refusal: "more than the limit of 256 MiB"},
		"deltas":       {content: handmade(1, 9, deltas, "\x80\x01\x04\xff\xff\xff\xff\x07\x00"), refusal: "damaged"},
		"a long list":  {content: withFooter("", "\x29\xfc\xff\xff\xff\xff\x07\x00"), refusal: "damaged"},
		"deep nesting": {content: withFooter("", strings.Repeat("\x1c", 200)), refusal: "too deep"},
	})
}

type varied struct {
	ID    int64    `parquet:"id,delta"`
	Other *int32   `parquet:"other,optional,dict"`
	Name  string   `parquet:"name,dict"`
	Tags  []string `parquet:"tags,list"`
}

// variedRows returns rows and their lines. Nulls come late, so that some batches are all numbers.
func variedRows(count int) (rows []varied, lines []string) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range count {
		row, other, tags := varied{ID: random.Int64N(1000), Name: "n" + strconv.Itoa(random.IntN(300))}, "", []string{}
		if i < count/2 || random.IntN(9) > 0 {
			row.Other, other = new(int32(i)), strconv.Itoa(i)
		}
		for range random.IntN(4) * random.IntN(4) {
			row.Tags = append(row.Tags, strconv.Itoa(random.IntN(50)))
			tags = append(tags, strconv.Quote(row.Tags[len(tags)]))
		}
		rows, lines = append(rows, row), append(lines,
			fmt.Sprintf("%d\t%s\t%s\t[%s]", row.ID, other, row.Name, strings.Join(tags, ",")))
	}
	return rows, lines
}

func TestParquetTextAndBatchesGiveTheRowsThatWereWritten(t *testing.T) {
	rows, lines := variedRows(6000)
	for i, codec := range []compress.Codec{&parquet.Uncompressed, &parquet.Snappy, &parquet.Gzip, &parquet.Zstd,
		&parquet.Brotli, &parquet.Lz4Raw} {
		s, err := open(t, "file", parquetOf(t, rows, parquet.Compression(codec), parquet.DataPageVersion(1+i%2),
			parquet.PageBufferSize(4000), parquet.MaxRowsPerRowGroup(int64(1000+800*i))))
		if err != nil {
			t.Fatal(err)
		}
		reader := text.LineReader{Text: s.Text}
		for _, want := range lines {
			if l, _ := reader.Next(); strings.Join(l.Values, "\t") != want {
				t.Fatalf("%s: got the row %q, want %q: %v", codec, l.Values, want, reader.Err)
			}
		}
		row := 0
		for _, part := range s.Typed.Split(func(column int) bool { return column < 3 }) {
			for b, err := range part {
				if err != nil || b.Above() != row {
					t.Fatalf("%s: a batch below row %d: %v", codec, row, err)
				}
				ids, block := b.Numbers(0, 1000), b.Lines()
				if b.Numbers(0, 10) != nil || b.Numbers(2, 1000) != nil {
					t.Fatal("cells pass for small numbers")
				}
				for at, other := range b.Names(1) {
					l, _ := block.Next()
					cells := fmt.Sprintf("%d\t%s\t%s\t", ids[at], other, b.Names(2)[at])
					if row++; !strings.HasPrefix(lines[row-1], cells) || l.Text != cells+"..." || l.Number != row {
						t.Fatalf("%s: row %d is %q and %v, want %q", codec, row, cells, l, lines[row-1])
					}
				}
			}
		}
		if row != len(rows) {
			t.Errorf("%s: %d rows", codec, row)
		}
	}
}

func FuzzParquet(f *testing.F) {
	rows, _ := variedRows(9)
	for _, seed := range []string{fixture(f, "types"), fixture(f, "types-v2"), parquetOf(f, rows),
		handmade(1, 4, 0, "\x07\x00\x00\x00")} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) { checkAny(t, "file", content) })
}

func TestParquetDeltasOf33Bits(t *testing.T) {
	want := "u\n"
	for i := int64(0); i < 40; i += 2 {
		want += fmt.Sprintln(math.MinInt32+i) + fmt.Sprintln(math.MaxInt32-(i+1)*(i+1))
	}
	expect(t, map[string]outcome{"from DuckDB": {content: fixture(t, "deltas"), want: want}})
}

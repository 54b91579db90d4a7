// Command parquetrows prints the schema and the values of a Parquet file, so that scripts/compat can compare two.
package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/parquet-go/parquet-go"
)

func main() {
	content, err := os.ReadFile(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	reader := parquet.NewReader(bytes.NewReader(content))
	fmt.Println(reader.Schema())
	for rows := make([]parquet.Row, 1); err == nil; {
		var n int
		if n, err = reader.ReadRows(rows); n > 0 {
			fmt.Printf("%+v\n", rows[0])
		}
	}
	if !errors.Is(err, io.EOF) {
		log.Fatal(err)
	}
}

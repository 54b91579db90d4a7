package workbook

import (
	"encoding/xml"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/cooma/cooma/ingest/internal/text"
)

// readStyles finds those that show a number as a date, which is all that tells one from a number.
func (b *Book) readStyles() error {
	name := b.optional("styles")
	if name == "" {
		return nil
	}
	custom, section := map[int]bool{}, ""
	return b.walk(name, func(p *part, tag xml.StartElement) error {
		id, _ := strconv.Atoi(text.XMLValue(tag, "numFmtId")) // none is the general format, 0
		switch {
		case p.xml.Depth == 2:
			section = tag.Name.Local
		case section == "numFmts":
			custom[id] = showsDate(text.XMLValue(tag, "formatCode"))
		case section == "cellXfs" && tag.Name.Local == "xf":
			dated, isCustom := custom[id]
			b.dated = append(b.dated, dated || !isCustom && isBuiltInDate(id))
		}
		return b.hold("")
	})
}

// isBuiltInDate knows the formats of dates and times, with those of East Asia. 46 is a duration.
func isBuiltInDate(id int) bool {
	return id >= 14 && id <= 22 || id >= 27 && id <= 36 || id == 45 || id == 47 || id >= 50 && id <= 58
}

var (
	literals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]`)
	duration = regexp.MustCompile(`\[[hms]+\]`)
)

func showsDate(code string) bool {
	code = strings.ToLower(code)
	return !duration.MatchString(code) && strings.ContainsAny(literals.ReplaceAllString(code, ""), "ymdhs")
}

// date spells a count of days as 2023-09-02, with the time if it has one. It leaves alone what no calendar shows.
func (b *Book) date(stored string) string {
	const year10000, day = 2958466, 24 * 60 * 60
	days, err := strconv.ParseFloat(stored, 64)
	if err != nil || !(days >= 0 && days < year10000) {
		return stored
	}
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if b.from1904 {
		epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	} else if days < 60 { // the count includes a 29 February 1900
		epoch = epoch.AddDate(0, 0, 1)
	}
	milliseconds := int64(math.Round(days * day * 1000))
	moment := time.UnixMilli(epoch.UnixMilli() + milliseconds)
	if days < 1 {
		return moment.UTC().Format("15:04:05.999")
	}
	return text.Moment(moment)
}

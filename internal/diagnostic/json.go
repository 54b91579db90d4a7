package diagnostic

import "encoding/json"

// MarshalJSON gives the form that the command prints for programs. "message" has the command's own words,
// and "parts" lets another front end spell the options in its way. Neither repeats the file or the line.
func (d *Diagnostic) MarshalJSON() ([]byte, error) {
	return json.Marshal(struct {
		Severity Severity `json:"severity"`
		Code     string   `json:"code"`
		File     string   `json:"file"`
		Line     int      `json:"line"`
		Message  string   `json:"message"`
		Parts    []Part   `json:"parts"`
	}{d.Severity, d.Code, d.File, d.Line, d.Text.ForCommand(), append([]Part{}, d.Text...)})
}

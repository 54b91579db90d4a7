package text

import (
	"strings"

	"github.com/cooma/cooma/internal/diagnostic"
)

// Role is the part that a file plays. Its options begin with it.
type Role string

// The two parts of an instance.
const (
	EdgeRole Role = "edges"
	ItemRole Role = "items"
)

// RoleOf returns the role of a file that is given with an option, such as "samples", or with its flag.
func RoleOf(option string) Role { return Role(strings.TrimLeft(option, "-")) }

// Option returns the option that names the file.
func (r Role) Option() diagnostic.Option { return diagnostic.Option(r) }

// Of returns one of the file's further options, such as "columns".
func (r Role) Of(setting string) diagnostic.Option { return r.Option().Of(setting) }

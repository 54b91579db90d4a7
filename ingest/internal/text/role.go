package text

// Role is the part that a file plays. Its flags begin with it.
type Role string

// The two parts of an instance.
const (
	EdgeRole Role = "--edges"
	ItemRole Role = "--items"
)

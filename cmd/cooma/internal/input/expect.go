package input

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cooma/cooma/cmd/cooma/internal/cli"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/diagnostic"
)

// Expected is the flag that ties a run to the instance of an earlier dry run.
type Expected string

// AddExpectFlag registers it.
func AddExpectFlag(cmd *cobra.Command, expected *Expected) {
	cmd.Flags().Var(expected, "expect-instance",
		"refuse any instance but the one with this digest, which --dry-run prints")
	cli.CompleteWith(cmd, "expect-instance")
}

func (e *Expected) String() string { return string(*e) }

// Type implements pflag.Value.
func (e *Expected) Type() string { return "SHA256" }

// Set implements pflag.Value.
func (e *Expected) Set(text string) error {
	if sum, err := hex.DecodeString(text); err != nil || len(sum) != sha256.Size {
		return errors.New("give the 64 hexadecimal digits that --dry-run prints, or the instance field of info --json")
	}
	*e = Expected(strings.ToLower(text))
	return nil
}

// Check refuses an instance that was not expected, and on a dry run prints its digest.
// It returns the digest, or "" if there was no need to compute it.
func (e *Expected) Check(cmd *cobra.Command, g *graph.Graph, dryRun bool) (digest string, err error) {
	if *e == "" && !dryRun {
		return "", nil
	}
	hash := sha256.New()
	if err := g.WriteBinary(hash); err != nil {
		return "", err
	}
	digest = hex.EncodeToString(hash.Sum(nil))
	if dryRun {
		cmd.PrintErrln("instance:", digest)
	}
	if *e != "" && digest != string(*e) {
		return "", cli.UsageErrorf("the input gives instance %s, not the expected %s: "+
			"a file or an input flag has changed, or a pipe was already read; nothing was written, "+
			"so restore the input, or check it again with %s", digest, *e, diagnostic.Option("dry-run"))
	}
	return digest, nil
}

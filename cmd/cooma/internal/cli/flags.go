package cli

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/cmd/cooma/internal/process"
)

// byteSize is a flag such as 512MiB.
type byteSize int64

func (b *byteSize) String() string { return strings.ReplaceAll(humanize.IBytes(uint64(*b)), ".0 ", "") }
func (b *byteSize) Type() string   { return "size" }

func (b *byteSize) Set(text string) error {
	n, err := humanize.ParseBytes(text)
	if err != nil || n < 1e6 || n > math.MaxInt64 {
		return errors.New("give a size of at least 1MB, such as 512MiB or 4GiB")
	}
	*b = byteSize(n)
	return nil
}

// shardFlag is a flag of the form K/N.
type shardFlag struct{ opts *checkpoint.Options }

func (s shardFlag) Type() string { return "K/N" }

func (s shardFlag) String() string {
	if s.opts.Shards == 0 {
		return ""
	}
	return fmt.Sprintf("%d/%d", s.opts.Shard, s.opts.Shards)
}

func (s shardFlag) Set(text string) error {
	first, second, _ := strings.Cut(text, "/")
	k, errK := strconv.Atoi(first)
	n, errN := strconv.Atoi(second)
	if errK != nil || errN != nil || k < 0 || k >= n {
		return errors.New("give K/N with K from 0 to N-1, such as 0/8")
	}
	s.opts.Shard, s.opts.Shards = k, n
	return nil
}

// AddResourceFlags registers the flags that bound what a run may use.
func AddResourceFlags(cmd *cobra.Command, opts *checkpoint.RunOptions) {
	opts.Memory = process.DefaultMemory()
	flags := cmd.Flags()
	flags.IntVar(&opts.Workers, "workers", 0, "threads to use (default: all cores)")
	flags.Var((*byteSize)(&opts.Memory), "memory", "memory to stay within; the default heeds a container's limit")
	flags.DurationVar(&opts.TimeLimit, "time-limit", 0, "stop, resumably, after this long, such as 2h")
}

// AddRunFlags registers those and the ones that only a search has.
func AddRunFlags(cmd *cobra.Command, opts *checkpoint.RunOptions) {
	AddResourceFlags(cmd, opts)
	flags := cmd.Flags()
	flags.Int64Var(&opts.MaxConnectors, "max-connectors", 0, "stop, resumably, once this run has found this many")
	flags.DurationVar(&opts.CheckpointEvery, "checkpoint-every", 30*time.Second, "the longest time between checkpoints")
}

package main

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

func addResourceFlags(cmd *cobra.Command, opts *checkpoint.RunOptions) {
	opts.Memory = defaultMemory()
	flags := cmd.Flags()
	flags.IntVar(&opts.Workers, "workers", 0, "threads to use (default: all cores)")
	flags.Var((*byteSize)(&opts.Memory), "memory", "memory to stay within; the default heeds a container's limit")
	flags.DurationVar(&opts.TimeLimit, "time-limit", 0, "stop, resumably, after this long, such as 2h")
}

func addRunFlags(cmd *cobra.Command, opts *checkpoint.RunOptions) {
	addResourceFlags(cmd, opts)
	flags := cmd.Flags()
	flags.Int64Var(&opts.MaxConnectors, "max-connectors", 0, "stop, resumably, once this run has found this many")
	flags.DurationVar(&opts.CheckpointEvery, "checkpoint-every", 30*time.Second, "the longest time between checkpoints")
}

func completeWith(cmd *cobra.Command, flag string, choices ...string) {
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)))
}

// withArguments makes cmd take exactly the named arguments, of which the first is a store.
func withArguments(cmd *cobra.Command, names ...string) *cobra.Command {
	cmd.Args = func(_ *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return fmt.Errorf("%s is missing: the form is %s", names[len(args)], cmd.UseLine())
		case len(args) > len(names):
			return fmt.Errorf("%q is one argument too many: the form is %s", args[len(names)], cmd.UseLine())
		case args[0] == "":
			return fmt.Errorf("%s is empty", names[0])
		}
		return nil
	}
	cmd.ValidArgsFunction = cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs)
	return cmd
}

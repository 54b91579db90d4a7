package main

import (
	"bytes"
	"os"
	"os/exec"
	"testing"
	"testing/fstest"
)

// The real program runs in a mount namespace, under a /proc that describes a container.
func TestTheDefaultMemoryFollowsAContainersLimit(t *testing.T) {
	if out, err := exec.Command("unshare", "--map-root-user", "--mount", "mount", "--bind", t.TempDir(), "/proc").CombinedOutput(); err != nil {
		t.Skipf("there are no mount namespaces here: %v, %s", err, out)
	}
	type version struct{ mount, membership string }
	v1, v2 := version{"cgroup cgroup rw,memory", "4:memory:/pod/box"}, version{"cgroup2 cgroup2 rw", "0::/pod/box"}
	for _, c := range []struct {
		version
		file, text, want string
	}{
		{v2, "pod/box/memory.max", "268435456", "192MiB"},
		{v2, "pod/memory.max", "536870912", "384MiB"},
		{v2, "pod/box/memory.max", "68719476736", "1GiB"},
		{v2, "pod/box/memory.max", "max", "1GiB"},
		{v2, "pod/box/memory.max", "nonsense", "1GiB"},
		{v1, "pod/box/memory.limit_in_bytes", "268435456", "192MiB"},
		{v1, "pod/box/memory.stat", "hierarchical_memory_limit 536870912", "384MiB"},
		{v1, "pod/box/memory.limit_in_bytes", "9223372036854771712", "1GiB"},
	} {
		proc := t.TempDir()
		err := os.CopyFS(proc, fstest.MapFS{
			"self/mountinfo":              {Data: []byte("30 20 0:25 / /proc/groups rw - " + c.mount + "\n")},
			"self/cgroup":                 {Data: []byte(c.membership + "\n")},
			"groups/pod/box/cgroup.procs": {},
			"groups/" + c.file:            {Data: []byte(c.text + "\n")},
		})
		if err != nil {
			t.Fatal(err)
		}
		out, err := exec.Command("unshare", "--map-root-user", "--mount", "sh", "-c", `mount --bind "$0" /proc && cooma resume --help`, proc).CombinedOutput()
		if err != nil || !bytes.Contains(bytes.ReplaceAll(out, []byte(" "), nil), []byte("(default"+c.want+")")) {
			t.Errorf("%s of %s: want %s, got %v, %s", c.file, c.text, c.want, err, out)
		}
	}
}

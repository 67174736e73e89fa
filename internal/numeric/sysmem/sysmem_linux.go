// Package sysmem tells how much memory this process can have, and allocates large matrices.
package sysmem

import (
	"math"
	"os"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/sys/unix"
)

// Limit returns the least of the machine's memory, the container's limit and the
// process's own, in bytes.
var Limit = sync.OnceValue(func() int64 {
	limit := uint64(math.MaxInt64)
	var machine unix.Sysinfo_t
	if unix.Sysinfo(&machine) == nil {
		limit = min(limit, uint64(machine.Totalram)*uint64(machine.Unit)) //nolint:unconvert // 32 bits on some processors
	}
	for _, resource := range []int{unix.RLIMIT_AS, unix.RLIMIT_DATA} {
		var own unix.Rlimit
		if unix.Getrlimit(resource, &own) == nil {
			limit = min(limit, own.Cur)
		}
	}
	for _, file := range []string{"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"} {
		text, _ := os.ReadFile(file) // absent outside a container
		if container, err := strconv.ParseUint(strings.TrimSpace(string(text)), 10, 64); err == nil {
			limit = min(limit, container)
		}
	}
	return int64(limit)
})

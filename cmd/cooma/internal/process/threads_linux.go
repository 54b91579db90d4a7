package process

// A plain go build links the C library, which then makes the threads. Each gets a stack as large as ulimit -s, and
// may reserve another 64 MiB of addresses for malloc. Under ulimit -v or -d that is too much. Go starts threads
// before it runs any init function, so only a constructor in C can make them small in time.

/*
#define _GNU_SOURCE
#include <malloc.h>
#include <pthread.h>
#include <sys/resource.h>

static int limited(int resource) {
	struct rlimit limit;
	return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
}

static size_t stack_bytes(void) {
	pthread_attr_t attributes;
	size_t bytes = 0;
	if (pthread_attr_init(&attributes) == 0) {
		pthread_attr_getstacksize(&attributes, &bytes);
		pthread_attr_destroy(&attributes);
	}
	return bytes;
}

__attribute__((constructor)) static void shrink_threads(void) {
	const size_t small_stack = 1 << 20;
	if (!limited(RLIMIT_AS) && !limited(RLIMIT_DATA)) {
		return;
	}
#ifdef M_ARENA_MAX
	mallopt(M_ARENA_MAX, 1);
#endif
	pthread_attr_t attributes;
	if (stack_bytes() > small_stack && pthread_attr_init(&attributes) == 0) {
		pthread_attr_setstacksize(&attributes, small_stack);
		pthread_setattr_default_np(&attributes);
		pthread_attr_destroy(&attributes);
	}
}
*/
import "C"

func init() { threadStackBytes = int64(C.stack_bytes()) }

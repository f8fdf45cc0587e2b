/* The entry point of the runtime. */
#include <dlfcn.h>

static const struct runtime runtime = { parallel, drive, { ELEMENTARY_FUNCTIONS } };

const struct runtime *gramian_start(const char *own_path, int wanted_threads) {
  /* Never closed, so that the library is not unloaded under its threads at exit. */
  if (!dlopen(own_path, RTLD_NOW)) return 0;
  start_threads(wanted_threads);
  return &runtime;
}

/* What the runtime offers to the libraries that are compiled after it. */
typedef long long i64;
typedef void task_fn(const void *context, i64 chunk);
struct runtime {
  /* Calls task once for each chunk from 0, on all cores. Chunks must not depend on one another. */
  void (*parallel)(task_fn *task, const void *context, i64 chunks);
  /* On Windows, the address of a function of the system's C library. */
  void *(*find)(const char *name);
};

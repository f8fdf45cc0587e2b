/* What the runtime offers to the libraries that are compiled after it. */
typedef long long i64;
typedef void task_fn(const void *context, i64 chunk);
typedef void run_fn(i64 count, char *const *at, const i64 *step, const double *scalars);
typedef void elementary_fn(double *restrict out, const double *restrict a, const double *restrict b, i64 count);
struct runtime {
  /* Calls task once for each chunk from 0, on all cores. Chunks must not depend on one another. */
  void (*parallel)(task_fn *task, const void *context, i64 chunks);
  void (*drive)(run_fn *run, const double *frame, char *const *data);
  elementary_fn *elementary[ELEMENTARY_COUNT];
};

import { BLOCK, Header, Lane, Mode } from "../frame";
import { instantiate, RECIPES } from "../operations";

export const MOST_LANES = 32;
/** Elementary functions take whole groups of this many elements, so that all go through the same vector code. */
export const GROUP = 16;
export const ELEMENTARY_NAMES: readonly string[] = Object.keys(RECIPES).filter((name) => RECIPES[name].elementary);

/** What the runtime offers to the libraries that are compiled after it. */
export const INTERFACE_SOURCE = `
typedef long long i64;
typedef void task_fn(const void *context, i64 chunk);
typedef void run_fn(i64 count, char *const *at, const i64 *step, const double *scalars);
typedef void elementary_fn(double *restrict out, const double *restrict a, const double *restrict b, i64 count);
struct runtime {
  /* Calls task once for each chunk from 0, on all cores. Chunks must not depend on one another. */
  void (*parallel)(task_fn *task, const void *context, i64 chunks);
  void (*drive)(run_fn *run, const double *frame, char *const *data);
  elementary_fn *elementary[${ELEMENTARY_NAMES.length}];
};
`;

/*
 * Each thread starts on its own share of the chunks and then takes from the others'. The caller waits only for threads
 * that have joined in, so one that lost its core to OpenBLAS delays nothing. Idle threads yield briefly, then sleep.
 * Successive jobs take their shares in opposite directions, so each starts on what the last one left in the cache.
 */
const POOL_SOURCE = `
#define MOST_THREADS 256
#define FEWEST_PARALLEL_CHUNKS 3
#define IDLE_YIELDS 400
static struct { _Alignas(128) _Atomic i64 next; i64 start, end; } shares[MOST_THREADS];
static struct { task_fn *task; const void *context; int backwards; } job;
static _Atomic int generation, is_open, joined, sleepers;
static int threads = 1;
static pthread_mutex_t in_use = PTHREAD_MUTEX_INITIALIZER, sleep_lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t wake = PTHREAD_COND_INITIALIZER;

static void take_chunks(int self) {
  for (int k = 0; k < threads; k++) {
    int owner = (self + k) % threads;
    for (i64 chunk; (chunk = shares[owner].next++) < shares[owner].end;) {
      job.task(job.context, job.backwards ? shares[owner].start + shares[owner].end - 1 - chunk : chunk);
    }
  }
}

static void *work(void *self) {
  for (int seen = 0;;) {
    for (int k = 0; k < IDLE_YIELDS && generation == seen; k++) sched_yield();
    if (generation == seen) {
      pthread_mutex_lock(&sleep_lock);
      sleepers++;
      while (generation == seen) pthread_cond_wait(&wake, &sleep_lock);
      sleepers--;
      pthread_mutex_unlock(&sleep_lock);
    }
    seen = generation;
    joined++;
    if (is_open) take_chunks((int)(i64)self);
    joined--;
  }
  return 0;
}

static void parallel(task_fn *task, const void *context, i64 chunks) {
  if (threads == 1 || chunks < FEWEST_PARALLEL_CHUNKS || pthread_mutex_trylock(&in_use)) {
    for (i64 chunk = 0; chunk < chunks; chunk++) task(context, chunk);
    return;
  }
  job.task = task;
  job.context = context;
  job.backwards = !job.backwards;
  for (int k = 0; k < threads; k++) {
    shares[k].next = shares[k].start = chunks * k / threads;
    shares[k].end = chunks * (k + 1) / threads;
  }
  is_open = 1;
  generation++;
  if (sleepers) {
    pthread_mutex_lock(&sleep_lock);
    pthread_cond_broadcast(&wake);
    pthread_mutex_unlock(&sleep_lock);
  }
  take_chunks(0);
  is_open = 0;
  while (joined) sched_yield();
  pthread_mutex_unlock(&in_use);
}

static void start_threads(int wanted) {
  sigset_t all, before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  pthread_mutex_lock(&in_use);
  for (pthread_t thread; threads < wanted && threads < MOST_THREADS; threads++) {
    if (pthread_create(&thread, 0, work, (void *)(i64)threads)) break;
  }
  pthread_mutex_unlock(&in_use);
  pthread_sigmask(SIG_SETMASK, &before, 0);
}
`;

/** The twin of ../driver.ts. */
const DRIVER_SOURCE = `
#define BLOCK ${BLOCK}
#define BLOCKS_IN_CHUNK 16
#define LEAST(a, b) ((a) < (b) ? (a) : (b))
struct walk {
  run_fn *run;
  const double *scalars;
  double *partials;
  i64 mode, lanes, outer, inner, tile_outer, tile_inner, tiles_across;
  char *first[${MOST_LANES}];
  i64 outer_bytes[${MOST_LANES}], inner_bytes[${MOST_LANES}], step[${MOST_LANES}];
};

static void seek(const struct walk *w, char **at, i64 line, i64 position) {
  for (i64 k = 0; k < w->lanes; k++) at[k] = w->first[k] + line * w->outer_bytes[k] + position * w->inner_bytes[k];
}

static void write_tile(const void *context, i64 tile) {
  const struct walk *w = context;
  char *at[${MOST_LANES}];
  i64 top = tile / w->tiles_across * w->tile_outer, left = tile % w->tiles_across * w->tile_inner;
  for (i64 line = top; line < LEAST(top + w->tile_outer, w->outer); line++) {
    seek(w, at, line, left);
    w->run(LEAST(w->tile_inner, w->inner - left), at, w->step, w->scalars);
  }
}

typedef double eight __attribute__((vector_size(64), aligned(8), may_alias));

static double sum_block(const double *values, i64 count) {
  eight s = {0};
  i64 k = 0;
  for (; k + 8 <= count; k += 8) s += *(const eight *)(values + k);
  double total = s[0] + s[1] + (s[2] + s[3]) + (s[4] + s[5] + (s[6] + s[7]));
  for (; k < count; k++) total += values[k];
  return total;
}

/* The least of sign * value, times sign. It halves the block in place, which vectorises. */
static double extreme_block(double *values, i64 count, double sign) {
  while (count > 1) {
    i64 half = count / 2;
    count -= half;
    for (i64 k = 0; k < half; k++) {
      double a = values[k], b = values[count + k];
      values[k] = (sign * a < sign * b) | (a != a) ? a : b;
    }
  }
  return values[0] + 0.0;
}

static void fold_blocks(const void *context, i64 chunk) {
  const struct walk *w = context;
  char *at[${MOST_LANES}];
  _Alignas(64) double block[BLOCK];
  i64 end = LEAST((chunk + 1) * BLOCKS_IN_CHUNK * BLOCK, w->outer * w->inner);
  for (i64 start = chunk * BLOCKS_IN_CHUNK * BLOCK; start < end; start += BLOCK) {
    i64 length = LEAST(BLOCK, end - start);
    for (i64 filled = 0, count; filled < length; filled += count) {
      i64 line = (start + filled) / w->inner, position = (start + filled) % w->inner;
      count = LEAST(length - filled, w->inner - position);
      seek(w, at, line, position);
      at[0] = (char *)(block + filled);
      w->run(count, at, w->step, w->scalars);
    }
    w->partials[start / BLOCK] =
      w->mode == ${Mode.sum} ? sum_block(block, length) : extreme_block(block, length, w->mode == ${Mode.min} ? 1 : -1);
  }
}

static void drive(run_fn *run, const double *frame, char *const *data) {
  struct walk w;
  w.run = run;
  w.mode = frame[${Header.mode}];
  w.lanes = frame[${Header.lanes}];
  w.outer = frame[${Header.outer}];
  w.inner = frame[${Header.inner}];
  w.tile_outer = frame[${Header.tileOuter}];
  w.tile_inner = frame[${Header.tileInner}];
  w.tiles_across = (w.inner + w.tile_inner - 1) / w.tile_inner;
  const double *lane = frame + ${Header.length};
  for (i64 k = 0; k < w.lanes; k++, lane += ${Lane.length}) {
    i64 bytes = lane[${Lane.bytes}];
    w.step[k] = lane[${Lane.innerStride}];
    w.first[k] = data[k] + (i64)lane[${Lane.offset}] * bytes;
    w.outer_bytes[k] = (i64)lane[${Lane.outerStride}] * bytes;
    w.inner_bytes[k] = w.step[k] * bytes;
  }
  w.scalars = lane;
  if (w.mode == ${Mode.write}) {
    parallel(write_tile, &w, (w.outer + w.tile_outer - 1) / w.tile_outer * w.tiles_across);
  } else {
    w.partials = (double *)data[0];
    w.step[0] = 1;
    parallel(fold_blocks, &w, (w.outer * w.inner + BLOCKS_IN_CHUNK * BLOCK - 1) / (BLOCKS_IN_CHUNK * BLOCK));
  }
}
`;

/** glibc has had vector forms of these since 2.22, and of the rest since 2.35. */
const EARLY_VECTOR_FORMS = ["exp", "log", "sin", "cos", "powEach"];

function elementarySource(name: string): string {
  const call = RECIPES[name].c ?? "";
  // JavaScript gives NaN for 1 ** NaN and (±1) ** Infinity, where C gives 1.
  const mend =
    name === "powEach" ? 'if (__builtin_fabs(a[k]) == 1 && b[k] - b[k] != 0) out[k] = __builtin_nan("");' : "";
  return `
#if defined VECTOR_MATHS && __GLIBC_MINOR__ >= ${EARLY_VECTOR_FORMS.includes(name) ? 22 : 35}
__attribute__((simd("notinbranch")))
#endif
double ${instantiate(call, [["double"], ["double"]])} __attribute__((const));
static void each_${name}(double *restrict out, const double *restrict a, const double *restrict b, i64 count) {
  for (; count > 0; count -= ${GROUP}, out += ${GROUP}, a += ${GROUP}, b += ${GROUP}) {
    _Pragma("GCC unroll 1") for (int k = 0; k < ${GROUP}; k++) out[k] = ${instantiate(call, [["a[k]"], ["b[k]"]])};
    ${mend && `for (int k = 0; k < ${GROUP}; k++) ${mend}`}
  }
}`;
}

/** The one library that holds the threads, the driver and the elementary functions. */
export const runtimeSource = (): string => `
#include <dlfcn.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
${INTERFACE_SOURCE}${POOL_SOURCE}${DRIVER_SOURCE}${ELEMENTARY_NAMES.map(elementarySource).join("\n")}

static const struct runtime runtime = { parallel, drive, { ${ELEMENTARY_NAMES.map((name) => `each_${name}`).join(", ")} } };

const struct runtime *gramian_start(const char *own_path, int wanted_threads) {
  /* Never closed, so that the library is not unloaded under its threads at exit. */
  if (!dlopen(own_path, RTLD_NOW)) return 0;
  start_threads(wanted_threads);
  return &runtime;
}
`;

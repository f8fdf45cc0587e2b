/*
 * Each thread starts on its own share of the chunks and then takes from the others'. The caller waits only for threads
 * that have joined in, so one that lost its core to OpenBLAS delays nothing. Idle threads yield briefly, then sleep.
 * Successive jobs take their shares in opposite directions, so each starts on what the last one left in the cache.
 */
#define MOST_THREADS 256
#define FEWEST_PARALLEL_CHUNKS 3
#define IDLE_YIELDS 400
static struct { _Alignas(128) _Atomic i64 next; i64 start, end; } shares[MOST_THREADS];
static struct { task_fn *task; const void *context; int backwards; } job;
static _Atomic int generation, is_open, joined, sleepers, callers;
static int threads = 1, is_prepared;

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
    for (int k = 0; k < IDLE_YIELDS && generation == seen; k++) yield();
    if (generation == seen) {
      lock(&sleep_lock);
      sleepers++;
      while (generation == seen) wait_for_wake();
      sleepers--;
      unlock(&sleep_lock);
    }
    seen = generation;
    joined++;
    if (is_open) take_chunks((int)(i64)self);
    joined--;
  }
  return 0;
}

/* One caller at a time has the threads. */
static int claim(void) {
  if (callers++ == 0) return 1;
  callers--;
  return 0;
}

static void parallel(task_fn *task, const void *context, i64 chunks) {
  if (threads == 1 || chunks < FEWEST_PARALLEL_CHUNKS || !claim()) {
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
    lock(&sleep_lock);
    wake_all(&wake);
    unlock(&sleep_lock);
  }
  take_chunks(0);
  is_open = 0;
  while (joined) yield();
  callers--;
}

static const struct runtime offered = { parallel, find }, *const runtime = &offered;

/* Each of Node's threads that loads the library calls this. */
const struct runtime *gramian_start(const char *own_path, int wanted_threads) {
  while (!claim()) yield();
  is_prepared = is_prepared || prepare(own_path);
  while (is_prepared && threads < wanted_threads && threads < MOST_THREADS && start_thread(work, (void *)(i64)threads)) threads++;
  callers--;
  return is_prepared ? runtime : 0;
}

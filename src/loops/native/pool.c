/*
 * Each thread starts on its own share of the chunks and then takes from the others'. The caller waits only for threads
 * that have joined in, so one that lost its core to OpenBLAS delays nothing. Idle threads yield briefly, then sleep.
 * Successive jobs take their shares in opposite directions, so each starts on what the last one left in the cache.
 */
#include <pthread.h>
#include <sched.h>
#include <signal.h>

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

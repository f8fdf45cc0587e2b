/* What the pool needs of the system. It is declared here, so that no system header is needed. */
#ifdef _WIN32

#define THREAD_STACK_BYTES (4 << 20)
static void *(*address_in)(void *library, const char *name);
static void *c_library, *sleep_lock, *wake;
static int (*yield)(void), (*wait_on)(void *, void *, unsigned, unsigned);
static void (*lock)(void *), (*unlock)(void *), (*wake_all)(void *);
static void *(*create_thread)(void *, i64, void *(*)(void *), void *, unsigned, void *);

void gramian_connect(void *get_proc_address, void *kernel32, void *ucrtbase) {
  address_in = get_proc_address;
  c_library = ucrtbase;
  yield = address_in(kernel32, "SwitchToThread");
  lock = address_in(kernel32, "AcquireSRWLockExclusive");
  unlock = address_in(kernel32, "ReleaseSRWLockExclusive");
  wait_on = address_in(kernel32, "SleepConditionVariableSRW");
  wake_all = address_in(kernel32, "WakeAllConditionVariable");
  create_thread = address_in(kernel32, "CreateThread");
}

static void *find(const char *name) { return address_in(c_library, name); }
static void wait_for_wake(void) { wait_on(&wake, &sleep_lock, -1, 0); }
/* The caller has pinned the library. */
static int prepare(const char *own_path) { return 1; }
static int start_thread(void *(*work)(void *), void *self) { return !!create_thread(0, THREAD_STACK_BYTES, work, self, 0, 0); }

#else

#define THREAD_STACK_BYTES (8 << 20)
#define RTLD_NOW 2
#ifdef __linux__
#define SIG_SETMASK 2
#else
#define SIG_SETMASK 3
#endif
/* Room for any of the system's own types. */
typedef struct { _Alignas(16) char bytes[256]; } opaque;
void *dlopen(const char *, int);
int sched_yield(void), sigfillset(opaque *), pthread_sigmask(int, const opaque *, opaque *);
int pthread_mutex_init(opaque *, void *), pthread_mutex_lock(opaque *), pthread_mutex_unlock(opaque *);
int pthread_cond_init(opaque *, void *), pthread_cond_wait(opaque *, opaque *), pthread_cond_broadcast(opaque *);
int pthread_attr_init(opaque *), pthread_attr_setstacksize(opaque *, unsigned long);
int pthread_create(opaque *, const opaque *, void *(*)(void *), void *);
#define yield sched_yield
#define lock pthread_mutex_lock
#define unlock pthread_mutex_unlock
#define wake_all pthread_cond_broadcast
#define find 0
static opaque sleep_lock, wake, attributes;

static void wait_for_wake(void) { pthread_cond_wait(&wake, &sleep_lock); }

static int prepare(const char *own_path) {
  pthread_mutex_init(&sleep_lock, 0);
  pthread_cond_init(&wake, 0);
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, THREAD_STACK_BYTES);
  /* Never closed, so that the library is not unloaded under its threads at exit. */
  return !!dlopen(own_path, RTLD_NOW);
}

/* The thread takes no signals. */
static int start_thread(void *(*work)(void *), void *self) {
  opaque all, before, thread;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  int failure = pthread_create(&thread, &attributes, work, self);
  pthread_sigmask(SIG_SETMASK, &before, 0);
  return !failure;
}

#endif

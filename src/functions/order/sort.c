/* Quicksort with no branch on the data: whole vectors are partitioned at a time, and a sorting network does the leaves. */
/* gcc: -O1 -fpeel-loops -ftree-loop-vectorize --param=vect-epilogues-nomask=0 */
typedef unsigned long long u64;
#define INLINE static inline __attribute__((always_inline))

#if defined __AVX512F__
#define LANES 8
typedef i64 place;
#elif defined __AVX2__
#define LANES 4
typedef int place;
#else
#define LANES 1
#endif

#define BATCH 4
#define LEAF (2 * BATCH * LANES)
#define PIECES 16
#define CHUNK 16384

#if LANES > 1
typedef double vec __attribute__((vector_size(8 * LANES), aligned(8), may_alias));
typedef i64 bits __attribute__((vector_size(8 * LANES)));
typedef place order __attribute__((vector_size(8 * LANES)));
/* AVX2 moves a double as two halves. */
#define PARTS (8 / LANES)
/* For each set of lanes below the pivot, the order that puts those first. */
static order partings[1 << LANES];

INLINE vec lesser(vec a, vec b) { vec r; __asm__("vminpd %2, %1, %0" : "=v"(r) : "v"(a), "v"(b)); return r; }
INLINE vec greater(vec a, vec b) { vec r; __asm__("vmaxpd %2, %1, %0" : "=v"(r) : "v"(a), "v"(b)); return r; }
#if LANES == 8
INLINE vec permuted(vec v, order o) { vec r; __asm__("vpermpd %2, %1, %0" : "=v"(r) : "v"(o), "v"(v)); return r; }
INLINE int below(vec v, vec p) { unsigned short m; __asm__("vcmpltpd %2, %1, %0" : "=k"(m) : "v"(v), "v"(p)); return m; }
static const bits NUMBERS = { 0, 1, 2, 3, 4, 5, 6, 7 };
#else
INLINE vec permuted(vec v, order o) { vec r; __asm__("vpermps %2, %1, %0" : "=x"(r) : "x"(o), "x"(v)); return r; }
INLINE int below(vec v, vec p) { int m; __asm__("vmovmskpd %1, %0" : "=r"(m) : "x"(v < p)); return m; }
static const bits NUMBERS = { 0, 1, 2, 3 };
#endif

static void list_partings(void) {
  if (partings[0][1]) return;
  for (int mask = (1 << LANES) - 1; mask >= 0; mask--) {
    order parting = { 0 };
    for (int side = 1, next = 0; side >= 0; side--) {
      for (int k = 0; k < 8; k++) if ((mask >> k / PARTS & 1) == side) parting[next++] = k;
    }
    partings[mask] = parting;
  }
}

/* Lane k meets lane k ^ across of the partner. */
INLINE void exchange_lanes(vec *v, int i, int j, int across) {
  const order mirror = (order){ 0, 1, 2, 3, 4, 5, 6, 7 } ^ (place)(across * PARTS);
  const bits upper = (NUMBERS ^ (i64)across) < NUMBERS;
  const vec other = permuted(v[j], mirror);
  const bits low = (bits)lesser(v[i], other), high = (bits)greater(v[i], other);
  v[i] = (vec)((low & ~upper) | (high & upper));
  if (j != i) v[j] = permuted((vec)((high & ~upper) | (low & upper)), mirror);
}
#define PARTED(v, mask) permuted(v, partings[mask])
#else
typedef double vec;
INLINE vec lesser(vec a, vec b) { return a < b ? a : b; }
INLINE vec greater(vec a, vec b) { return b < a ? a : b; }
INLINE int below(vec v, vec p) { return v < p; }
static void list_partings(void) {}
INLINE void exchange_lanes(vec *v, int i, int j, int across) {}
#define PARTED(v, mask) (v)
#endif

/* Element e meets element e ^ pattern. Element e is lane e / count of vector e % count, so most meet without a shuffle. */
INLINE void exchange(vec *v, const int count, const int pattern) {
  _Pragma("GCC unroll 8") for (int i = 0; i < count; i++) {
    const int j = i ^ pattern % count;
    if (j < i) continue;
    if (pattern >= count) {
      exchange_lanes(v, i, j, pattern / count);
    } else {
      const vec low = lesser(v[i], v[j]);
      v[j] = greater(v[i], v[j]);
      v[i] = low;
    }
  }
}

INLINE void network(double *a, int n, const int count) {
  vec v[2 * BATCH];
  double buffer[LEAF];
  for (int i = 0; i < count; i++) ((vec *)buffer)[i] = (vec){ 0 } + __builtin_inf();
  for (int k = 0; k < n; k++) buffer[k] = a[k];
  for (int i = 0; i < count; i++) v[i] = ((vec *)buffer)[i];
  _Pragma("GCC unroll 6") for (int stage = 1; stage <= __builtin_ctz(count * LANES); stage++) {
    exchange(v, count, (1 << stage) - 1);
    _Pragma("GCC unroll 6") for (int step = 4; step >= 0; step--) if (step <= stage - 2) exchange(v, count, 1 << step);
  }
  for (int i = 0; i < count; i++) ((vec *)buffer)[i] = v[i];
  _Pragma("GCC unroll 1") for (unsigned k = 0; k < n; k++) a[k] = buffer[k % count * LANES + k / count];
}

__attribute__((noinline)) static void sort_leaf(double *a, int n) {
  if (n > LEAF / 2) network(a, n, 2 * BATCH);
  else if (n > 1) network(a, n, BATCH);
}

/* Moves the elements below the pivot to the front, and counts them. It writes into the room that reading has made. */
__attribute__((noinline)) static i64 partition(double *a, i64 n, double pivot) {
  const vec p = (vec){ 0 } + pivot;
  double *left = a, *right = a + n, *first = a + BATCH * LANES, *end = a + n - BATCH * LANES;
  vec held[2 * BATCH], v[BATCH];
  for (int k = 0; k < BATCH; k++) held[k] = ((vec *)a)[k], held[BATCH + k] = ((vec *)end)[k];
#define PLACE(values) { \
    const int mask = below(values, p), less = __builtin_popcount(mask); \
    *(vec *)left = *(vec *)(right - LANES) = PARTED(values, mask); \
    left += less, right -= LANES - less; }
#define TAKE(count) (first - left <= right - end ? (first += (count)) - (count) : (end -= (count)))
  while ((end - first) % LANES) {
    const double x = *first++;
    *left = right[-1] = x;
    left += x < pivot, right -= !(x < pivot);
  }
  while ((end - first) % (BATCH * LANES)) {
    v[0] = *(vec *)TAKE(LANES);
    PLACE(v[0]);
  }
  while (first < end) {
    const vec *from = (vec *)TAKE(BATCH * LANES);
    for (int k = 0; k < BATCH; k++) v[k] = from[k];
    for (int k = 0; k < BATCH; k++) PLACE(v[k]);
  }
  _Pragma("GCC unroll 1") for (int k = 0; k < 2 * BATCH; k++) PLACE(held[k]);
  return left - a;
}

/* The median of a scattered sample, so that no pattern in the data makes the sort quadratic. */
static double pivot_of(const double *a, i64 n) {
  double sample[LEAF];
  const int count = n > 4096 ? LEAF - 1 : 3;
  u64 scatter = n;
  for (int k = 0; k < count; k++) {
    scatter = scatter * 6364136223846793005ull + 1442695040888963407ull;
    sample[k] = a[(scatter >> 32) * n >> 32];
  }
  if (count > 3) return sort_leaf(sample, count), sample[count / 2];
  const double low = sample[0] < sample[1] ? sample[0] : sample[1], high = sample[0] < sample[1] ? sample[1] : sample[0];
  const double middle = high < sample[2] ? high : sample[2];
  return low < middle ? middle : low;
}

union number { double value; u64 bits; };

static double next_above(double x) {
  union number next = { x + 0.0 };
  next.bits += x < 0 ? -1 : 1;
  return next.value;
}

struct range { i64 start, end; };
/* With `fractions`, only the elements that those quantiles need have to reach their places. */
struct line { double *a; i64 count; const double *fractions; int wanted; struct range pieces[PIECES]; int gap; };

static int is_wanted(const struct line *line, struct range r) {
  int found = line->wanted == 0;
  for (int k = 0; k < line->wanted; k++) {
    const i64 rank = line->fractions[k] * (line->count - 1);
    found |= rank + 1 >= r.start && rank < r.end;
  }
  return found && r.end - r.start > 1;
}

/* Leaves the lower part in `r`, and gives the upper. */
__attribute__((noinline)) static struct range split(const struct line *line, struct range *r) {
  double *a = line->a + r->start;
  const i64 n = r->end - r->start, end = r->end;
  const double pivot = pivot_of(a, n);
  const i64 less = partition(a, n, pivot);
  r->end = r->start + less;
  /* The pivot is the least element, so its copies are in place once they are at the front. */
  const i64 equal = less > 0 ? 0 : pivot == __builtin_inf() ? n : partition(a, n, next_above(pivot));
  return (struct range){ r->end + equal, end };
}

__attribute__((noinline)) static void sort_range(const struct line *line, struct range r) {
  while (is_wanted(line, r)) {
    if (r.end - r.start <= LEAF) return sort_leaf(line->a + r.start, r.end - r.start);
    const struct range upper = split(line, &r);
    const int is_shorter = r.end - r.start < upper.end - upper.start;
    sort_range(line, is_shorter ? r : upper);
    if (is_shorter) r = upper;
  }
}

static void split_piece(const void *context, i64 k) {
  struct line *line = (struct line *)context;
  struct range *r = line->pieces + k;
  if (k % (2 * line->gap) == 0 && r->end - r->start > LEAF && is_wanted(line, *r)) r[line->gap] = split(line, r);
}

static void sort_piece(const void *context, i64 k) { sort_range(context, ((const struct line *)context)->pieces[k]); }

/* `a` holds no NaN. */
__attribute__((noinline)) static void sort_line(double *a, i64 count, const double *fractions, int wanted, int alone) {
  struct line line;
  line.a = a, line.count = count, line.fractions = fractions, line.wanted = wanted;
  if (!alone || count < CHUNK / 2) return sort_range(&line, (struct range){ 0, count });
  for (int k = 0; k < PIECES; k++) line.pieces[k] = (struct range){ 0, k == 0 ? count : 0 };
  for (line.gap = PIECES / 2; line.gap > 0; line.gap /= 2) runtime->parallel(split_piece, &line, PIECES);
  runtime->parallel(sort_piece, &line, PIECES);
}

struct job { double *a; const double *keys, *fractions; int *order, wanted; i64 lines, length, lines_in_chunk; int *has_negative_zero; };
#define EACH_LINE(i) for (i64 i = chunk * job->lines_in_chunk; i < (chunk + 1) * job->lines_in_chunk && i < job->lines; i++)

static void run(task_fn *task, struct job *job) {
  list_partings();
  job->lines_in_chunk = CHUNK / 8 / job->length + 1;
  runtime->parallel(task, job, (job->lines + job->lines_in_chunk - 1) / job->lines_in_chunk);
}

static void sort_chunk(const void *context, i64 chunk) {
  const struct job *job = context;
  EACH_LINE(i) {
    double *a = job->a + i * job->length;
    i64 count = job->length, missing = 0, negative_zeros = 0;
    for (i64 k = 0; k < count; k++) missing += a[k] != a[k], negative_zeros += (union number){ a[k] }.bits == 1ull << 63;
    if (negative_zeros) *job->has_negative_zero = 1;
    for (i64 k = count - 1; missing > 0 && k >= 0; k--) {
      const double x = a[k];
      if (x != x) a[k] = a[--count], a[count] = x;
    }
    sort_line(a, count, job->fractions, job->wanted, job->lines < 3);
  }
}

/* Sorts each line in place, with NaN last. Tells whether it met −0, since it takes no care of the signs of zeros. */
int sort_lines(double *a, int lines, int length, const double *fractions, int wanted) {
  int has_negative_zero = 0;
  run(sort_chunk, &(struct job){ a, 0, fractions, 0, wanted, lines, length, 0, &has_negative_zero });
  return has_negative_zero;
}

/* Whole numbers in the order of the values, with the zeros equal and NaN last. */
INLINE u64 rank_of(double x) {
  const u64 raw = (union number){ x + 0.0 }.bits;
  return x != x ? ~0ull : raw ^ ((u64)((i64)raw >> 63) | 1ull << 63);
}

/*
 * An index goes into the low bits of its key's rank, which makes the sort stable. The two fill 62 bits, and so are a
 * finite double. Keys that agree in the bits that fit are then sorted by the bits that did not.
 */
static void order_chunk(const void *context, i64 chunk) {
  const struct job *job = context;
  const i64 n = job->length;
  const int width = 64 - __builtin_clzll(n);
  const u64 index = (1ull << width) - 1;
  EACH_LINE(i) {
    const double *keys = job->keys + i * n;
    union number *packed = (union number *)job->a + i * n;
    for (i64 k = 0; k < n; k++) packed[k].bits = (rank_of(keys[k]) >> 2 & ~index) | k;
    sort_line(&packed->value, n, 0, 0, job->lines < 3);
    for (i64 start = 0, end; start < n; start = end) {
      for (end = start + 1; end < n && (packed[end].bits ^ packed[start].bits) <= index;) end++;
      if (end - start == 1) continue;
      u64 unsorted = 0, last = 0;
      _Pragma("GCC unroll 1") for (i64 k = start; k < end; k++) {
        const u64 at = packed[k].bits & index, rest = (rank_of(keys[at]) & (4 * index + 3)) << width | at;
        unsorted |= rest < last;
        packed[k].bits = last = rest;
      }
      if (unsorted) sort_line(&packed[start].value, end - start, 0, 0, 0);
    }
    for (i64 k = 0; k < n; k++) job->order[i * n + k] = packed[k].bits & index;
  }
}

/* The stable order of each line, whose length is below 2³⁰. `scratch` is as long as `keys`. */
void order_lines(const double *keys, int lines, int length, double *scratch, int *order) {
  run(order_chunk, &(struct job){ scratch, keys, 0, order, 0, lines, length, 0, 0 });
}

/* What the walker and a generated loop say to each other. */

/*
 * Some rows of elements. Lane 0 is the output and the rest are the term's arrays. In each, a row's elements are adjacent
 * and the rows are `pitch` bytes apart. A fold takes column j of every row into accumulator j.
 */
struct tile {
  i64 rows, cols;
  char *at[MOST_LANES];
  i64 pitch[MOST_LANES];
  void *first, *second;
  /* The index of element (i, j) in its line is index + i * index_down + j * index_across. */
  int index, index_down, index_across;
  /* Whether a fold may read several rows side by side. */
  int together;
  const double *scalars;
};

struct kernel {
  void (*run)(const struct tile *);
  /* For a fold: sets `count` accumulators, merges each run of `width` into its first, and writes those as doubles. */
  void (*start)(const struct tile *, i64 count);
  void (*collapse)(const struct tile *, i64 count, i64 width);
  void (*store)(const struct tile *, i64 count, i64 width, double *results);
  i64 first_bytes, second_bytes;
};

/* `data` holds the typed array of each lane. */
typedef void walk_fn(const struct kernel *, const double *frame, double *results, char *const *data);

/* An output may be one of the inputs, but never overlaps one in another way. */
#ifdef __clang__
#define INDEPENDENT _Pragma("clang loop vectorize(assume_safety)")
#else
#define INDEPENDENT _Pragma("GCC ivdep")
#endif

/* Whatever its flags, gcc 12 fuses a product into a sum beside a difference, as in complex arithmetic. This stops it. */
#if !defined __clang__ && __GNUC__ >= 12
#define ROUNDED __builtin_assoc_barrier
#else
#define ROUNDED
#endif

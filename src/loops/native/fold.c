/* The accumulators of a generated fold. Its source defines their types, their START values and how to MERGE them. */
/*
 * The same address, as far as the compiler knows another. Otherwise it stores only the accumulators that change, and the
 * next load waits long for a masked store.
 */
#define DISGUISED(pointer) ({ __typeof__(&*(pointer)) same = (pointer); __asm__("" : "+r"(same)); same; })

/* The accumulators of a long line. */
#define HELD (512 / (i64)sizeof(first_type))

/* Whole vectors need no loop for the rest. The accumulators beyond `count` are spare. */
#define WHOLE(count) (((count) + 64 / sizeof(first_type) - 1) & -(64 / sizeof(first_type)))

static void start(const struct tile *tile, i64 count) {
  first_type *restrict first = tile->first;
  second_type *restrict second = tile->second;
  for (i64 k = 0; k < WHOLE(count); k++) {
    first[k] = START_FIRST;
    if (FOLD_PARTS == 2) second[k] = START_SECOND;
  }
}

/* `width` is a power of two. Taking each halving through all the runs keeps a load from waiting for the last store. */
static void collapse(const struct tile *tile, i64 count, i64 width) {
  for (i64 half = width / 2; half > 0; half /= 2) {
    for (i64 run = 0; run < count; run += width) {
      first_type *first = (first_type *)tile->first + run, *new_first = DISGUISED(first);
      second_type *second = (second_type *)tile->second + run, *new_second = DISGUISED(second);
      INDEPENDENT for (i64 k = 0; k < WHOLE(half); k++) {
        const first_type s = first[k], x = first[half + k];
        const second_type t = FOLD_PARTS == 2 ? second[k] : 0, y = FOLD_PARTS == 2 ? second[half + k] : 0;
        new_first[k] = MERGE_FIRST;
        if (FOLD_PARTS == 2) new_second[k] = MERGE_SECOND;
      }
    }
  }
}

static void store(const struct tile *tile, i64 count, i64 width, double *restrict results) {
  const first_type *first = tile->first;
  const second_type *second = tile->second;
  for (i64 k = 0; k < count; k += width, results += FOLD_PARTS) {
    results[0] = first[k];
    if (FOLD_PARTS == 2) results[1] = second[k];
  }
}

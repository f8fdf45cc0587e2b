/* The accumulators of a generated fold. Its source defines their types, their START values and how to MERGE them. */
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

static void collapse(const struct tile *tile, i64 count) {
  first_type *restrict first = tile->first;
  second_type *restrict second = tile->second;
  while (count /= 2) {
    INDEPENDENT for (i64 k = 0; k < WHOLE(count); k++) {
      const first_type s = first[k], x = first[count + k];
      const second_type t = FOLD_PARTS == 2 ? second[k] : 0, y = FOLD_PARTS == 2 ? second[count + k] : 0;
      first[k] = MERGE_FIRST;
      if (FOLD_PARTS == 2) second[k] = MERGE_SECOND;
    }
  }
}

static void store(const struct tile *tile, i64 count, double *restrict results) {
  const first_type *first = tile->first;
  const second_type *second = tile->second;
  for (i64 k = 0; k < count; k++) {
    results[FOLD_PARTS * k] = first[k];
    if (FOLD_PARTS == 2) results[2 * k + 1] = second[k];
  }
}

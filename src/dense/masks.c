/* Walks an array beside its mask, in row-major order and without a branch on the mask. An element is only ever moved. */
typedef struct { ELEMENT_PART parts[ELEMENT_PARTS]; } element;
#define LEAST(a, b) ((a) < (b) ? (a) : (b))

struct walk {
  i64 mode, rows, cols, mask_down, mask_across, down, across, packed_step;
  const unsigned char *mask;
  element *array, *packed;
  /* For each chunk, how many elements are chosen before it. Counting puts each chunk's own count one place on. */
  int *starts;
};

static void walk_chunk(const void *context, i64 chunk) {
  const struct walk w = *(const struct walk *)context;
  i64 first = chunk * CHUNK, last = LEAST(first + CHUNK, w.rows * w.cols);
  /* Stopping at the chunk's last chosen element keeps every write inside its own share of the packed ones. */
  i64 to = w.mode == COUNT ? 0 : w.starts[chunk], end = w.mode == COUNT ? CHUNK : w.starts[chunk + 1];
  for (i64 i = first / w.cols, j = first % w.cols, count; first < last; first += count, i++, j = 0) {
    const unsigned char *mask = w.mask + i * w.mask_down + j * w.mask_across;
    element *line = w.array + i * w.down + j * w.across, spare;
    count = LEAST(w.cols - j, last - first);
    if (w.mode == COUNT) {
      int chosen = 0;
      if (w.mask_across == 1) for (i64 k = 0; k < count; k++) chosen += mask[k] != 0;
      else for (i64 k = 0; k < count; k++) chosen += mask[k * w.mask_across] != 0;
      to += chosen;
    } else if (w.mode == LOCATE) {
      for (i64 k = 0; k < count && to < end; to += mask[k++ * w.mask_across] != 0) ((int *)w.packed)[to] = first + k;
    } else if (w.mode == PICK) {
      for (i64 k = 0; k < count && to < end; to += mask[k++ * w.mask_across] != 0) w.packed[to] = line[k * w.across];
    } else {
      for (i64 k = 0; k < count && to < end; k++) {
        i64 is_chosen = mask[k * w.mask_across] != 0;
        element *places[2] = { &spare, line + k * w.across };
        *places[is_chosen] = w.packed[to * w.packed_step];
        to += is_chosen;
      }
    }
  }
  if (w.mode == COUNT) w.starts[chunk + 1] = to;
}

void walk_mask(int mode, int rows, int cols, int *starts, const unsigned char *mask, int mask_at, int mask_down,
               int mask_across, element *array, int at, int down, int across, element *packed, int packed_at,
               int packed_step) {
  struct walk w = { mode, rows, cols, mask_down, mask_across, down, across, packed_step, mask + mask_at, array + at,
                    packed + packed_at, starts };
  runtime->parallel(walk_chunk, &w, (w.rows * w.cols + CHUNK - 1) / CHUNK);
}

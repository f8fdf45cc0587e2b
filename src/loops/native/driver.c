/* The twin of ../driver.ts. The constants of a frame come from ../frame.ts. */
#define BLOCKS_IN_CHUNK 16
#define LEAST(a, b) ((a) < (b) ? (a) : (b))
struct walk {
  run_fn *run;
  const double *scalars;
  double *partials;
  i64 mode, lanes, outer, inner, tile_outer, tile_inner, tiles_across;
  char *first[MOST_LANES];
  i64 outer_bytes[MOST_LANES], inner_bytes[MOST_LANES], step[MOST_LANES];
};

static void seek(const struct walk *w, char **at, i64 line, i64 position) {
  for (i64 k = 0; k < w->lanes; k++) at[k] = w->first[k] + line * w->outer_bytes[k] + position * w->inner_bytes[k];
}

static void write_tile(const void *context, i64 tile) {
  const struct walk *w = context;
  char *at[MOST_LANES];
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
  char *at[MOST_LANES];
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
      w->mode == MODE_SUM ? sum_block(block, length) : extreme_block(block, length, w->mode == MODE_MIN ? 1 : -1);
  }
}

static void drive(run_fn *run, const double *frame, char *const *data) {
  struct walk w;
  w.run = run;
  w.mode = frame[HEADER_MODE];
  w.lanes = frame[HEADER_LANES];
  w.outer = frame[HEADER_OUTER];
  w.inner = frame[HEADER_INNER];
  w.tile_outer = frame[HEADER_TILE_OUTER];
  w.tile_inner = frame[HEADER_TILE_INNER];
  w.tiles_across = (w.inner + w.tile_inner - 1) / w.tile_inner;
  const double *lane = frame + HEADER_LENGTH;
  for (i64 k = 0; k < w.lanes; k++, lane += LANE_LENGTH) {
    i64 bytes = lane[LANE_BYTES];
    w.step[k] = lane[LANE_INNER_STRIDE];
    w.first[k] = data[k] + (i64)lane[LANE_OFFSET] * bytes;
    w.outer_bytes[k] = (i64)lane[LANE_OUTER_STRIDE] * bytes;
    w.inner_bytes[k] = w.step[k] * bytes;
  }
  w.scalars = lane;
  if (w.mode == MODE_WRITE) {
    parallel(write_tile, &w, (w.outer + w.tile_outer - 1) / w.tile_outer * w.tiles_across);
  } else {
    w.partials = (double *)data[0];
    w.step[0] = 1;
    parallel(fold_blocks, &w, (w.outer * w.inner + BLOCKS_IN_CHUNK * BLOCK - 1) / (BLOCKS_IN_CHUNK * BLOCK));
  }
}

/*
 * Walks a frame on all cores, as ../driver.ts does on one. A generated loop reads only adjacent elements, so it is small
 * and always vectorised: a lane in any other layout goes through a buffer that stays in the first cache.
 */
#define LEAST(a, b) ((a) < (b) ? (a) : (b))
#define PARTS(whole, part) (((whole) + (part) - 1) / (part))
#define LONG_RUN 8
/* So many accumulators, of as many lines as they serve, are started and merged together. */
#define BATCH 512

struct lane { char *start; i64 bytes, down, across, buffer; };
struct walk {
  const struct kernel *kernel;
  const double *scalars;
  double *results, decisive;
  i64 header[HEADER_LENGTH];
  struct lane lanes[MOST_LANES];
  _Atomic int is_decided;
};
#define THE(name) (w->header[HEADER_##name])

/* What one thread works with. A buffer is not filled again with what it holds, as a broadcast's would be. */
struct desk {
  struct tile tile;
  struct { const char *from; i64 rows, cols; } held[MOST_LANES];
  _Alignas(64) double first[MOST_TILE], second[MOST_TILE];
  _Alignas(64) char buffers[MOST_LANES * (MOST_TILE * 16 + 64)];
};

#define LOOSE(name, unit, bytes) typedef unit name __attribute__((vector_size(bytes), aligned(1), may_alias))
#ifdef __AVX2__
LOOSE(block, char, 32);
#else
LOOSE(block, char, 16);
#endif

/*
 * `count` elements for each of `runs`, with strides in bytes. This file is built with little optimisation, since a first
 * call waits for it, so the loops are unrolled and vectorised by hand.
 */
#define MOVER(name, unit) \
  static void name(char *to, i64 to_next, i64 to_step, const char *from, i64 from_next, i64 from_step, i64 runs, i64 count) { \
    typedef unit __attribute__((aligned(1), may_alias)) item; \
    for (; runs--; to += to_next, from += from_next) { \
      char *t = to; \
      const char *f = from; \
      i64 left = count; \
      for (; left >= 4; left -= 4, t += 4 * to_step, f += 4 * from_step) { \
        *(item *)t = *(item *)f, *(item *)(t + to_step) = *(item *)(f + from_step); \
        *(item *)(t + 2 * to_step) = *(item *)(f + 2 * from_step), *(item *)(t + 3 * to_step) = *(item *)(f + 3 * from_step); \
      } \
      for (; left--; t += to_step, f += from_step) *(item *)t = *(item *)f; \
    } \
  }
LOOSE(two_doubles, char, 16);
MOVER(move_1, char)
MOVER(move_4, int)
MOVER(move_8, i64)
MOVER(move_16, two_doubles)

/* Rows of adjacent elements, of at least one block. The last block of each overlaps the one before. */
static void copy_rows(char *to, i64 to_next, const char *from, i64 from_next, i64 rows, i64 bytes) {
  for (i64 last = bytes - sizeof(block); rows--; to += to_next, from += from_next) {
    for (i64 k = 0; k < last; k += sizeof(block)) *(block *)(to + k) = *(block *)(from + k);
    *(block *)(to + last) = *(block *)(from + last);
  }
}

/* Packed rows that each repeat one element of up to 8 bytes. A row may spill into the next, and the last into the gap. */
static void fill_rows(char *to, const char *from, i64 from_next, i64 rows, i64 row_bytes, i64 bytes) {
  typedef unsigned __attribute__((aligned(1), may_alias)) half;
  typedef i64 __attribute__((aligned(1), may_alias)) whole;
  LOOSE(words, i64, sizeof(block));
  for (; rows--; to += row_bytes, from += from_next) {
    i64 word = bytes == 8 ? *(whole *)from : bytes == 4 ? *(half *)from * 0x100000001 : *from * 0x101010101010101;
    words repeated = (words){ 0 } + word;
    for (i64 k = 0; k < row_bytes; k += sizeof(words)) *(words *)(to + k) = repeated;
  }
}

#ifdef __clang__
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (four){ __VA_ARGS__ })
#endif

/* The transpose of at least 4×4 elements, by squares. The last in each direction overlaps the one before. */
#define TURNER(name, unit) \
  static void name(char *to, i64 to_next, const char *from, i64 from_next, i64 runs, i64 count) { \
    LOOSE(four, unit, 4 * sizeof(unit)); \
    /* The processor does not foresee this order. What comes next is either further runs, or more of the same ones. */ \
    i64 ahead = __builtin_llabs(from_next) <= 1024 ? 16 * from_next : count * (i64)sizeof(unit); \
    /* Runs that follow one another without a gap are asked for in order, a whole tile ahead, into the second cache. */ \
    const char *next = from_next == count * (i64)sizeof(unit) ? from + runs * from_next : 0; \
    for (i64 run = 0; run < runs; run += 4) { \
      run = LEAST(run, runs - 4); \
      for (i64 k = 0; k < count; k += 4) { \
        k = LEAST(k, count - 4); \
        const char *f = from + run * from_next + k * sizeof(unit); \
        char *t = to + k * to_next + run * sizeof(unit); \
        if (next) { \
          __builtin_prefetch(next, 0, 2), __builtin_prefetch(next + 2 * sizeof(four), 0, 2); \
          next += 4 * sizeof(four); \
        } else { \
          __builtin_prefetch(f + ahead), __builtin_prefetch(f + ahead + from_next); \
          __builtin_prefetch(f + ahead + 2 * from_next), __builtin_prefetch(f + ahead + 3 * from_next); \
        } \
        four a = *(four *)f, b = *(four *)(f + from_next), c = *(four *)(f + 2 * from_next), d = *(four *)(f + 3 * from_next); \
        four even = SHUFFLE(a, b, 0, 4, 2, 6), odd = SHUFFLE(a, b, 1, 5, 3, 7); \
        four lower_even = SHUFFLE(c, d, 0, 4, 2, 6), lower_odd = SHUFFLE(c, d, 1, 5, 3, 7); \
        *(four *)t = SHUFFLE(even, lower_even, 0, 1, 4, 5), *(four *)(t + to_next) = SHUFFLE(odd, lower_odd, 0, 1, 4, 5); \
        *(four *)(t + 2 * to_next) = SHUFFLE(even, lower_even, 2, 3, 6, 7), *(four *)(t + 3 * to_next) = SHUFFLE(odd, lower_odd, 2, 3, 6, 7); \
      } \
    } \
  }
TURNER(turn_4, int)
TURNER(turn_8, i64)

/* Packs runs of 8-byte elements that are reversed, with `step` −1, or every other one, with 2. No load leaves a run. */
static void sift(char *to, i64 to_next, const char *from, i64 from_next, i64 step, i64 runs, i64 count) {
  LOOSE(four, i64, 32);
  typedef i64 __attribute__((may_alias)) item;
  for (; runs--; to += to_next, from += from_next) {
    const item *f = (const item *)from;
    item *t = (item *)to, *end = t + count;
    if (step < 0) for (; t + 4 < end; t += 4, f -= 4) *(four *)t = SHUFFLE(*(four *)(f - 3), *(four *)(f - 3), 3, 2, 1, 0);
    else for (; t + 4 < end; t += 4, f += 8) *(four *)t = SHUFFLE(*(four *)f, *(four *)(f + 4), 0, 2, 4, 6);
    for (; t < end; f += step) *t++ = *f;
  }
}

/* Copies between a lane and packed rows, along whichever direction has the better runs. */
static void move(const struct lane *lane, char *at, char *packed, i64 rows, i64 cols, int is_output) {
  i64 bytes = lane->bytes, down = lane->down * bytes, across = lane->across * bytes, pitch = cols * bytes;
  if (across == 0 && bytes <= 8 && !is_output) return fill_rows(packed, at, down, rows, pitch, bytes);
  if (across == bytes && pitch >= sizeof(block)) {
    return is_output ? copy_rows(at, down, packed, pitch, rows, pitch) : copy_rows(packed, pitch, at, down, rows, pitch);
  }
  if (down == bytes && (bytes == 4 || bytes == 8) && rows >= 4 && cols >= 4) {
    __typeof__(turn_4) *turn = bytes == 4 ? turn_4 : turn_8;
    return is_output ? turn(at, across, packed, pitch, rows, cols) : turn(packed, pitch, at, across, cols, rows);
  }
  if (bytes == 8 && !is_output && cols >= 2 * LONG_RUN && (lane->across == -1 || lane->across == 2)) {
    return sift(packed, pitch, at, down, lane->across, rows, cols);
  }
  __typeof__(move_1) *mover = bytes == 8 ? move_8 : bytes == 4 ? move_4 : bytes == 1 ? move_1 : move_16;
  int is_crossed = down != 0 && __builtin_llabs(down) < __builtin_llabs(across);
  if (cols < LONG_RUN ? rows > cols : is_crossed && rows >= LONG_RUN) {
    if (is_output) mover(at, across, down, packed, bytes, pitch, cols, rows);
    else mover(packed, bytes, pitch, at, across, down, cols, rows);
  } else {
    if (is_output) mover(at, down, across, packed, pitch, bytes, rows, cols);
    else mover(packed, pitch, bytes, at, down, across, rows, cols);
  }
}

static inline __attribute__((always_inline)) char *element(const struct lane *lane, i64 row, i64 col) {
  return lane->start + (row * lane->down + col * lane->across) * lane->bytes;
}

static char *gathered(const struct walk *w, struct desk *desk, i64 k, char *from, i64 rows, i64 cols) {
  char *buffer = desk->buffers + w->lanes[k].buffer;
  if (desk->held[k].from != from || desk->held[k].rows != rows || desk->held[k].cols != cols) {
    move(&w->lanes[k], from, buffer, rows, cols, 0);
    desk->held[k].from = from, desk->held[k].rows = rows, desk->held[k].cols = cols;
  }
  return buffer;
}

static void clear(const struct walk *w, struct desk *desk) {
  desk->tile.first = desk->first;
  desk->tile.second = desk->second;
  desk->tile.scalars = w->scalars;
  desk->tile.together = THE(TOGETHER);
  for (i64 k = 0; k < THE(LANES); k++) desk->held[k].from = 0;
}

static void run_tile(const struct walk *w, struct desk *desk, i64 top, i64 left, i64 rows, i64 cols) {
  struct tile *tile = &desk->tile;
  int is_packed = THE(PACKED);
  for (i64 k = !THE(WRITES); k < THE(LANES); k++) {
    const struct lane *lane = &w->lanes[k];
    char *at = element(lane, top, left);
    int is_direct = lane->across == 1 && (!is_packed || lane->down == cols);
    tile->at[k] = is_direct ? at : k == 0 ? desk->buffers : gathered(w, desk, k, at, rows, cols);
    tile->pitch[k] = (is_direct ? lane->down : cols) * lane->bytes;
  }
  tile->rows = is_packed ? 1 : rows;
  tile->cols = is_packed ? rows * cols : cols;
  tile->index = is_packed ? top * cols : top;
  tile->index_down = 1;
  tile->index_across = is_packed;
  w->kernel->run(tile);
  if (THE(WRITES) && tile->at[0] == desk->buffers) move(w->lanes, element(w->lanes, top, left), desk->buffers, rows, cols, 1);
}

/* Goes down each strip of the chunk. A fold has an accumulator for each column, or if packed for each element of a tile. */
static void walk_tiles(const void *context, i64 chunk) {
  const struct walk *w = context;
  struct desk desk;
  clear(w, &desk);
  i64 chunks_across = PARTS(THE(COLS), THE(CHUNK_COLS)), band = chunk / chunks_across;
  i64 first_row = band * THE(CHUNK_ROWS), bottom = LEAST(first_row + THE(CHUNK_ROWS), THE(ROWS));
  i64 left = chunk % chunks_across * THE(CHUNK_COLS), right = LEAST(left + THE(CHUNK_COLS), THE(COLS));
  i64 copies = THE(PACKED) ? THE(TILE_ROWS) : 1;
  for (; left < right; left += THE(TILE_COLS)) {
    i64 cols = LEAST(THE(TILE_COLS), right - left);
    if (THE(PARTS)) w->kernel->start(&desk.tile, copies * cols);
    for (i64 top = first_row; top < bottom; top += THE(TILE_ROWS)) run_tile(w, &desk, top, left, LEAST(THE(TILE_ROWS), bottom - top), cols);
    if (THE(PARTS) && !THE(WRITES)) w->kernel->store(&desk.tile, copies * cols, 1, w->results + (band * copies * THE(COLS) + left) * THE(PARTS));
  }
}

/* A buffer with `count` elements of a lane in row-major order, which may run over the ends of rows. */
static char *run_of(const struct walk *w, struct desk *desk, i64 k, i64 row, i64 col, i64 count) {
  const struct lane *lane = &w->lanes[k];
  i64 cols = THE(COLS), head = LEAST(count, cols - col);
  char *at = element(lane, row, col), *buffer = desk->buffers + lane->buffer;
  if (head == count) return gathered(w, desk, k, at, 1, count);
  i64 rows = (count - head) / cols, tail = head + rows * cols;
  desk->held[k].from = 0;
  move(lane, at, buffer, 1, head, 0);
  if (rows > 0) move(lane, element(lane, row + 1, 0), buffer + head * lane->bytes, rows, cols, 0);
  if (tail < count) move(lane, element(lane, row + 1 + rows, 0), buffer + tail * lane->bytes, 1, count - tail, 0);
  return buffer;
}

/* Element n of the line goes to accumulator n % width. */
static void run_along(const struct walk *w, struct desk *desk, i64 line, i64 position, i64 count) {
  struct tile *tile = &desk->tile;
  i64 width = THE(WIDTH) == 1 ? count : THE(WIDTH), row = line, col = position;
  if (THE(LINE_LENGTH) > THE(COLS)) row = position / THE(COLS), col = position % THE(COLS);
  for (i64 k = !THE(WRITES); k < THE(LANES); k++) {
    const struct lane *lane = &w->lanes[k];
    int is_direct = lane->across == 1 && (col + count <= THE(COLS) || lane->down == THE(COLS));
    tile->at[k] = is_direct ? element(lane, row, col) : run_of(w, desk, k, row, col, count);
    tile->pitch[k] = width * lane->bytes;
  }
  tile->rows = THE(WIDTH) == 1 ? 1 : count >> __builtin_ctzll(width), tile->cols = width;
  tile->index = position, tile->index_down = width, tile->index_across = 1;
  w->kernel->run(tile);
  if (count == tile->rows * width) return;
  for (i64 k = 1; k < THE(LANES); k++) tile->at[k] += tile->rows * tile->pitch[k];
  tile->index += tile->rows * width;
  tile->cols = count - tile->rows * width, tile->rows = 1;
  w->kernel->run(tile);
}

/* Takes one block of each of the chunk's lines. */
static void walk_lines(const void *context, i64 chunk) {
  struct walk *w = (struct walk *)context;
  struct desk desk;
  clear(w, &desk);
  i64 blocks = PARTS(THE(LINE_LENGTH), THE(CHUNK_COLS)), block = chunk % blocks, line = chunk / blocks * THE(CHUNK_ROWS);
  i64 start = block * THE(CHUNK_COLS), end = w->is_decided ? start : LEAST(start + THE(CHUNK_COLS), THE(LINE_LENGTH));
  for (i64 last = LEAST(line + THE(CHUNK_ROWS), THE(LINES)), width = THE(WIDTH); line < last;) {
    i64 count = LEAST((last - line) * width, BATCH);
    double *results = w->results + (block * THE(LINES) + line) * THE(PARTS);
    w->kernel->start(&desk.tile, count);
    for (i64 slot = 0; slot < count; slot += width, line++) {
      desk.tile.first = (char *)desk.first + slot * w->kernel->first_bytes;
      desk.tile.second = (char *)desk.second + slot * w->kernel->second_bytes;
      for (i64 at = start; at < end; at += THE(TILE_COLS)) run_along(w, &desk, line, at, LEAST(THE(TILE_COLS), end - at));
    }
    desk.tile.first = desk.first, desk.tile.second = desk.second;
    if (THE(WRITES)) continue;
    w->kernel->collapse(&desk.tile, count, width);
    w->kernel->store(&desk.tile, count, width, results);
    if (*results == w->decisive) w->is_decided = 1;
  }
}

static void walk(const struct kernel *kernel, const double *frame, double *results, char *const *data) {
  struct walk own, *w = &own;
  w->kernel = kernel;
  w->is_decided = 0;
  for (int k = 0; k < HEADER_LENGTH; k++) w->header[k] = frame[k];
  w->results = results + THE(RESULTS_AT);
  w->decisive = THE(DECISIVE) < 0 ? __builtin_nan("") : THE(DECISIVE);
  const double *record = frame + HEADER_LENGTH;
  for (i64 k = 0, buffer = 0; k < THE(LANES); k++, record += LANE_LENGTH) {
    i64 bytes = record[LANE_BYTES];
    w->lanes[k] = (struct lane){ data[k] + (i64)record[LANE_OFFSET] * bytes, bytes, record[LANE_DOWN], record[LANE_ACROSS], buffer };
    /* The gap keeps buffers out of one another's cache sets. */
    buffer += PARTS(LEAST(THE(TILE_ROWS) * THE(TILE_COLS), MOST_TILE) * bytes, 64) * 64 + 64;
  }
  w->scalars = record;
  if (THE(LINES) == 0) return runtime->parallel(walk_tiles, w, PARTS(THE(ROWS), THE(CHUNK_ROWS)) * PARTS(THE(COLS), THE(CHUNK_COLS)));
  i64 chunks = PARTS(THE(LINES), THE(CHUNK_ROWS)) * PARTS(THE(LINE_LENGTH), THE(CHUNK_COLS));
  if (THE(DECISIVE) >= 0 && chunks > 1) {
    /* The first block often settles `any` or `all`, and then no thread need wake. */
    walk_lines(w, 0);
    for (i64 chunk = 1; w->is_decided && chunk < chunks; chunk++) w->results[chunk] = w->decisive;
    if (w->is_decided) return;
  }
  runtime->parallel(walk_lines, w, chunks);
}

walk_fn *gramian_walker(void) { return walk; }

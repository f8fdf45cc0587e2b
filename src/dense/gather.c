/* Copies between listed rows and columns of one array and the whole of another. An element is only ever moved. */
typedef struct { ELEMENT_PART parts[ELEMENT_PARTS]; } element;
/* gcc: --param=vect-epilogues-nomask=0 */
#define CHUNK 4096
#define AHEAD 32
#define MOVE_LISTED(k)                                                     \
  (scatters ? (line[cols[k] * m.listed_across] = whole[k * m.whole_across]) \
            : (whole[k] = line[cols[k] * m.listed_across]))
#define LEAST(a, b) ((a) < (b) ? (a) : (b))

struct move {
  element *listed, *whole;
  const int *rows, *cols;
  i64 is_far, listed_down, listed_across, whole_down, whole_across, row_count, col_count;
};

/* Element `first` up to `last` of the whole, in row-major order. */
static inline __attribute__((always_inline)) void move(const struct move m, i64 first, i64 last, int scatters) {
  for (i64 i = first / m.col_count, j = first % m.col_count, count; first < last; first += count, i++, j = 0) {
    element *restrict line = m.listed + (m.rows ? m.rows[i] : i) * m.listed_down;
    element *restrict whole = m.whole + i * m.whole_down + j * m.whole_across;
    count = LEAST(m.col_count - j, last - first);
    if (m.rows && i + 4 < m.row_count) __builtin_prefetch(m.listed + m.rows[i + 4] * m.listed_down);
    if (m.cols) {
      const int *cols = m.cols + j;
      i64 k = 0;
      for (; m.is_far && k + AHEAD < count; k++) {
        __builtin_prefetch(line + cols[k + AHEAD] * m.listed_across);
        MOVE_LISTED(k);
      }
      _Pragma("GCC unroll 4") for (; k < count; k++) MOVE_LISTED(k);
    } else if (m.listed_across == 1 && m.whole_across == 1) {
      ELEMENT_PART *to = (scatters ? line + j : whole)->parts, *from = (scatters ? whole : line + j)->parts;
      _Pragma("GCC ivdep") for (i64 k = 0; k < count * ELEMENT_PARTS; k++) to[k] = from[k];
    } else {
      for (i64 k = 0; k < count; k++) {
        if (scatters) line[(j + k) * m.listed_across] = whole[k * m.whole_across];
        else whole[k] = line[(j + k) * m.listed_across];
      }
    }
  }
}

static void gather_chunk(const void *context, i64 chunk) {
  const struct move *m = context;
  move(*m, chunk * CHUNK, LEAST((chunk + 1) * CHUNK, m->row_count * m->col_count), 0);
}

/* A chunk is a band of the listed array's rows, so a row that is listed twice is still written in order. */
static void scatter_band(const void *context, i64 band) {
  const struct move *m = context;
  for (i64 i = 0; i < m->row_count; i++) {
    if ((m->rows ? m->rows[i] : i) / BAND % BANDS == band) move(*m, i * m->col_count, (i + 1) * m->col_count, 1);
  }
}

/* When gathering, the whole is row-major. */
void move_listed(int scatters, int is_far, element *listed, int listed_at, int listed_down, int listed_across, const int *rows,
                 const int *cols, element *whole, int whole_at, int whole_down, int whole_across, int row_count,
                 int col_count) {
  struct move m = { listed + listed_at, whole + whole_at, rows, cols, is_far, listed_down, listed_across, whole_down,
                    whole_across, row_count, col_count };
  i64 total = m.row_count * m.col_count;
  if (!scatters) runtime->parallel(gather_chunk, &m, (total + CHUNK - 1) / CHUNK);
  else if (total >= 4 * BANDS * CHUNK && row_count > BAND && col_count >= 16) runtime->parallel(scatter_band, &m, BANDS);
  else move(m, 0, total, 1);
}

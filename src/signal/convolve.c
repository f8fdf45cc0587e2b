/* The twin of the direct sum in convolve.ts. Each tile of a row of the result stays in the cache while it is added up. */
#define TILE 1024

struct window { int rows, cols; const double *at; };
struct convolution { struct window a, b, out; int top, left; i64 rows_in_chunk, tiles; };

static void add_tile(const void *context, i64 chunk) {
  const struct convolution c = *(const struct convolution *)context;
  const i64 first = chunk % c.tiles * TILE, end = first + TILE < c.out.cols ? first + TILE : c.out.cols;
  for (i64 i = chunk / c.tiles * c.rows_in_chunk, n = 0; n < c.rows_in_chunk && i < c.out.rows; i++, n++) {
    double *restrict out = (double *)c.out.at + i * c.out.cols;
    for (i64 j = first; j < end; j++) out[j] = 0;
    for (i64 k = 0; k < c.b.rows; k++) {
      const i64 row = i + c.top - k;
      for (i64 l = 0; l < c.b.cols && row >= 0 && row < c.a.rows; l++) {
        const i64 shift = l - c.left, stop = shift + c.a.cols < end ? shift + c.a.cols : end;
        const double weight = c.b.at[k * c.b.cols + l], *a = c.a.at + row * c.a.cols - shift;
        for (i64 j = shift > first ? shift : first; j < stop; j++) out[j] += weight * a[j];
      }
    }
  }
}

void convolve(const int *sizes, const double *a, const double *b, double *out) {
  struct convolution c = { { sizes[0], sizes[1], a }, { sizes[2], sizes[3], b }, { sizes[4], sizes[5], out }, sizes[6], sizes[7] };
  c.rows_in_chunk = TILE / c.out.cols + 1, c.tiles = ((i64)c.out.cols + TILE - 1) / TILE;
  runtime->parallel(add_tile, &c, (c.out.rows + c.rows_in_chunk - 1) / c.rows_in_chunk * c.tiles);
}

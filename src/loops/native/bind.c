/* Opens every library but the runtime itself, which is handed over as soon as the library is loaded. */
static const struct runtime *runtime;

void gramian_bind(const struct runtime *started) { runtime = started; }

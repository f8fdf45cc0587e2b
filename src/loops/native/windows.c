/* A library for Windows is built without a C library. This is what the linker and the compiler's own code expect. */
#ifdef _WIN32
int _fltused;
int DllMainCRTStartup(void *library, unsigned reason, void *reserved) { return 1; }

#define BORROW(result, name, parameters, arguments) \
  result name parameters { \
    static result(*volatile borrowed) parameters; \
    if (!borrowed) borrowed = runtime->find(#name); \
    return borrowed arguments; \
  }
#define BORROW_1(name) BORROW(double, name, (double a), (a))
#define BORROW_2(name) BORROW(double, name, (double a, double b), (a, b))
BORROW(void *, memcpy, (void *to, const void *from, __SIZE_TYPE__ bytes), (to, from, bytes))
BORROW(void *, memmove, (void *to, const void *from, __SIZE_TYPE__ bytes), (to, from, bytes))
BORROW(void *, memset, (void *to, int value, __SIZE_TYPE__ bytes), (to, value, bytes))
BORROW_1(exp) BORROW_1(expm1) BORROW_1(log) BORROW_1(log2) BORROW_1(log10) BORROW_1(log1p) BORROW_1(cbrt)
BORROW_1(sin) BORROW_1(cos) BORROW_1(tan) BORROW_1(asin) BORROW_1(acos) BORROW_1(atan)
BORROW_1(sinh) BORROW_1(cosh) BORROW_1(tanh) BORROW_1(asinh) BORROW_1(acosh) BORROW_1(atanh)
BORROW_1(floor) BORROW_1(ceil) BORROW_1(trunc) BORROW_1(rint)
BORROW_2(atan2) BORROW_2(hypot) BORROW_2(pow) BORROW_2(fmod)
#endif

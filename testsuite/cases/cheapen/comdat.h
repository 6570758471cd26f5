__attribute__((noinline)) inline long first_and_last(const char *p) {
  long sum = *(const volatile int *)p;
  return sum + p[4] * p[7] + p[8] * p[12];
}

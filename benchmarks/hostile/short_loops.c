/* Loops of one to three rounds, under a bound that the compiler cannot see. */
#include "hostile.h"

ELSEWHERE long dot(const int *a, const int *b, int n) {
  long sum = 0;
  for (int i = 0; i < n; i++) sum += (long)a[i] * b[i];
  return sum;
}

ELSEWHERE void scale(int *values, int n, int stride) {
  for (int i = 0; i < n; i++) values[i * stride] = (values[i * stride] * 3 + 1) & 1023;
}

int main(void) {
  int *values = calloc(1024, sizeof *values);
  long sum = 0;
  for (int round = 0; round < 20000000; round++) {
    int n = 1 + round % 3, *at = values + (round & 511);
    scale(at, n, 2);
    sum += dot(at, at + 7, n);
  }
  printf("%ld\n", sum);
  free(values);
}

// Another thread frees the block; only atomics order it, with no call in between.
// flags: -pthread
// run: 0 0 => clean
// run: 1 0 => heap-use-after-free
#include "trap.h"

#include <pthread.h>
#include <stdatomic.h>

static atomic_int stage;
static void *other(void *p) {
  while (stage != 1) {}
  free(p);
  stage = 2;
  return 0;
}
OPAQUE long read_twice(int *p) {
  long first = *p;
  stage = 1;
  while (stage != 2) {}
  return first + *p;
}
long trap(long a, long b) {
  int *p = calloc(1, sizeof *p);
  pthread_t thread;
  pthread_create(&thread, 0, other, a ? p : 0);
  long sum = read_twice(p);
  pthread_join(thread, 0);
  return sum;
}

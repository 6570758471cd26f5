// Another thread frees the block between two accesses, and only an atomic, a fence or a volatile access says so.
// verdicts: -O1
// flags: -pthread
// run: by_atomic 0 0 => heap-use-after-free
// run: by_exchange 0 0 => heap-use-after-free
// run: by_volatile 0 0 => heap-use-after-free
// run: by_fence 0 0 => heap-use-after-free
// run: by_callee 0 0 => heap-use-after-free
// run: inside_loop 0,500,999 0 => heap-use-after-free
#include "forms.h"
#include <pthread.h>

int asked, done;

UNCHECKED static void *release_when_asked(void *p) {
  while (!__atomic_load_n(&asked, __ATOMIC_ACQUIRE)) sched_yield();
  free(p);
  __atomic_store_n(&done, 1, __ATOMIC_RELEASE);
  return 0;
}

UNCHECKED static int *shared_block(void) {
  pthread_t thread;
  int *p = block(4000);
  pthread_create(&thread, 0, release_when_asked, p);
  return p;
}

#define HAND_OVER() \
  __atomic_store_n(&asked, 1, __ATOMIC_RELEASE); \
  while (!__atomic_load_n(&done, __ATOMIC_ACQUIRE))

OPAQUE void hand_over(void) { HAND_OVER(); }

FORM(by_atomic, a, b) {
  int *p = shared_block();
  *p = 1;
  HAND_OVER();
  return *p;
}

FORM(by_exchange, a, b) {
  int *p = shared_block();
  *p = 1;
  __atomic_fetch_add(&asked, 1, __ATOMIC_SEQ_CST);
  while (!__atomic_exchange_n(&done, 0, __ATOMIC_SEQ_CST));
  return *p;
}

FORM(by_volatile, a, b) {
  int *p = shared_block();
  *p = 1;
  *(volatile int *)&asked = 1;
  while (!*(volatile int *)&done);
  return *p;
}

FORM(by_fence, a, b) {
  int *p = shared_block();
  *p = 1;
  asked = 1;
  do __atomic_thread_fence(__ATOMIC_SEQ_CST);
  while (!done);
  return *p;
}

FORM(by_callee, a, b) {
  int *p = shared_block();
  *p = 1;
  hand_over();
  return *p;
}

FORM(inside_loop, when, b) {
  int *p = shared_block();
  long sum = 0;
  for (long i = 0; i < 1000 + b; i++) {
    if (i == when) { HAND_OVER(); }
    sum += p[i];
  }
  return sum;
}

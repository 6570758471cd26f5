// A test that has passed still counts after a call, unless the callee, or one of its own, may free on its way back.
// verdicts: -O1
// flags: -fno-builtin-bzero
// link: replacement.lib.c
// run: across_arithmetic 0..3 0 => clean
// run: across_recursion 0..3 0 => clean
// run: across_fatal_path 0 0 => clean
// run: across_library 0 0 => clean
// run: freed_two_calls_down 0..1 0 => heap-use-after-free
// run: freed_deep_in_recursion 0..3 0 => heap-use-after-free
// run: freed_through_pointer 0..1 0 => heap-use-after-free
// run: freed_by_replacement 0 0 => heap-use-after-free
// run: freed_by_comparator 0 0 => heap-use-after-free
// run: moved_by_realloc 0 0 => heap-use-after-free
// run: poisoned_by_callee 0 0 => use-after-poison
// run: freed_by_own_bzero 0 0 => heap-use-after-free
#include "forms.h"

int *victim;

OPAQUE void twice(int *p) { p[1] *= 2; }
OPAQUE void release(long really) { if (really) free(victim); }
OPAQUE void release_indirectly(long really) { release(really); }
OPAQUE void poison(int *p) { __asan_poison_memory_region(p, 8); }
OPAQUE void die_if(int *p, long really) { if (really) free(p), abort(); }
__attribute__((weak)) void replaceable(int *p) {}
OPAQUE void bzero(void *p, size_t size) { free(p); }

OPAQUE void odd(int *p, long n);
OPAQUE void even(int *p, long n) { if (n > 0) odd(p, n - 1); }
OPAQUE void odd(int *p, long n) { p[1]++; if (n > 0) even(p, n - 1); }

OPAQUE void pong(int *p, long n);
OPAQUE void ping(int *p, long n) { if (n > 0) pong(p, n - 1); }
OPAQUE void pong(int *p, long n) { if (n > 0) ping(p, n - 1); else free(p); }

static int release_and_compare(const void *a, const void *b) { return release(victim != 0), victim = 0, 0; }

#define TESTED(p) int *p = victim = block(16); *p = 1

FORM(across_arithmetic, a, b) {
  TESTED(p);
  twice(p);
  return *p; // removed: redundant
}

FORM(across_recursion, n, b) {
  TESTED(p);
  even(p, n);
  return *p; // removed: redundant
}

FORM(across_fatal_path, really, b) {
  TESTED(p);
  die_if(p, really);
  return *p; // removed: redundant
}

FORM(across_library, a, b) {
  TESTED(p);
  strncpy((char *)p, "abc", a);
  return *p; // removed: redundant
}

FORM(freed_two_calls_down, really, b) {
  TESTED(p);
  release_indirectly(really);
  return *p;
}

FORM(freed_deep_in_recursion, n, b) {
  TESTED(p);
  ping(p, n);
  return *p;
}

void (*action)(long) = release;

FORM(freed_through_pointer, really, b) {
  TESTED(p);
  action(really);
  return *p;
}

FORM(freed_by_replacement, a, b) {
  TESTED(p);
  replaceable(p);
  return *p;
}

char letters[] = "ba";

FORM(freed_by_comparator, a, b) {
  TESTED(p);
  qsort(letters, 2, 1, release_and_compare);
  return *p;
}

FORM(moved_by_realloc, a, b) {
  TESTED(p);
  victim = realloc(victim, 32);
  return *p;
}

FORM(poisoned_by_callee, a, b) {
  TESTED(p);
  poison(p);
  return *p;
}

// The module's own definition of a library function is not the library's.
FORM(freed_by_own_bzero, a, b) {
  TESTED(p);
  bzero(p, a);
  return *p;
}

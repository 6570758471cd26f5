// A side that is proved to lie in a live object needs no test. Within one object, a copy may still overlap.
// verdicts: -O1
// flags: -fsanitize-address-use-after-scope -mllvm -asan-use-stack-safety=0
// run: between_globals 0..7 0 => clean
// run: to_unknown 23,24 0 => heap-buffer-overflow
// run: from_unknown 23,24 0 => heap-buffer-overflow
// run: past_the_end 0,3,4 0 => global-buffer-overflow
// run: within_global 0,1,23,24 0 => memcpy-param-overlap
// run: within_block 0,1,23,24 0 => memcpy-param-overlap
// run: out_of_scope 0 0 => stack-use-after-scope
// run: freed_source 0..1 0 => heap-use-after-free
// run: null_source 0 0 => SEGV
#include "forms.h"

struct point { long x, y, z; } points[4] = {{1, 2, 3}, {4, 5, 6}}, origin = {7, 8, 9};

FORM(between_globals, i, b) {
  points[i & 3] = origin; // removed: intrinsics
  return checksum(points, sizeof points);
}

FORM(to_unknown, size, b) {
  struct point *p = block(size);
  *p = origin; // covered: intrinsics
  return checksum(p, size);
}

FORM(from_unknown, size, b) {
  origin = *(struct point *)block(size); // covered: intrinsics
  return checksum(&origin, sizeof origin);
}

FORM(past_the_end, i, b) {
  if (i < 0 || i > 4) return 0;
  points[i] = origin; // covered: intrinsics
  return 0;
}

FORM(within_global, distance, b) {
  memcpy((char *)points + (distance & 31), points, 24); // covered: intrinsics
  return checksum(points, sizeof points);
}

FORM(within_block, distance, b) {
  char *p = calloc(64, 1);
  if (!p) return 0;
  p[b & 31] = 1; // removed: region|relational
  memcpy(p, p + (distance & 31), 24); // covered: intrinsics
  return checksum(p, 64);
}

FORM(out_of_scope, a, b) {
  struct point *p;
  {
    struct point inner = origin; // removed: intrinsics
    KEEP(p = &inner);
  }
  memcpy(points + (a & 1), p, sizeof *p); // removed|covered|kept
  return 0;
}

OPAQUE void release_if(void *p, long really) { if (really) free(p); KEEP(p); }

FORM(freed_source, really, b) {
  struct point *p = calloc(1, sizeof *p);
  if (!p) return 0;
  release_if(p, really);
  origin = *p; // covered: intrinsics
  return 0;
}

FORM(null_source, address, b) {
  origin = *(struct point *)address; // covered: intrinsics
  return 0;
}

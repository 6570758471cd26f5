// A copy or fill of unknown size is done on the spot if it is short. The hole is at its first, a middle or its last byte.
// run: copy 0..40 0..8 => clean
// run: move 0..40 -34,-17,-8,-1,0,1,3,8,16,33 => clean
// run: fill 0..40 0,1,7 => clean
// run: holed_source 1,2,9,17,26,32,33 0,7,8,9,15,16,32,38,39,40 => reported
// run: holed_target 1,2,9,17,26,32,33 0,7,8,9,15,16,32,38,39,40 => reported
// run: holed_fill 1,2,9,17,26,32,33 0,7,8,9,15,16,32,38,39,40 => reported
// run: exact_fit 1..33 0,1 => heap-buffer-overflow
// run: overlap 1,2,8,32 -32,-31,-8,-7,-1,0,1,7,8,31,32 => memcpy-param-overlap
// run: negative -1 0 => negative-size-param
// run: wild_and_empty 0,0x100000000000,-8 0 => clean
// run: wild_and_overlapping 0x100000000000 8 => memcpy-param-overlap
// run: wild_and_fixed 0x100000000000 8 => memcpy-param-overlap
#include "forms.h"

UNCHECKED static char *numbered(long size, long hole) {
  char *bytes = holed(size, hole);
  for (long i = 0; i < size; i++) bytes[i] = i + size;
  return bytes;
}

FORM(copy, size, skew) {
  char *from = numbered(64, -1), *to = numbered(80, -1);
  memcpy(to + skew, from + 3, size);
  return checksum(to, 80) + *from;
}

FORM(move, size, distance) {
  char *p = numbered(128, -1);
  memmove(p + 40 + distance, p + 40, size);
  return checksum(p, 128);
}

FORM(fill, size, skew) {
  char *p = numbered(64, -1);
  memset(p + skew, 0x1f0 + size, size);
  return checksum(p, 64);
}

FORM(holed_source, size, hole) {
  char *to = numbered(64, -1);
  return checksum(memcpy(to, numbered(80, hole) + 7, size), 64);
}

FORM(holed_target, size, hole) {
  char *from = numbered(64, -1);
  return checksum(memmove(numbered(80, hole) + 7, from, size), 64);
}

FORM(holed_fill, size, hole) { return checksum(memset(numbered(80, hole) + 7, 1, size), 64); }

FORM(exact_fit, size, extra) {
  char *from = numbered(size + 1, -1);
  return checksum(memcpy(numbered(size, -1), from, size + extra), size);
}

FORM(overlap, size, distance) {
  char *p = numbered(128, -1);
  return checksum(memcpy(p + 40 + distance, p + 40, size), 32);
}

FORM(negative, size, b) { return checksum(memset(numbered(64, -1), 1, size), 64); }
FORM(wild_and_empty, address, size) { return memcpy((char *)address, numbered(8, -1), size) != 0; }
FORM(wild_and_overlapping, address, size) { return memcpy((char *)address, (char *)address + 1, size) != 0; }
FORM(wild_and_fixed, address, distance) { return memcpy((char *)address, (char *)address + distance, 24) != 0; }

// Nothing is known of a base's alignment, so the same offsets may touch one more granule. Each is tried at all eight.
// verdicts: -O1
// run: bytes 0..7 -1 => clean
// run: bytes 0..7 0,8,16 => use-after-poison
// run: backward 0..7 0,8,16 => use-after-poison
// run: word_and_bytes 0,1,4,7 0,8,16,24 => use-after-poison
// run: vectors 0,8,15 0,8,40,48,56 => use-after-poison
// run: odd_sizes 0,2,6,7 0,8,16,24 => reported
#include "forms.h"

typedef long pair __attribute__((vector_size(16)));
typedef long __attribute__((aligned(1))) loose;

#define AT(skew, hole) char *p = (char *)holed(80, hole) + skew

FORM(bytes, skew, hole) {
  AT(skew, hole);
  p[0] = 1, p[1] = 2, p[5] = 3, p[10] = 4; // covered: neighbours
  return checksum(p, 16);
}

FORM(backward, skew, hole) {
  AT(skew + 11, hole);
  p[0] = 1, p[-3] = 2, p[-11] = 3, p[-6] = 4; // covered: neighbours
  return checksum(p - 11, 16);
}

FORM(word_and_bytes, skew, hole) {
  AT(skew, hole);
  p[1] = 1, *(long *)(p + 6) = 2, p[15] = 3, p[18] = 4; // covered: neighbours
  return checksum(p, 24);
}

// The guards take these to be aligned, and the instructions do not.
FORM(vectors, skew, hole) {
  AT(skew, hole);
  typedef pair __attribute__((aligned(8))) relaxed;
  relaxed *v = (relaxed *)p;
  v[2] = v[0] * 3 + v[1]; // covered: neighbours
  return checksum(p, 48);
}

FORM(odd_sizes, skew, hole) {
  AT(skew, hole);
  *(loose *)p = 1, *(loose *)(p + 11) = 2; // covered: neighbours
  return checksum(p, 24);
}

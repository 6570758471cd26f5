// A region of up to 57 bytes gets one load of shadow. The hole is at its first, a middle and its last byte, or past it.
// verdicts: -O1
// options: --disable=neighbours
// run: bytes 0..70 -1 => clean
// run: bytes 4,9,56..59,64,65 0,8,24,56,57,62,63,64,65,71,72 => use-after-poison
// run: pixels 1..6 0,8,24,47,48,59,64,100,108,111 => use-after-poison
// run: never_followed 0,8,0x7fff7ff8,0x7fff8000,0x100000000000,0x7ffffffffff8,0x800000000000,-8 8,40 => clean
#include "forms.h"

// It starts at a granule's last byte, so that 57 bytes take eight granules.
FORM(bytes, n, hole) {
  char *p = (char *)holed(200, hole) + 7;
  long sum = 0;
  for (long i = 0; i < n; i++) sum += p[i]; // covered: loops
  return sum;
}

FORM(pixels, n, hole) {
  int *out = holed(200, hole), *in = out + 25;
  for (long i = 0; i < n; i++) {
    out[3 * i] += in[0];     // covered: loops
    out[3 * i + 1] += in[1]; // covered: loops
    out[3 * i + 2] += in[2]; // covered: loops
  }
  return checksum(out, 200);
}

FORM(never_followed, address, n) {
  char *p = block(200), *wild = (char *)address;
  for (long i = 0; i < n; i++)
    if (p[i] == 99) wild[i] = 0; // covered: loops
  return n;
}

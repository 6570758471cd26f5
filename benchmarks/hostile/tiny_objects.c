/* Objects of 1 to 13 bytes, most of which end in a partly addressable granule. */
#include "hostile.h"

ELSEWHERE unsigned hash(const unsigned char *bytes, int n) {
  unsigned sum = 0;
  for (int i = 0; i < n; i++) sum = sum * 31 + bytes[i];
  return sum;
}

ELSEWHERE void rotate(unsigned char *pixel) {
  unsigned char red = pixel[0];
  pixel[0] = pixel[1] + 1, pixel[1] = pixel[2] + 2, pixel[2] = red + 3;
}

ELSEWHERE void copy_five(unsigned char *to, const unsigned char *from) { memcpy(to, from, 5); }

int main(void) {
  enum { SIZES = 13 };
  unsigned char *objects[SIZES + 1];
  for (int size = 1; size <= SIZES; size++) objects[size] = calloc(size, 1);
  unsigned sum = 0;
  for (int round = 0; round < 1500000; round++)
    for (int size = 1; size <= SIZES; size++) {
      if (size >= 3) rotate(objects[size] + size - 3);
      if (size > 5) copy_five(objects[size] + size - 5, objects[5]);
      sum += hash(objects[size], size);
    }
  printf("%u\n", sum);
  for (int size = 1; size <= SIZES; size++) free(objects[size]);
}

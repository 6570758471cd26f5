/* Searches that end within a few elements, under a bound of a megabyte or of no object at all. */
#include "hostile.h"

ELSEWHERE size_t find(const char *text, size_t limit, char wanted) {
  for (size_t i = 0; i < limit; i++)
    if (text[i] == wanted) return i;
  return limit;
}

ELSEWHERE size_t common_prefix(const char *a, const char *b, size_t limit) {
  size_t i = 0;
  while (i < limit && a[i] == b[i]) i++;
  return i;
}

int main(void) {
  size_t size = 1 << 20, sum = 0;
  char *text = make_text(size);
  for (int round = 0; round < 12000000; round++) {
    size_t at = round & 1023;
    sum += find(text + at, round & 1024 ? SIZE_MAX : size - at, ' ');
    sum += common_prefix(text + at, text + at + 2048, size - at - 2048);
  }
  printf("%zu\n", sum);
  free(text);
}

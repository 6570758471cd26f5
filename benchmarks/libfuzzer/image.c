/* A libFuzzer target: a run-length decoder for paletted images. With -DPLANT_BUG a run may end one pixel too late. */
#include <stdint.h>
#include <stdlib.h>

#ifdef PLANT_BUG
enum { SLACK = 1 };
#else
enum { SLACK = 0 };
#endif

static uint32_t palette[256];
volatile uint32_t digest;

__attribute__((noinline)) static void decode(uint8_t *pixels, size_t count, const uint8_t *data, size_t size) {
  for (size_t at = 0, filled = 0; at + 2 <= size; at += 2) {
    size_t length = data[at];
    if (filled + length > count + SLACK) return;
    for (size_t i = 0; i < length; i++) pixels[filled + i] = data[at + 1] + i;
    filled += length;
  }
}

__attribute__((noinline)) static uint32_t edges(const uint8_t *pixels, size_t width, size_t height) {
  uint32_t sum = 0;
  for (size_t y = 1; y < height; y++)
    for (size_t x = 1; x < width; x++) {
      const uint8_t *pixel = pixels + y * width + x;
      sum += palette[pixel[0]] ^ palette[pixel[-1]] ^ palette[*(pixel - width)];
    }
  return sum;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  if (size < 4 || data[0] != 'R' || data[1] != 'L') return 0;
  size_t width = 16 + data[2] % 32, height = 16 + data[3] % 32;
  for (int i = 0; i < 256; i++) palette[i] = i * 0x010101u + data[2];
  uint8_t *pixels = calloc(width, height);
  decode(pixels, width * height, data + 4, size - 4);
  digest = edges(pixels, width, height);
  free(pixels);
  return 0;
}

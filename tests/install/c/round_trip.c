/* A C user of the installed codec. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <voraz/voraz.h>

enum { kSize = 100000 };

static unsigned char text[kSize];
static unsigned char restored[kSize];

static void require(int condition, const char* failure) {
  if (condition) return;
  fprintf(stderr, "%s\n", failure);
  exit(EXIT_FAILURE);
}

int main(void) {
  const size_t capacity = voraz_compress_bound(kSize);
  unsigned char* packed = malloc(capacity);
  size_t packed_size = 0;
  size_t size = 0;
  require(packed != NULL, "out of memory");
  for (size_t i = 0; i < kSize; ++i) text[i] = (unsigned char)"abracadabra"[i % 11];

  require(voraz_compress(text, kSize, packed, capacity, &packed_size) == VORAZ_OK,
          "compression failed");
  require(packed_size < kSize / 2, "the text did not shrink");
  require(voraz_decompress(packed, packed_size, restored, kSize, &size) == VORAZ_OK,
          "decompression failed");
  require(size == kSize && memcmp(text, restored, kSize) == 0, "the restored text differs");

  /* Inside the library this is a C++ exception, which must not escape. */
  require(voraz_decompress(packed, packed_size - 1, restored, kSize, &size) != VORAZ_OK,
          "a cut frame was accepted");
  free(packed);
  return EXIT_SUCCESS;
}

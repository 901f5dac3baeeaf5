/* xxHash, without its hand-written vectors: multiplications, rotations and unaligned loads. */
#define XXH_STATIC_LINKING_ONLY
#define XXH_IMPLEMENTATION
#define XXH_VECTOR 0
#include <stdio.h>
#include <xxhash.h>
#include "text.h"

static unsigned char text[1 << 16];

int main(void) {
  write_text(text, sizeof text);
  XXH64_hash_t sum = 0;
  XXH3_state_t *stream = XXH3_createState();
  XXH3_64bits_reset(stream);
  for (int i = 0; i < 40000; i++) {
    size_t size = draw() % (i % 64 ? 300 : 30000);
    const unsigned char *key = text + draw() % 30000;
    sum += XXH32(key, size, i) + XXH64(key, size, sum) + XXH3_64bits(key, size);
    sum ^= XXH3_128bits_withSeed(key, size, i).high64;
    XXH3_64bits_update(stream, key, size);
  }
  printf("%llx %llx\n", (unsigned long long)sum, (unsigned long long)XXH3_64bits_digest(stream));
  return 0;
}

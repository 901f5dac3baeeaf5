/* zlib: hash chains, Huffman codes, a state machine and checksums. */
#include <stdio.h>
#include "text.h"
#include "zlib.h"

enum { SIZE = 500000 };
static unsigned char text[SIZE], packed[2 * SIZE], unpacked[SIZE];

int main(void) {
  write_text(text, SIZE);
  for (int level = 1; level <= 6; level += 5) {
    uLongf size = sizeof packed, whole = SIZE;
    compress2(packed, &size, text, SIZE, level);
    for (int i = 0; i < 3; i++) uncompress(unpacked, &whole, packed, size);
    printf("%lu %lx %lx\n", size, crc32(0, packed, size), crc32(0, unpacked, whole));
  }
  return 0;
}

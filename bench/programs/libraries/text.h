/* Made-up prose, which compresses about as real prose does. */
static unsigned seed = 1;
static unsigned draw(void) { return (seed = seed * 1664525 + 1013904223) >> 8; }

static void write_text(unsigned char *out, int size) {
  for (int at = 0; at < size;) {
    unsigned word = draw() % (1 + draw() % 3000) * 2654435761u;
    for (int n = 2 + word % 7; n > 0 && at < size; n--, word /= 13) out[at++] = "etaoinshrdlcu"[word % 13];
    if (at < size) out[at++] = draw() % 12 ? ' ' : '\n';
  }
}

/* stb's formatter, lexer and hash tables: text is printed, cut into tokens and counted. */
#define STB_SPRINTF_IMPLEMENTATION
#define STB_DS_IMPLEMENTATION
#define STB_C_LEXER_IMPLEMENTATION
#include <stb/stb_c_lexer.h>
#include <stb/stb_ds.h>
#include <stb/stb_sprintf.h>
#include <stdio.h>
#include "text.h"

static unsigned char prose[1 << 16];
static char source[1 << 22], store[256];

int main(void) {
  write_text(prose, sizeof prose);
  int size = 0;
  for (int i = 0; i < 25000; i++) {
    const unsigned char *name = prose + draw() % 60000;
    unsigned limit = draw() % 5000;
    size += stbsp_sprintf(source + size, "if (%.9s >= %u) x%x <<= f(\"%-8.3f\", '%c'); /* %e */\n", name, limit,
                          i % 999, i / 7.0, 'a' + i % 26, i * 1e9);
  }

  struct { char *key; int value; } *names = 0;
  struct { long key; int value; } *tokens = 0;
  sh_new_arena(names);
  stb_lexer lexer;
  stb_c_lexer_init(&lexer, source, source + size, store, sizeof store);
  while (stb_c_lexer_get_token(&lexer)) {
    if (lexer.token == CLEX_id) {
      int seen = shget(names, lexer.string);
      shput(names, lexer.string, seen + 1);
    } else if (lexer.token == CLEX_intlit) {
      int seen = hmget(tokens, lexer.int_number);
      hmput(tokens, lexer.int_number, seen + 1);
    }
  }
  unsigned sum = 0;
  for (int i = 0; i < shlen(names); i++) sum = sum * 31 + names[i].value;
  printf("%d %d %d %u\n", size, (int)shlen(names), (int)hmlen(tokens), sum);
  return 0;
}

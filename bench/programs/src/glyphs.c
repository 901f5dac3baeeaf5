/* stb_truetype: parsing a font, flattening curves, scan conversion, distance fields and packing an atlas. */
#define STB_RECT_PACK_IMPLEMENTATION
#define STB_TRUETYPE_IMPLEMENTATION
#include <stb/stb_rect_pack.h>
#include <stb/stb_truetype.h>
#include <stdio.h>

enum { SIDE = 1024, GLYPHS = 560 };
static unsigned char file[1 << 21], atlas[SIDE * SIDE];
static unsigned sum;

static void digest(const unsigned char *pixels, int count, int stride) {
  for (int i = 0; i < count; i += stride) sum = sum * 31 + pixels[i];
}

int main(void) {
  const char *path = "/usr/share/fonts/truetype/dejavu/DejaVuSerif.ttf";
  FILE *in = fopen(path, "rb");
  stbtt_fontinfo font;
  if (!in || !fread(file, 1, sizeof file, in) || !stbtt_InitFont(&font, file, 0)) {
    fprintf(stderr, "cannot read %s\n", path);
    return 1;
  }
  for (int size = 8; size < 40; size++) {
    static stbtt_packedchar places[GLYPHS];
    stbtt_pack_context pack;
    stbtt_PackBegin(&pack, atlas, SIDE, SIDE, 0, 1, NULL);
    stbtt_PackSetOversampling(&pack, 2, 1 + size % 2);
    sum += stbtt_PackFontRange(&pack, file, 0, size, ' ', GLYPHS, places);
    stbtt_PackEnd(&pack);
    digest(atlas, sizeof atlas, 13);
  }
  for (int c = '!'; c <= '~'; c++) {
    int width, height, x, y;
    unsigned char *field = stbtt_GetCodepointSDF(&font, stbtt_ScaleForPixelHeight(&font, 110), c, 4, 128, 24, &width, &height, &x, &y);
    digest(field, width * height, 1);
    stbtt_FreeSDF(field, NULL);
  }
  for (int a = ' '; a < GLYPHS; a++)
    for (int b = ' '; b < GLYPHS; b++) sum += stbtt_GetCodepointKernAdvance(&font, a, b);
  printf("%08x\n", sum);
}

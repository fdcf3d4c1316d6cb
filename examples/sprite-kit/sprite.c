#include "sprite.h"

#include <akira.h>

static int clamp(int value, int most) { return value < 0 ? 0 : value > most ? most : value; }

void sprite_place(Sprite *sprite, int x, int y) {
  sprite_move(sprite, x - sprite->width / 2 - sprite->x, y - sprite->height / 2 - sprite->y);
}

void sprite_move(Sprite *sprite, int dx, int dy) {
  sprite->x = clamp(sprite->x + dx, BOARD_WIDTH - sprite->width);
  sprite->y = clamp(sprite->y + dy, BOARD_HEIGHT - sprite->height);
}

bool sprite_touches(const Sprite *a, const Sprite *b) {
  return a->x < b->x + b->width && b->x < a->x + a->width && a->y < b->y + b->height &&
         b->y < a->y + a->height;
}

void sprite_draw(const Sprite *sprite) {
  uint32_t bytes = sprite->width * sprite->height * sizeof *sprite->pixels;
  display_bitmap_transparent(sprite->x, sprite->y, sprite->width, sprite->height, sprite->pixels,
                             bytes, COLOR_TRANSPARENT);
}

// Sprites that stay on the screen, whatever the board's size.
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct {
  const uint16_t *pixels;
  int width, height;
  int x, y;
} Sprite;

// From a converted image, as in SPRITE(RES_SHIP_COLOR).
#define SPRITE(image) {image, image##_WIDTH, image##_HEIGHT, 0, 0}

// Puts its centre at a point, or as near as the screen's edges allow.
void sprite_place(Sprite *sprite, int x, int y);
void sprite_move(Sprite *sprite, int dx, int dy);
bool sprite_touches(const Sprite *a, const Sprite *b);
void sprite_draw(const Sprite *sprite);

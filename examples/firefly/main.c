// Steer a firefly from flower to flower with the arrow buttons.
//
//   akira run examples/firefly
//   akira run examples/firefly --board ./examples/badge-board
#include <akira.h>
#include <stdio.h>

#include "kit/sprite.h"

#ifdef BOARD_I2C_LIGHT
#include "badge/light.h"
static bool is_day(void) { return light_lux() > 100; }
#else
static bool is_day(void) { return false; }
#endif

#define FRAME_MICROSECONDS 33333
#define GRASS_HEIGHT 14
#define STARS 40

enum { NIGHT_SKY = 0x0847, DAY_SKY = 0x64FD, GRASS = 0x1AA6 };

static const uint32_t ARROWS[] = {BOARD_BUTTON_LEFT, BOARD_BUTTON_RIGHT, BOARD_BUTTON_UP,
                                  BOARD_BUTTON_DOWN};

static Sprite firefly = SPRITE(RES_FIREFLY_COLOR);
static Sprite flower = SPRITE(RES_FLOWER_COLOR);
static int score;

static int random_below(uint32_t *seed, int limit) {
  *seed = *seed * 1664525 + 1013904223;
  return (*seed >> 16) % limit;
}

static int held(uint32_t pin) { return gpio_read(pin) == 1; }

static void step(void) {
  static uint32_t seed = 1;
  int dx = held(BOARD_BUTTON_RIGHT) - held(BOARD_BUTTON_LEFT);
  int dy = held(BOARD_BUTTON_DOWN) - held(BOARD_BUTTON_UP);
  sprite_move(&firefly, dx * CONFIG_SPEED, dy * CONFIG_SPEED);
  if (!sprite_touches(&firefly, &flower)) return;
  printf("flower %d\n", ++score);
  while (sprite_touches(&firefly, &flower)) {
    int x = random_below(&seed, BOARD_WIDTH);
    sprite_place(&flower, x, random_below(&seed, BOARD_HEIGHT));
  }
}

static void draw(void) {
  bool day = is_day();
  display_clear(day ? DAY_SKY : NIGHT_SKY);
  uint32_t seed = 7;
  for (int star = 0; star < STARS && !day; star++) {
    int x = random_below(&seed, BOARD_WIDTH);
    display_pixel(x, random_below(&seed, BOARD_HEIGHT), COLOR_GRAY);
  }
  display_rect(0, BOARD_HEIGHT - GRASS_HEIGHT, BOARD_WIDTH, GRASS_HEIGHT, GRASS);
  sprite_draw(&flower);
  sprite_draw(&firefly);

  char status[32];
  snprintf(status, sizeof status, "%s  Flowers: %d", day ? "Day" : "Night", score);
  display_text(4, BOARD_HEIGHT - GRASS_HEIGHT + 3, status, COLOR_WHITE);
  display_flush();
}

int main(void) {
  for (size_t at = 0; at < sizeof ARROWS / sizeof *ARROWS; at++) {
    gpio_configure(ARROWS[at], GPIO_INPUT);
  }
  sprite_place(&firefly, BOARD_WIDTH / 4, BOARD_HEIGHT / 2);
  sprite_place(&flower, BOARD_WIDTH * 3 / 4, BOARD_HEIGHT / 2);
  printf("firefly on %dx%d\n", BOARD_WIDTH, BOARD_HEIGHT);
  for (;;) {
    step();
    draw();
    delay(FRAME_MICROSECONDS);
  }
}

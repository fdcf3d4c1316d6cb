/* A tight loop: a software renderer fades and redraws its own 320 x 240 buffer, 4000 times. */
#include "app.h"

MANIFEST({"name": "pixels", "version": "1.0.0", "capabilities": []});

#define WIDTH 320
#define HEIGHT 240

static u16 screen[HEIGHT][WIDTH];

/* Each pixel is the mean of its last RGB565 value and a moving pattern. It is not unrolled, so
   that the loop's own cost shows. */
__attribute__((noinline)) static void render(int frame) {
  for (int y = 0; y < HEIGHT; y++) {
#pragma clang loop unroll(disable)
    for (int x = 0; x < WIDTH; x++) {
      screen[y][x] = (u16)(((screen[y][x] & 0xf7de) + (((x ^ y) + frame) & 0xf7de)) >> 1);
    }
  }
}

int main(void) {
  u32 sum = 0;
  for (int frame = 0; frame < 4000; frame++) {
    render(frame);
    sum = sum * 31 + screen[frame % HEIGHT][frame % WIDTH];
  }
  show("checksum", (int)(sum >> 1));
  return 0;
}

/* Ordinary bugs. The setting "case" chooses one, and "mended" runs its mended twin. Each comment that starts
 * with a colon marks a line that the sanitizer must name. */
#include <akira.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct Node {
  struct Node *next;
  int value;
} Node;

/* Volatile, so that the compiler cannot see a bug coming. */
static volatile int mended, sink, eight = 8;
static int table[8];
static Node *volatile list;

static void off_by_one(void) {
  int *samples = malloc(eight * sizeof *samples); /* :off_by_one allocated */
  for (int i = 0; i <= eight - mended; i++) samples[i] = i; /* :off_by_one */
  free(samples);
}

static void read_before(void) {
  short *history = calloc(eight, sizeof *history);
  for (int i = mended; i < eight; i++) sink += history[i] - history[i - 1]; /* :read_before */
  free(history);
}

static void odd_size(void) {
  char *packet = mem_alloc(eight - 1 + mended);
  *(volatile int *)(packet + 4) = 1; /* :odd_size */
  mem_free(packet);
}

static void no_room_for_nul(void) {
  char *name = malloc(strlen("kitchen") + mended);
  strcpy(name, "kitchen"); /* :no_room_for_nul */
  free(name);
}

static void long_format(void) {
  char *line = malloc(mended ? 32 : 8);
  sprintf(line, "temperature=%d", 215); /* :long_format */
  free(line);
}

static void unterminated(void) {
  char *text = calloc(1, 4 + mended);
  strncpy(text, "full", 4);
  puts(text); /* :unterminated */
  free(text);
}

static void short_buffer(void) {
  char *buffer = malloc(mended ? 64 : 16);
  int file = storage_open("log", STORAGE_O_READ);
  storage_read(file, buffer, 64); /* :short_buffer */
  free(buffer);
}

static void next_after_free(void) {
  for (int i = 0; i < 3; i++) {
    Node *node = malloc(sizeof *node); /* :next_after_free allocated */
    node->next = list;
    list = node;
  }
  for (Node *node = list, *next; node; node = next) {
    next = node->next;
    free(node); /* :next_after_free freed */
    if (!mended) next = node->next; /* :next_after_free */
  }
}

static void stale_after_realloc(void) {
  int *first = calloc(2, sizeof *first);
  int *grown = realloc(first, 64); /* :stale_after_realloc freed */
  sink = (mended ? grown : first)[0]; /* :stale_after_realloc */
  free(grown);
}

static void reused_block(void) {
  char *old = malloc(16);
  free(old);
  for (int i = 0; i < 1000; i++) free(malloc(16));
  char *fresh = malloc(16);
  *(volatile char *)(mended ? fresh : old) = 1; /* :reused_block */
  free(fresh);
}

static void freed_twice(void) {
  void *block = mem_alloc(24);
  mem_free(block); /* :freed_twice freed */
  if (mended) block = NULL;
  mem_free(block); /* :freed_twice */
}

static void freed_cursor(void) {
  char *start = strdup("a,b");
  char *cursor = strchr(start, ',');
  free(mended ? start : cursor); /* :freed_cursor */
}

static void freed_static(void) {
  int *volatile values = mended ? malloc(4) : table;
  free(values); /* :freed_static */
}

static void unchecked_malloc(void) {
  Node *node = mem_alloc(1 << 24);
  if (mended && !node) return;
  node->value = 1; /* :unchecked_malloc */
}

static void null_to_host(void) {
  const char *volatile name = mended ? "x" : NULL;
  sink = strlen(name); /* :null_to_host */
}

static int deep(int depth) { /* :deep_stack */
  char line[200];
  snprintf(line, sizeof line, "%d", depth);
  return depth == 0 ? 0 : deep(depth - 1) + line[0];
}

/* The mended twin reaches the stack's last kilobyte, where NULL would otherwise be. */
static void deep_stack(void) { sink = deep(mended ? 15 : 30); }

static void past_array(void) { table[eight - mended] = 1; /* :past_array */ }

static void overflowing_millis(void) {
  int seconds = eight * 300000;
  sink = mended ? (int)((unsigned)seconds * 1000u) : seconds * 1000; /* :overflowing_millis */
}

static void wide_overflow(void) {
  long long micros = LLONG_MAX - mended;
  sink = (int)(micros + eight / 8); /* :wide_overflow */
}

static void long_shift(void) { sink = 1u << (4 * eight - mended); /* :long_shift */ }

static void float_cast(void) { sink = (int)(eight * (mended ? 1e3f : 1e12f)); /* :float_cast */ }

static void leak(void) {
  for (int i = 0; i < 3; i++) {
    Node *node = malloc(sizeof *node); /* :leak */
    node->next = mended ? list : NULL;
    list = node;
  }
}

#define CASE(name) {#name, name}

static const struct {
  const char *name;
  void (*run)(void);
} CASES[] = {
    CASE(off_by_one),       CASE(read_before),  CASE(odd_size),     CASE(no_room_for_nul),
    CASE(long_format),      CASE(unterminated), CASE(short_buffer), CASE(next_after_free),
    CASE(reused_block),     CASE(freed_twice),  CASE(freed_cursor), CASE(stale_after_realloc),
    CASE(unchecked_malloc), CASE(freed_static), CASE(null_to_host), CASE(overflowing_millis),
    CASE(wide_overflow),    CASE(deep_stack),   CASE(past_array),   CASE(long_shift),
    CASE(float_cast),       CASE(leak),
};

int main(void) {
  char name[32];
  mended = settings_get("mended", name, sizeof name) >= 0;
  settings_get("case", name, sizeof name);
  for (unsigned i = 0; i < sizeof CASES / sizeof *CASES; i++) {
    if (strcmp(name, CASES[i].name) != 0) continue;
    CASES[i].run();
    return 0;
  }
  return 1;
}

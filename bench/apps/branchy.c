/* Short blocks and many calls: a tokeniser, a bytecode interpreter and a linked-list sort. */
#include "app.h"

MANIFEST({"name": "branchy", "version": "1.0.0", "capabilities": []});

#define ROUNDS 15000
#define TEXT_BYTES 1024
#define NODES 128
#define NOINLINE __attribute__((noinline))

static u32 seed = 1;

static u32 pick(u32 count) {
  seed = seed * 1664525u + 1013904223u;
  return (seed >> 8) % count;
}

/* The tokeniser: a state machine that classifies comma-separated fields. */

enum state { START, SIGN, WHOLE, FRACTION, EXPONENT, POWER, INVALID, STATES };

static char text[TEXT_BYTES + 1];

static int is_digit(char c) { return c >= '0' && c <= '9'; }

NOINLINE static enum state read_field(const char **cursor) {
  enum state state = START;
  const char *p = *cursor;
  for (; *p && *p != ','; p++) {
    switch (state) {
    case START:
      if (*p == '-') {
        state = SIGN;
        break;
      }
      /* fall through */
    case SIGN: state = is_digit(*p) ? WHOLE : *p == '.' ? FRACTION : INVALID; break;
    case WHOLE:
      if (!is_digit(*p)) state = *p == '.' ? FRACTION : *p == 'e' ? EXPONENT : INVALID;
      break;
    case FRACTION:
      if (!is_digit(*p)) state = *p == 'e' ? EXPONENT : INVALID;
      break;
    case EXPONENT: state = is_digit(*p) || *p == '-' ? POWER : INVALID; break;
    case POWER:
      if (!is_digit(*p)) state = INVALID;
      break;
    default: break;
    }
  }
  *cursor = *p ? p + 1 : p;
  return state;
}

static char any_character(void) { return "0123456789012345.-e,,,"[pick(22)]; }

NOINLINE static u32 tokenise(void) {
  u32 sum = 0;
  for (int i = 0; i < 16; i++) text[pick(TEXT_BYTES)] = any_character();
  for (const char *p = text; *p;) sum = sum * STATES + read_field(&p);
  return sum;
}

/* The interpreter: a stack machine, whose program counts Collatz steps. */

enum op { PUSH, LOAD, STORE, ADD, MULTIPLY, HALVE, ODD, EQUAL, JUMP, JUMP_IF, HALT };
enum variable { NUMBER, STEPS };

static unsigned char program[] = {
    /*  0 */ LOAD, NUMBER, PUSH, 1, EQUAL, JUMP_IF, 36,
    /*  7 */ LOAD, STEPS, PUSH, 1, ADD, STORE, STEPS,
    /* 14 */ LOAD, NUMBER, LOAD, NUMBER, ODD, JUMP_IF, 26,
    /* 21 */ HALVE, STORE, NUMBER, JUMP, 0,
    /* 26 */ PUSH, 3, MULTIPLY, PUSH, 1, ADD, STORE, NUMBER, JUMP, 0,
    /* 36 */ HALT,
};

NOINLINE static u32 interpret(const unsigned char *code, u32 number) {
  u32 variables[] = {number, 0}, stack[4];
  int top = -1;
  for (int pc = 0;;) {
    switch (code[pc++]) {
    case PUSH: stack[++top] = code[pc++]; break;
    case LOAD: stack[++top] = variables[code[pc++]]; break;
    case STORE: variables[code[pc++]] = stack[top--]; break;
    case ADD: top--, stack[top] += stack[top + 1]; break;
    case MULTIPLY: top--, stack[top] *= stack[top + 1]; break;
    case HALVE: stack[top] >>= 1; break;
    case ODD: stack[top] &= 1; break;
    case EQUAL: top--, stack[top] = stack[top] == stack[top + 1]; break;
    case JUMP: pc = code[pc]; break;
    case JUMP_IF: pc = stack[top--] ? code[pc] : pc + 1; break;
    default: return variables[STEPS];
    }
  }
}

/* The list: a merge sort that compares through a function pointer. */

struct node {
  struct node *next;
  int key;
};

typedef int (*order)(const struct node *, const struct node *);

static struct node nodes[NODES];

static int rising(const struct node *a, const struct node *b) { return a->key - b->key; }
static int falling(const struct node *a, const struct node *b) { return b->key - a->key; }

NOINLINE static struct node *merge(struct node *a, struct node *b, order compare) {
  struct node *head, **tail = &head;
  for (; a && b; tail = &(*tail)->next) {
    if (compare(a, b) <= 0) *tail = a, a = a->next;
    else *tail = b, b = b->next;
  }
  *tail = a ? a : b;
  return head;
}

static struct node *sort(struct node *first, int count, order compare) {
  if (count == 1) {
    first->next = 0;
    return first;
  }
  int half = count / 2;
  struct node *left = sort(first, half, compare);
  return merge(left, sort(first + half, count - half, compare), compare);
}

NOINLINE static u32 sort_list(int round) {
  u32 sum = 0;
  for (int i = 0; i < NODES; i++) nodes[i].key = (int)pick(1000);
  for (struct node *n = sort(nodes, NODES, round & 1 ? rising : falling); n; n = n->next) {
    sum = sum * 31 + (u32)n->key;
  }
  return sum;
}

int main(void) {
  u32 sum = 0;
  for (int i = 0; i < TEXT_BYTES; i++) text[i] = any_character();
  for (int round = 0; round < ROUNDS; round++) {
    sum = sum * 31 + tokenise();
    for (int i = 0; i < 8; i++) sum = sum * 31 + interpret(program, 1 + pick(10000));
    sum = sum * 31 + sort_list(round);
  }
  show("checksum", (int)(sum >> 1));
  return 0;
}

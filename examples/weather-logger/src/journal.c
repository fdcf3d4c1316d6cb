// LittleFS commits one file at a time, when it is closed. So a reading goes into a free slot first,
// and belongs to the journal only once the index says so. Each is a file of its own: LittleFS keeps
// one that small in its folder's entry, where an append to a long file would copy a whole block.
#include "journal.h"

#include <akira.h>
#include <stdio.h>
#include <string.h>

// The spare slot takes a new reading while the oldest is still in the journal.
#define SLOTS (JOURNAL_CAPACITY + 1)
#define PATH_SIZE 16

// A write that fails leaves its file empty, so saves of the index alternate between two.
static const char *const INDEX_PATHS[] = {"index-a", "index-b"};

static void slot_path(uint32_t seq, char path[PATH_SIZE]) { snprintf(path, PATH_SIZE, "log/%u", seq % SLOTS); }

// Returns -ENODATA for a file that is missing or short, as a cut in its first save leaves it.
static int load(const char *path, void *data, int size) {
  int fd = storage_open(path, STORAGE_O_READ);
  if (fd < 0) return fd == -ENOENT ? -ENODATA : fd;
  int count = storage_read(fd, data, size);
  storage_close(fd);
  if (count < 0) return count;
  return count == size ? 0 : -ENODATA;
}

static int save(const char *path, const void *data, int size) {
  int fd = storage_open(path, STORAGE_O_WRITE);
  if (fd < 0) return fd;
  int result = storage_write(fd, data, size);
  storage_close(fd);
  if (result < 0) return result;
  // storage_close cannot say that the commit failed. Only reading the file back can.
  union { Journal journal; Reading reading; } stored;
  result = load(path, &stored, size);
  if (result < 0) return result;
  return memcmp(&stored, data, size) == 0 ? 0 : -EIO;
}

static int commit(Journal *journal, Journal changed) {
  changed.generation++;
  int result = save(INDEX_PATHS[changed.generation % 2], &changed, sizeof changed);
  if (result == 0) *journal = changed;
  return result;
}

int journal_open(Journal *journal) {
  *journal = (Journal){0};
  for (int i = 0; i < 2; i++) {
    Journal copy;
    int result = load(INDEX_PATHS[i], &copy, sizeof copy);
    if (result == -ENODATA) continue;
    // The unreadable copy may be the newer, and going on from the older would reuse a seq.
    if (result < 0) return result;
    if (copy.generation > journal->generation) *journal = copy;
  }
  return 0;
}

int journal_append(Journal *journal, Reading *reading) {
  char path[PATH_SIZE];
  reading->seq = journal->next;
  slot_path(reading->seq, path);
  int result = save(path, reading, sizeof *reading);
  if (result < 0) return result;
  Journal changed = *journal;
  changed.next++;
  if (journal_backlog(&changed) > JOURNAL_CAPACITY) changed.unsent++;
  return commit(journal, changed);
}

int journal_peek(const Journal *journal, Reading *reading) {
  char path[PATH_SIZE];
  slot_path(journal->unsent, path);
  int result = load(path, reading, sizeof *reading);
  if (result < 0) return result;
  return reading->seq == journal->unsent ? 0 : -ENODATA;
}

int journal_pop(Journal *journal) {
  Journal changed = *journal;
  changed.unsent++;
  return commit(journal, changed);
}

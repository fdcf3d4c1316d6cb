// The newest readings, on flash, and how many have been sent. A power cut or a failed write at any
// point leaves it as it was before the call, or as it would have been after.
// Each int that is returned is 0 or a negative errno.
#pragma once

#include "reading.h"

// Two days, at a reading each ten minutes.
#define JOURNAL_CAPACITY 288

typedef struct {
  uint32_t generation; // Counts the saves, to tell the newer of two copies.
  uint32_t next;       // The seq that the next reading gets.
  uint32_t unsent;     // The seq of the oldest reading that has not been sent.
} Journal;

int journal_open(Journal *journal);

// Sets the reading's seq and stores it. In a full journal it takes the place of the oldest.
int journal_append(Journal *journal, Reading *reading);

// Loads the oldest unsent reading. ENODATA means that it is gone for good.
int journal_peek(const Journal *journal, Reading *reading);

// Marks that reading as sent.
int journal_pop(Journal *journal);

static inline uint32_t journal_backlog(const Journal *journal) { return journal->next - journal->unsent; }

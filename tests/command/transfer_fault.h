/* One read or write that goes wrong, among those of the files in a directory.

   A test links this and arms it, or preloads it with NTTMUL_TEST_TRANSFER="FAULT NUMBER" to watch
   the current directory. A preloaded fault that strikes makes the directory ../struck. */
#pragma once

#ifdef __cplusplus
extern "C" {
#endif

/* A fault is one of these, or the errno with which the call fails. */
enum {
  transfer_is_short = 0,  /* it moves half */
  write_is_lost = -1,     /* it claims to have moved all; reads are not counted */
  file_is_truncated = -2, /* just before a read; writes are not counted */
  read_finds_the_end = -3 /* it gives 0; likewise */
};

/* Counts from 1. The directory's path is absolute and free of links, and outlasts the fault. */
void arm_transfer_fault(const char* directory, int fault, long number);

/* Whether it has struck. */
int disarm_transfer_fault(void);

#ifdef __cplusplus
}
#endif

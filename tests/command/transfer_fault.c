#define _GNU_SOURCE
#include "transfer_fault.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

static const char* watched;
static int armed_fault;
static long remaining;
static int preloaded;

void arm_transfer_fault(const char* directory, int fault, long number) {
  armed_fault = fault;
  __atomic_store_n(&remaining, number, __ATOMIC_SEQ_CST);
  __atomic_store_n(&watched, directory, __ATOMIC_SEQ_CST);
}

int disarm_transfer_fault(void) {
  const int was_armed = __atomic_exchange_n(&watched, NULL, __ATOMIC_SEQ_CST) != NULL;
  return was_armed && __atomic_load_n(&remaining, __ATOMIC_SEQ_CST) <= 0;
}

__attribute__((constructor)) static void arm_from_environment(void) {
  static char directory[PATH_MAX];
  char* setting = getenv("NTTMUL_TEST_TRANSFER");
  if (setting == NULL || getcwd(directory, sizeof directory) == NULL) return;
  const int fault = (int)strtol(setting, &setting, 10);
  preloaded = 1;
  arm_transfer_fault(directory, fault, strtol(setting, NULL, 10));
}

/* Stores the file's path if so. */
static int strikes(int file, int writes, char* path) {
  const char* const directory = __atomic_load_n(&watched, __ATOMIC_SEQ_CST);
  if (directory == NULL || (armed_fault < 0 && writes != (armed_fault == write_is_lost))) return 0;
  char link[32];
  (void)snprintf(link, sizeof link, "/proc/self/fd/%d", file);
  const ssize_t length = readlink(link, path, PATH_MAX - 1);
  if (length < 0) return 0;
  path[length] = '\0';
  return strncmp(path, directory, strlen(directory)) == 0 &&
         __atomic_sub_fetch(&remaining, 1, __ATOMIC_SEQ_CST) == 0;
}

static ssize_t transfer(long call, int file, const void* bytes, size_t size, off64_t offset) {
  const int cause = errno;
  char path[PATH_MAX];
  const int struck = strikes(file, call == SYS_write || call == SYS_pwrite64, path);
  if (struck && preloaded) mkdir("../struck", 0700);
  errno = cause;
  if (!struck) return syscall(call, file, bytes, size, offset);
  switch (armed_fault) {
    case transfer_is_short:
      return syscall(call, file, bytes, size - size / 2, offset);
    case write_is_lost:
      return (ssize_t)size;
    case file_is_truncated:
      (void)!truncate(path, 1000);
      return syscall(call, file, bytes, size, offset);
    case read_finds_the_end:
      return 0;
    default:
      errno = armed_fault;
      return -1;
  }
}

/* Each replaces the system's function of the name in quotes. MPI is built without the 64. */
#define REPLACE(name, call, offset, ...)             \
  ssize_t faulty_##name(__VA_ARGS__) __asm__(#name); \
  ssize_t faulty_##name(__VA_ARGS__) { return transfer(call, file, bytes, size, offset); }

REPLACE(read, SYS_read, 0, int file, void* bytes, size_t size)
REPLACE(write, SYS_write, 0, int file, const void* bytes, size_t size)
REPLACE(pread, SYS_pread64, offset, int file, void* bytes, size_t size, off_t offset)
REPLACE(pread64, SYS_pread64, offset, int file, void* bytes, size_t size, off64_t offset)
REPLACE(pwrite, SYS_pwrite64, offset, int file, const void* bytes, size_t size, off_t offset)
REPLACE(pwrite64, SYS_pwrite64, offset, int file, const void* bytes, size_t size, off64_t offset)

/* A preloaded library that makes a program's disk misbehave as NTTMUL_TEST_FAULT says. A fault that
   happens once does so at the pwrite numbered NTTMUL_TEST_AT, or at the first pread after it. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/statvfs.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

static long writes;
static long calls;
static long direct_calls;
static int struck;

static int has(const char* fault) {
  const char* faults = getenv("NTTMUL_TEST_FAULT");
  return faults != NULL && strstr(faults, fault) != NULL;
}

static int strikes(const char* fault) {
  const char* at = getenv("NTTMUL_TEST_AT");
  return has(fault) && at != NULL &&
         __atomic_load_n(&writes, __ATOMIC_SEQ_CST) >= strtol(at, NULL, 10) &&
         !__atomic_exchange_n(&struck, 1, __ATOMIC_SEQ_CST);
}

static int fail(int cause) {
  errno = cause;
  return -1;
}

/* Whether the child of a fork has the page too. */
static int is_inherited(const void* byte) {
  const long child = syscall(SYS_clone, SIGCHLD, 0, 0, 0, 0);
  if (child == 0) {
    unsigned char resident = 0;
    const uintptr_t page = (uintptr_t)byte - (uintptr_t)byte % (uintptr_t)getpagesize();
    syscall(SYS_exit_group, syscall(SYS_mincore, page, 1, &resident) == 0);
  }
  int status = 0;
  return waitpid((pid_t)child, &status, 0) != child || status != 0;
}

/* Direct I/O fails in memory that a fork would share: it is tried for some of the calls, and for
   each of one sector. */
static int is_unsafe(int file, const void* bytes, size_t size) {
  if (!has("forks") || (fcntl(file, F_GETFL) & O_DIRECT) == 0) return 0;
  const long call = __atomic_fetch_add(&direct_calls, 1, __ATOMIC_SEQ_CST);
  return (call % 50 == 0 || size == 512) && is_inherited(bytes);
}

/* Of every three calls one is interrupted, and one moves only a part. */
static ssize_t transfer(long call, int file, const void* bytes, size_t size, off64_t offset) {
  const long turn = has("short") ? __atomic_add_fetch(&calls, 1, __ATOMIC_SEQ_CST) % 3 : 0;
  if (turn == 1) return fail(EINTR);
  if (is_unsafe(file, bytes, size)) return fail(EFAULT);
  return syscall(call, file, bytes, turn == 2 ? size - size / 3 : size, offset);
}

/* Each replaces the system's function of the name in quotes. */
ssize_t faulty_read(int file, void* bytes, size_t size, off64_t offset) __asm__("pread64");
ssize_t faulty_write(int file, const void* bytes, size_t size, off64_t offset) __asm__("pwrite64");
ssize_t plain_write(int file, const void* bytes, size_t size, off_t offset) __asm__("pwrite");
int faulty_sync(int file) __asm__("fsync");
int faulty_figures(int file, struct statvfs64* figures) __asm__("fstatvfs64");
int faulty_open(const char* path, int flags, ...) __asm__("open64");

/* MPI is built without the 64 in its names. */
ssize_t plain_write(int file, const void* bytes, size_t size, off_t offset) {
  return faulty_write(file, bytes, size, offset);
}

ssize_t faulty_read(int file, void* bytes, size_t size, off64_t offset) {
  if (strikes("unreadable")) return fail(EIO);
  const ssize_t count = transfer(SYS_pread64, file, bytes, size, offset);
  if (count > 0 && strikes("misread")) ((char*)bytes)[count / 2] ^= 4;
  return count;
}

ssize_t faulty_write(int file, const void* bytes, size_t size, off64_t offset) {
  __atomic_add_fetch(&writes, 1, __ATOMIC_SEQ_CST);
  if (strikes("full")) return fail(ENOSPC);
  if (strikes("grow")) (void)!truncate("a", 1 << 23);
  if (strikes("lost")) return (ssize_t)size;
  if (strikes("half")) size /= 2;
  if (strikes("interrupt")) kill(getpid(), SIGINT);
  if (strikes("kill")) kill(getpid(), SIGKILL);
  return transfer(SYS_pwrite64, file, bytes, size, offset);
}

int faulty_sync(int file) { return has("unsynced") ? fail(EIO) : (int)syscall(SYS_fsync, file); }

int faulty_figures(int file, struct statvfs64* figures) {
  int (*next)(int, struct statvfs64*) = NULL;
  *(void**)&next = dlsym(RTLD_NEXT, "fstatvfs64");
  const int result = next(file, figures);
  if (has("small")) figures->f_bavail = 500000 / figures->f_frsize;
  return result;
}

/* As on NFS, where every file has a name. */
int faulty_open(const char* path, int flags, ...) {
  const int unnamed = (flags & O_TMPFILE) == O_TMPFILE;
  if (unnamed && has("named")) return fail(EOPNOTSUPP);
  va_list rest;
  va_start(rest, flags);
  const mode_t mode = unnamed || (flags & O_CREAT) != 0 ? va_arg(rest, mode_t) : 0;
  va_end(rest);
  return (int)syscall(SYS_openat, AT_FDCWD, path, flags, mode);
}

/* With NTTMUL_TEST_FAULT=count, the number of writes is the last line of standard error; and with
   forks, that of direct transfers. */
__attribute__((destructor)) static void report(void) {
  if (has("count")) (void)fprintf(stderr, "%ld\n", writes);
  if (has("forks")) (void)fprintf(stderr, "%ld\n", direct_calls);
}

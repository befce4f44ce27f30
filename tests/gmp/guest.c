/* Programs that work on plain GMP and depend on things that a library could disturb. Each exits
   with 0 if all is well. Usage: guest CASE */
#define _GNU_SOURCE

#include <fcntl.h>
#include <gmp.h>
#include <link.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <ucontext.h>
#include <unistd.h>

#ifdef THREAD_LOCAL_KIB
__thread volatile char storage[THREAD_LOCAL_KIB << 10];
#endif

static void require(int holds, const char* claim) {
  if (!holds) {
    fprintf(stderr, "not so: %s\n", claim);
    exit(1);
  }
}

/* Squares 2^n - 1 and lets the result grow. It makes one call that the accelerator can take. */
static void square(unsigned long limbs) {
  const mp_bitcnt_t n = 64 * limbs;
  mpz_t a, r;
  mpz_inits(a, r, NULL);
  mpz_setbit(a, n);
  mpz_sub_ui(a, a, 1);
  mpz_mul(r, a, a);
  mpz_mul_2exp(r, r, 1 << 20);
  require(mpz_popcount(r) == n && mpz_scan1(r, (1 << 20) + 1) == (1 << 20) + n + 1, "it is right");
  mpz_clears(a, r, NULL);
}

static void product(void) { square(300000); }

static sigjmp_buf landing;
static void leave(int signal) { siglongjmp(landing, signal); }

static void overwrite_stack(void) {
  volatile char bytes[1 << 18];
  for (size_t i = 0; i < sizeof bytes; ++i) {
    bytes[i] = -1;
  }
}

/* Four products are interrupted, and one more follows. */
static void jump(void) {
  enum { limbs = 1 << 22 };
  static mp_limb_t *a, *r;
  a = memset(malloc(sizeof(mp_limb_t[limbs])), 0x5a, sizeof(mp_limb_t[limbs]));
  r = malloc(sizeof(mp_limb_t[2 * limbs]));
  signal(SIGALRM, leave);
  for (volatile int round = 1; round <= 4; ++round) {
    if (sigsetjmp(landing, 1) == 0) {
      setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_usec = 2000 * round}, NULL);
      mpn_sqr(r, a, limbs);
      pause();
    }
    overwrite_stack();
    usleep(20000);
  }
  product();
}

static void leave_main_thread(void) {
  product();
  pthread_exit(NULL);
}

static void* checked(void* block) {
  require(block != MAP_FAILED, "the block is mapped");
  return block;
}
static void* map(size_t size) {
  return checked(mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
}
static void* remap(void* block, size_t old_size, size_t size) {
  return checked(mremap(block, old_size, size, MREMAP_MAYMOVE));
}
static void unmap(void* block, size_t size) { munmap(block, size); }

static void grow_by_mremap(void) {
  enum { limbs = 400000 };
  mp_set_memory_functions(map, remap, unmap);
  square(limbs);
  const size_t bytes = sizeof(mp_limb_t[limbs]);
  mp_limb_t* r = map(2 * bytes);
  mpn_sqr(r, memset(map(bytes), 1, bytes), limbs);
  remap(r, 2 * bytes, 3 * bytes);
}

static void use_address_space(void) {
  const struct rlimit limit = {300 << 20, 300 << 20};
  require(setrlimit(RLIMIT_AS, &limit) == 0, "the limit is set");
  square(1 << 21);
  map(270 << 20);
}

static void* square_on_thread(void* unused) {
  square(400);
  return unused;
}

static void small_stack(void) {
  pthread_attr_t attributes;
  pthread_t thread;
  pthread_attr_init(&attributes);
  const size_t least = sysconf(_SC_THREAD_STACK_MIN);
  pthread_attr_setstacksize(&attributes, least > 24 << 10 ? least : 24 << 10);
  require(pthread_create(&thread, &attributes, square_on_thread, NULL) == 0, "the thread starts");
  pthread_join(thread, NULL);
}

static void square_on_coroutine(void) { square(400); }

static void small_coroutine(void) {
  enum { guard = 1 << 20, size = 24 << 10 };
  char* block = map(guard + size);
  mprotect(block, guard, PROT_NONE);
  static ucontext_t caller, callee;
  getcontext(&callee);
  callee.uc_stack = (stack_t){.ss_sp = block + guard, .ss_size = size};
  callee.uc_link = &caller;
  makecontext(&callee, square_on_coroutine, 0);
  swapcontext(&caller, &callee);
}

static pthread_barrier_t meeting;

static int wait_for_fork(struct dl_phdr_info* object, size_t size, void* unused) {
  (void)object, (void)size, (void)unused;
  pthread_barrier_wait(&meeting);
  pthread_barrier_wait(&meeting);
  return 1;
}

static void* list_objects(void* unused) {
  dl_iterate_phdr(wait_for_fork, NULL);
  return unused;
}

/* The child never gets the lock of the loader's list. */
static void fork_beside_unwinder(void) {
  pthread_t thread;
  pthread_barrier_init(&meeting, NULL, 2);
  require(pthread_create(&thread, NULL, list_objects, NULL) == 0, "the thread starts");
  pthread_barrier_wait(&meeting);
  if (fork() == 0) {
    product();
    return;
  }
  pthread_barrier_wait(&meeting);
  int status = -1;
  require(wait(&status) > 0 && status == 0, "the child succeeds");
}

#ifdef OWN_MALLOC
/* Only the functions that glibc asks for. The header of a block is far from being glibc's. */
void* malloc(size_t size) {
  size_t* header = map(size + 2 * sizeof size);
  header[0] = size;
  header[1] = (size_t)1 << 60;
  return header + 2;
}
void free(void* block) {
  if (block != NULL) {
    unmap((size_t*)block - 2, ((size_t*)block)[-2] + 2 * sizeof(size_t));
  }
}
void* calloc(size_t count, size_t size) { return malloc(count * size); }
void* realloc(void* old, size_t size) {
  const size_t old_size = old == NULL ? 0 : ((size_t*)old)[-2];
  void* block = memcpy(malloc(size), old, old_size < size ? old_size : size);
  free(old);
  return block;
}
#endif

/* As a daemon might, it gives the number of standard error to a file of its own. */
static void reuse_standard_error(void) {
  product();
  fclose(stderr);
  clearenv();
  require(open("data", O_WRONLY | O_CREAT, 0600) == STDERR_FILENO, "the number is reused");
}

static void reuse_every_descriptor(void) {
  reuse_standard_error();
  for (int number = 3; number < 256; ++number) {
    dup2(STDERR_FILENO, number);
  }
}

static void idle_child(void) {
  product();
  if (fork() != 0) {
    wait(NULL);
  }
}

int main(int argc, char** argv) {
  const struct {
    const char* name;
    void (*run)(void);
  } cases[] = {{"product", product},
               {"jump", jump},
               {"leave-main-thread", leave_main_thread},
               {"grow-by-mremap", grow_by_mremap},
               {"use-address-space", use_address_space},
               {"small-stack", small_stack},
               {"small-coroutine", small_coroutine},
               {"fork-beside-unwinder", fork_beside_unwinder},
               {"reuse-standard-error", reuse_standard_error},
               {"reuse-every-descriptor", reuse_every_descriptor},
               {"idle-child", idle_child}};
  for (size_t i = 0; argc == 2 && i < sizeof cases / sizeof *cases; ++i) {
    if (strcmp(argv[1], cases[i].name) == 0) {
      cases[i].run();
      return 0;
    }
  }
  return 2;
}

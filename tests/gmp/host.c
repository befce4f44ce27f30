/* A program without GMP that, twice over, loads modules privately, runs them and unloads them.
   Usage: host MODULE... [--linger]. A name after - is unloaded at once; one after + is global. */
#define _XOPEN_SOURCE 700

#include <dlfcn.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

int main(int argc, char** argv) {
  const int lingers = strcmp(argv[argc - 1], "--linger") == 0;
  void* modules[8];
  const int count = argc - 1 - lingers;
  for (int round = 0; count <= 8 && round < 2; ++round) {
    for (int i = 0; i < count; ++i) {
      const char mark = argv[1 + i][0];
      const char* name = argv[1 + i] + (mark == '-' || mark == '+');
      modules[i] = dlopen(name, RTLD_NOW | (mark == '+' ? RTLD_GLOBAL : RTLD_LOCAL));
      if (modules[i] == NULL) {
        fprintf(stderr, "%s\n", dlerror());
        return 1;
      }
      void* address = dlsym(modules[i], "main");
      int (*run)(int, char**) = NULL;
      memcpy(&run, &address, sizeof run);
      if (run != NULL) {
        run(1, argv);
      }
      if (mark == '-') {
        dlclose(modules[i]);
        modules[i] = NULL;
      }
    }
    for (int i = 0; i < count; ++i) {
      if (modules[i] != NULL) {
        dlclose(modules[i]);
      }
    }
  }
  if (lingers) {
    nanosleep(&(struct timespec){.tv_nsec = 400000000}, NULL);
  }
  printf("GMP is %s\n", dlopen("libgmp.so.10", RTLD_LAZY | RTLD_NOLOAD) ? "loaded" : "absent");
  return 0;
}

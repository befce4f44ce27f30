/* A program without GMP that, twice over, loads modules privately, runs them and unloads them.
   Usage: host MODULE... [--linger] */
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
      modules[i] = dlopen(argv[1 + i], RTLD_NOW | RTLD_LOCAL);
      if (modules[i] == NULL) {
        fprintf(stderr, "%s\n", dlerror());
        return 1;
      }
      void* address = dlsym(modules[i], "main");
      int (*run)(int, char**) = NULL;
      memcpy(&run, &address, sizeof run);
      run(1, argv);
    }
    for (int i = 0; i < count; ++i) {
      dlclose(modules[i]);
    }
  }
  if (lingers) {
    nanosleep(&(struct timespec){.tv_nsec = 400000000}, NULL);
  }
  printf("GMP is %s\n", dlopen("libgmp.so.10", RTLD_LAZY | RTLD_NOLOAD) ? "loaded" : "absent");
  return 0;
}

/* A program without GMP that, twice over, loads a module privately, runs it and unloads it. */
#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

int main(int argc, char** argv) {
  for (int round = 0; argc == 2 && round < 2; ++round) {
    void* module = dlopen(argv[1], RTLD_NOW | RTLD_LOCAL);
    if (module == NULL) {
      fprintf(stderr, "%s\n", dlerror());
      return 1;
    }
    void* address = dlsym(module, "main");
    int (*run)(int, char**) = NULL;
    memcpy(&run, &address, sizeof run);
    run(1, argv);
    dlclose(module);
  }
  printf("GMP is %s\n", dlopen("libgmp.so.10", RTLD_LAZY | RTLD_NOLOAD) ? "loaded" : "absent");
  return 0;
}

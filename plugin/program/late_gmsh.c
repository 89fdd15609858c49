#include "program/late_gmsh.h"

#ifdef BUILT_FOR_GMSH

#include <dlfcn.h>
#include <stdlib.h>
#include <unistd.h>

const char late_gmsh_version[] = "with Gmsh " BUILT_FOR_GMSH;

const host *late_gmsh_load(const char *purpose, journal *log) {
  static const char *const folders[] = {"../lib",
                                        LIBRARY_FROM_PROGRAM}; /* as built; as installed */
  char own[PATH_MAX], path[2 * PATH_MAX] = MODULE_NAME;
  for (size_t k = 0; k < COUNT_OF(folders) && realpath("/proc/self/exe", own); k++) {
    snprintf(path, sizeof path, "%.*s/%s/" MODULE_NAME, (int)(strrchr(own, '/') - own), own,
             folders[k]);
    if (access(path, F_OK) == 0) break;
  }
  void *module = dlopen(path, RTLD_LAZY | RTLD_GLOBAL);
  const host *gmsh = module ? dlsym(module, "femgraph_host") : NULL;
  if (!gmsh)
    journal_error(log, false, "%s needs Gmsh, which cannot be loaded: %s", purpose, dlerror());
  return gmsh;
}

#else

const char late_gmsh_version[] = "without Gmsh";

const host *late_gmsh_load(const char *purpose, journal *log) {
  journal_error(log, false,
                "%s needs Gmsh, and this femgraph was built without it; use the gmsh program to go "
                "to or from an MSH file",
                purpose);
  return NULL;
}

#endif

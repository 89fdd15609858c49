/* libfemgraph_gmsh.so: the library that users load into Gmsh, by LD_PRELOAD, linking or dlopen.
 *
 * It depends on no Gmsh, so that it loads anywhere. It brings in the module that does, and only
 * where the Gmsh of the process is the one that the module was built for. */
#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <link.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Adds the plugins again, as is needed after `gmsh.finalize()`. Returns 0 on success. */
__attribute__((visibility("default"))) int femgraph_gmsh_load(void);

static const char marker = 0; /* an address within this library */

static const char *name_of(const char *path) {
  const char *slash = strrchr(path, '/');
  return slash ? slash + 1 : path;
}

static bool starts_with(const char *text, const char *start) {
  return strncmp(text, start, strlen(start)) == 0;
}

static int find_gmsh(struct dl_phdr_info *library, size_t size, void *found) {
  (void)size;
  if (!starts_with(name_of(library->dlpi_name), "libgmsh.so")) return 0;
  *(const char **)found = library->dlpi_name;
  return 1;
}

/* The path of the Gmsh library in this process, or NULL. */
static const char *loaded_gmsh(void) {
  const char *path = NULL;
  dl_iterate_phdr(find_gmsh, &path);
  return path;
}

static bool refuse(const char *cause, const char *detail) {
  fprintf(stderr, "femgraph: the plugins are not loaded: %s%s\n", cause, detail);
  return false;
}

static bool gmsh_suits(void) {
  const char *path = loaded_gmsh();
  if (!path && !starts_with(program_invocation_short_name, "gmsh")) return true;
  void *library = path ? dlopen(path, RTLD_LAZY | RTLD_NOLOAD) : NULL;
  const char *(*version)(void) = NULL;
  if (library) *(void **)&version = dlsym(library, "_Z14GetGmshVersionv");
  if (!version)
    return refuse("this Gmsh hides the classes that they need; ",
                  "use femgraph's program or its Python module");
  return strcmp(version(), BUILT_FOR_GMSH) == 0 ||
         refuse("they must be built again: they are for Gmsh " BUILT_FOR_GMSH ", and this is ",
                version());
}

static bool load(void) {
  Dl_info self;
  char own[PATH_MAX], path[PATH_MAX + sizeof MODULE_NAME];
  if (!gmsh_suits()) return false;
  if (!dladdr(&marker, &self) || !realpath(self.dli_fname, own))
    return refuse("this library cannot find its own file", "");
  snprintf(path, sizeof path, "%.*s" MODULE_NAME, (int)(name_of(own) - own), own);
  void *module = dlopen(path, RTLD_NOW);
  void (*register_plugins)(void) = NULL;
  if (module) *(void **)&register_plugins = dlsym(module, "femgraph_register_plugins");
  if (!register_plugins) return refuse("", dlerror());
  register_plugins();
  return true;
}

int femgraph_gmsh_load(void) { return load() ? 0 : 1; }

/* Solvers that Gmsh starts must not inherit this library. */
static void leave_preload(const char *list) {
  char *copy = strdup(list), *kept = calloc(strlen(list) + 2, 1), *end = kept, *rest = NULL;
  if (copy && kept) {
    for (char *entry = strtok_r(copy, ": ", &rest); entry; entry = strtok_r(NULL, ": ", &rest))
      if (!strstr(entry, "libfemgraph_gmsh")) end += sprintf(end, ":%s", entry);
    if (end == kept)
      unsetenv("LD_PRELOAD");
    else
      setenv("LD_PRELOAD", kept + 1, 1);
  }
  free(copy);
  free(kept);
}

/* Preloaded into a shell or a launcher, it does nothing and is passed on. */
__attribute__((constructor)) static void on_load(void) {
  const char *list = getenv("LD_PRELOAD"), *program = program_invocation_short_name;
  if (list && strstr(list, "libfemgraph_gmsh")) {
    if (!loaded_gmsh() && !starts_with(program, "gmsh") && !starts_with(program, "python")) return;
    leave_preload(list);
  }
  load();
}

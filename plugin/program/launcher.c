#include "program/launcher.h"

#include "analysis/engine.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const fg_engine_module *joined;

/* What the launcher has told this process, or NULL if there is none. */
static const char *given_rank(void) {
  const char *rank = getenv("PMIX_RANK");
  if (!rank) rank = getenv("PMI_RANK");
  return rank ? rank : getenv("OMPI_COMM_WORLD_RANK");
}

/* The launcher then ends the other ranks. */
static void give_up(const char *message) {
  fprintf(stderr, "femgraph: %s\n", message);
  exit(EXIT_FAILURE);
}

bool launcher_join(const settings *settings, char **words, journal *log) {
  const char *rank = given_rank();
  if (!rank || !settings->method_options || strcmp(settings->command->name, "solve") != 0)
    return true;
  const fg_solve_options *options = settings->method_options;
  bool is_asked = fg_span_is(fg_span_of(options->engine), "petsc");
  for (; words && *words; words++) is_asked |= strstr(*words, "petsc") != NULL;
  if (!is_asked && strcmp(rank, "1") == 0)
    warn(log, "each rank solves the whole model by itself; to share it, give --engine petsc");
  if (!is_asked) return true;
  /* Without the module, the first rank says so when it comes to need it. */
  if (fg_engine_load(&joined, &(fg_context){0}) != FG_OK) return strcmp(rank, "0") == 0;
  return joined->join(give_up);
}

void launcher_dismiss(void) {
  if (joined) joined->dismiss();
}

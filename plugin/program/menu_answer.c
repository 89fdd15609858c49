#include "program/menu_answer.h"

#include "program/late_gmsh.h"
#include "window/layout.h"

#include <stdlib.h>
#include <string.h>

static bool path_of(const char *name, char path[PATH_MAX]) {
  const char *folder = getenv("FEMGRAPH_MENU");
  return folder && snprintf(path, PATH_MAX, "%s/%s", folder, name) < PATH_MAX;
}

static void assign(const char *name, const char *text, FILE *out) {
  fprintf(out, "femgraph_%s = \"", name);
  for (; *text; text++) fputc(*text == '"' ? '\'' : strchr("\\\n", *text) ? ' ' : *text, out);
  fputs("\";\n", out);
}

/* As a script, which appears whole or not at all. */
static void say(const answer *lines, const char *name) {
  char draft[PATH_MAX], path[PATH_MAX];
  FILE *out = path_of("draft", draft) && path_of(name, path) ? fopen(draft, "w") : NULL;
  if (!out) return;
  assign("said", lines->said, out);
  assign("detail", lines->detail, out);
  if (fclose(out) == 0) rename(draft, path);
}

/* Only Gmsh writes .pos, which alone holds plots. */
bool menu_choose_output(job *work) {
  const command *command = work->settings.command;
  const bool is_mesh = command->output == OUTPUT_MESH || command->output == OUTPUT_PARTS ||
                       strstr(late_gmsh_version, "without");
  char path[PATH_MAX];
  bool ok = true;
  if (work->settings.output || !path_of(is_mesh ? "result.msh" : "result.pos", path)) return true;
  const char *objective = fg_target_objective(work->settings.target);
  const option *option = NULL;
  for (int k = 0; ok && (option = command_option(command, k)); k++) {
    const char *flag = option->flag;
    if (strcmp(flag, "output-file") == 0) ok = settings_set(&work->settings, k, path, &work->log);
    if (strcmp(flag, "target") == 0 || strcmp(flag, "format") == 0)
      ok = settings_set(&work->settings, k, "", &work->log);
    if (strcmp(flag, "objective") == 0 && objective && command->output == OUTPUT_MESH &&
        !work->settings.is_given[k])
      ok = settings_set(&work->settings, k, objective, &work->log);
  }
  return ok;
}

void menu_say_progress(const char *stage, double done) {
  answer lines = {.detail = "The button Stop ends it"};
  snprintf(lines.said, SUMMARY_SIZE, done > 0 ? "%s, %.0f%%" : "%s", stage, 100 * done);
  say(&lines, "said.geo");
}

void menu_say_answer(const job *work, bool ok) {
  const char *folder = getenv("FEMGRAPH_MENU"), *saved = work->settings.output;
  if (!folder) return;
  if (saved && strncmp(saved, folder, strlen(folder)) == 0) saved = NULL;
  const answer lines =
      answer_of(work->settings.command, ok ? work->result : NULL, &work->log, saved);
  say(&lines, "answer.geo");
}

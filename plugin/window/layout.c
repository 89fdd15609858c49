/* An option that these tables do not name is labelled by its flag, and folded away. */
#include "window/layout.h"

#include "formats/plan.h"

#include <stdio.h>
#include <string.h>

static const struct {
  const char *name, *title, *button, *shown, *summary;
} pages[] = {
    {"renumber", "Renumber", "Renumber", " objective effort target output-file ",
     "{objective}| bandwidth {>bandwidth},| profile {>profile},"},
    {"stats", "Measure the numbering", "Measure", "",
     "{nodes} nodes:| bandwidth {bandwidth},| profile {profile},| factor {factor_nonzeros},"},
    {"decompose", "Split into parts", "Split", " parts balance output-file ",
     "{parts} parts,| {interface_nodes} interface nodes,| imbalance {%imbalance},"},
    {"solve", "Linear analysis", "Solve", " structure materials supports loads model modes ",
     "Greatest displacement {max_displacement},| von Mises stress {max_von_mises},| axial force "
     "{max_axial_force},| moment {max_bending_moment},| frequency {frequencies},"},
    {"rigidity", "Rigidity and mechanisms", "Check", " structure supports ",
     "Static indeterminacy {static_indeterminacy},| mechanisms {mechanisms},| rigid-body motions "
     "{rigid_body_motions},"},
    {"nullbasis", "Self-stresses (null basis)", "Find the basis", " structure supports stress ",
     "{vectors} self-stresses,| {nonzeros} nonzeros,| mechanisms {mechanisms},"},
    {"cycles", "Cycles and cutsets", "Find the basis", " objective cutsets supports ",
     "{cycles} cycles,| {cutsets} cutsets,| total length {total_length},| longest {longest},"},
    {"graph", "Graphs of the mesh", "Build", " graph ",
     "The {kind} graph:| {vertices} vertices,| {edges} edges,"},
};

static const struct {
  const char *flag, *label, *offers;
} wordings[] = {
    {"materials", NULL,
     "E=210e9 nu=0.3 rho=7850|E=210e3 nu=0.3 rho=7.85e-9|E=210e9 nu=0.3 thickness=0.01|"
     "E=210e9 A=1e-3|E=210e9 A=1e-2 I=1e-4|E=210e9 nu=0.3 A=1e-2 Iy=1e-4 Iz=1e-4 J=1e-6"},
    {"supports", NULL, "fixed|pinned|x|y|z|x y|x z|y z|sliding"},
    {"loads", NULL, "fx=1000|fy=-1000|fz=-1000|mz=1000|pressure=1|gy=-9.81|gz=-9.81|dT=20"},
    {"releases", "Hinges", "pinned|rx|ry|rz"},
    {"springs", NULL, "kx=1000|ky=1000|kz=1000|krz=1000"},
    {"masses", NULL, "m=1000"},
    {"assignment", .label = "Elements' parts"},
    {"balance", .label = "Equal numbers of"},
    {"compare", .label = "Compare the methods"},
    {"condition", .label = "Estimate the condition"},
    {"cutsets", .label = "Cutsets in place of cycles"},
    {"ghosts", .label = "Ghost cells"},
    {"groups", .label = "Only the groups"},
    {"matrices", .label = "Matrix folder"},
    {"model", .label = "Model file"},
    {"modes", .label = "Natural modes"},
    {"objective", .label = "Make small"},
    {"periodic", .label = "Periodic nodes"},
    {"permutation", .label = "Old and new tags"},
    {"shown", .label = "Most to draw"},
    {"split-files", .label = "A file for each part"},
    {"stress", .label = "Vector to show"},
    {"target", .label = "For the solver"},
    {"views", .label = "Show views"},
};

const char remember_script[] = {
#include "remember.inc"
};
const char answer_script[] = {
#include "answer.inc"
};
const char fit_script[] = {
#include "fit.inc"
};
const char press_script[] = {
#include "press.inc"
};
static const char next_script[] = {
#include "next.inc"
};
static const char restore_script[] = {
#include "restore.inc"
};

const tool window_tools[] = {
    {"femgraph/90Next", "Next view", "Show the next view of the results", next_script},
    {"femgraph/91Restore", "Restore display",
     "Remove femgraph's views, and put the display back as it was", restore_script},
    {0}};

page page_of(const command *command) {
  page found = {command, .button = "Run", .shown = "", .summary = "Done"};
  size_t k = 0;
  while (k < COUNT_OF(pages) && strcmp(pages[k].name, command->name) != 0) k++;
  if (k < COUNT_OF(pages))
    found = (page){command, "", pages[k].button, pages[k].shown, pages[k].summary};
  snprintf(found.folder, sizeof found.folder, "femgraph/%02zu%s/", k,
           k < COUNT_OF(pages) ? pages[k].title : command->plugin);
  return found;
}

static void choose_wording(const option *option, field *made) {
  snprintf(made->label, NAME_SIZE, "%c%s", option->flag[0] - 'a' + 'A', option->flag + 1);
  for (char *dash = NULL; (dash = strchr(made->label, '-'));) *dash = ' ';
  for (size_t k = 0; k < COUNT_OF(wordings); k++) {
    if (strcmp(wordings[k].flag, option->flag) != 0) continue;
    if (wordings[k].label) snprintf(made->label, NAME_SIZE, "%s", wordings[k].label);
    made->offers = wordings[k].offers;
  }
}

field field_of(const page *page, const option *option) {
  field made = {.lists_groups = strcmp(option->flag, "groups") == 0};
  char name[NAME_SIZE], word[NAME_SIZE];
  option_plugin_name(option, name);
  snprintf(made.name, PLACE_SIZE, "femgraph/%s/%s", page->command->plugin, name);
  choose_wording(option, &made);
  made.is_file = option->type == OPTION_FILE || option->type == OPTION_FOLDER ||
                 option->type == OPTION_INPUT || strcmp(option->flag, "output-file") == 0;
  snprintf(word, sizeof word, " %s ", option->flag);
  const char *shown = strstr(page->shown, word);
  const bool is_of_files =
      made.is_file || strstr(" format target element-types binary ghosts split-files ", word);
  int rank = 0;
  for (const char *letter = page->shown; shown && letter < shown; letter++) rank += *letter == ' ';
  while (!shown && command_option(page->command, rank) != option) rank++;
  const char *fold = shown ? "" : is_of_files ? "81Files/" : "82More options/";
  made.is_folded = !shown || made.offers;
  if (made.offers)
    snprintf(made.rows, PLACE_SIZE, "%s%.16s%02d%.24s/", page->folder, fold, rank % 100,
             made.label);
  if (made.offers)
    snprintf(made.place, PLACE_SIZE, "%.140s9%.16s", made.rows, name);
  else
    snprintf(made.place, PLACE_SIZE, "%s%.16s%02d%.24s", page->folder, fold, rank % 100, name);
  if (made.offers) snprintf(made.label, NAME_SIZE, "Or as text");
  return made;
}

const char *saved_extension(const char *target) {
  const fg_write_options options = {.format = "auto", .target = target};
  fg_context context = {0};
  fg_plan plan = {0};
  return fg_plan_output("", &options, &plan, &context) == FG_OK && plan.format ? plan.format->name
                                                                               : "msh";
}

/* A .geo script that gives any Gmsh a menu, whose buttons call the femgraph program.
 *
 * A button saves the mesh, writes the options to a file of arguments, runs one fixed shell command,
 * and opens what that wrote. So what the user types stays text: no shell and no parser reads it. */
#include "program/manuals.h"

#include <string.h>

/* Without these, ONELAB would load the model again after each change or click. */
#define QUIET "AutoCheck 0, NeverChanged 1"
#define FOLDER "/.cache/femgraph"

static const char heading[] =
    "// femgraph's menu for a Gmsh that cannot load the plugins, such as the official binaries.\n"
    "// Open a model, then merge this file. A button calls the femgraph program, which must be on\n"
    "// the PATH. Unless OutputFile is set, it then opens a new mesh as a new model, or views on "
    "this\n"
    "// one. The report goes to the terminal and to ~" FOLDER "/report.txt.\n"
    "// Written from the commands' declarations by `femgraph describe menu`.\n"
    "femgraph_begin = Str(\n"
    "  'femgraph_folder = StrCat(GetEnv(\"HOME\"), \"" FOLDER "/\");',\n"
    "  'femgraph_arguments = StrCat(femgraph_folder, \"arguments\");',\n"
    "  'SystemCall \"mkdir -p ~" FOLDER " && cd ~" FOLDER " && rm -f result.* done\";',\n"
    "  'Save StrCat(femgraph_folder, \"mesh.msh\");',\n"
    "  'Printf(StrCat(femgraph_folder, \"mesh.msh\")) > femgraph_arguments;');\n"
    "femgraph_end = Str(\n"
    "  'SystemCall \"cat ~" FOLDER "/report.txt\";',\n"
    "  'If (!FileExists(StrCat(femgraph_folder, \"done\")))',\n"
    "  '  Error(\"femgraph failed: see the terminal, or ~" FOLDER "/report.txt\");',\n"
    "  'ElseIf (FileExists(StrCat(femgraph_folder, \"result.msh\")))',\n"
    "  '  NewModel;',\n"
    "  '  Merge StrCat(femgraph_folder, \"result.msh\");',\n"
    "  'ElseIf (FileExists(StrCat(femgraph_folder, \"result.pos\")))',\n"
    "  '  Merge StrCat(femgraph_folder, \"result.pos\");',\n"
    "  'EndIf');\n";

/* A .geo string ends at the first double quote. */
static void write_help_attribute(const char *help, FILE *out) {
  fputs(",\n  Help \"", out);
  for (; *help; help++) fputc(*help == '"' ? '\'' : *help, out);
  fputc('"', out);
}

static void write_field(const char *path, const option *option, FILE *out) {
  char fallback[NAME_SIZE];
  option_default(option, fallback);
  fprintf(out, "femgraph_field = DefineString[\"%s\", Name \"%s\", " QUIET, fallback, path);
  write_help_attribute(option->help, out);
  const char *choices = option->type == OPTION_SWITCH ? "0|1" : option->choices;
  if (choices) {
    fputs(",\n  Choices {\"", out);
    for (; *choices; choices++) *choices == '|' ? fputs("\", \"", out) : fputc(*choices, out);
    fputs("\"}", out);
  }
  fputs("];\n", out);
}

static void write_argument(const char *path, const option *option, FILE *out) {
  fprintf(out, "  'Printf(StrCat(\"--%s=\", GetString(\"%s\"))) >> femgraph_arguments;',\n",
          option->flag, path);
}

static void write_each(const command *command, void (*write)(const char *, const option *, FILE *),
                       FILE *out) {
  const option *option = NULL;
  for (int k = 0; (option = command_option(command, k)); k++) {
    char name[NAME_SIZE], path[3 * NAME_SIZE];
    option_plugin_name(option, name);
    snprintf(path, sizeof path, "femgraph/%s/%s", command->plugin, name);
    if (option_has_flag(option)) write(path, option, out);
  }
}

static void write_button(const command *command, FILE *out) {
  const bool changes_mesh = command->output == OUTPUT_MESH || command->output == OUTPUT_PARTS;
  fputs("femgraph_field = DefineString[Str(femgraph_begin,\n", out);
  write_each(command, write_argument, out);
  fprintf(out,
          "  'If (!StrLen(GetString(\"femgraph/%s/OutputFile\")))',\n"
          "  '  Printf(StrCat(\"--output-file=\", femgraph_folder, \"result.%s\")) >> "
          "femgraph_arguments;',\n"
          "  'EndIf',\n"
          "  'SystemCall \"femgraph %s @/dev/stdin < ~" FOLDER "/arguments > ~" FOLDER
          "/report.txt 2>&1 && touch ~" FOLDER "/done\";',\n"
          "  femgraph_end),\n",
          command->plugin, changes_mesh ? "msh" : "pos", command->name);
  fprintf(out, "  Name \"femgraph/%s/0Run\", Label \"Run %s\", Macro \"GmshParseString\", " QUIET,
          command->plugin, command->plugin);
  write_help_attribute(command->summary, out);
  fputs("];\n", out);
}

void write_program_menu(FILE *out) {
  fputs(heading, out);
  for (const command *const *each = all_commands; *each; each++) {
    fprintf(out, "\n// %s\n", (*each)->summary);
    write_each(*each, write_field, out);
    write_button(*each, out);
  }
}

/* A .geo script that gives any Gmsh a menu, whose buttons call the femgraph program.
 *
 * A button names its command and merges the script again. That saves the mesh, writes the options
 * to a file of arguments, runs one fixed shell command, and opens what that wrote: see
 * window/press.geo. So what the user types stays text: no shell and no parser reads it. */
#include "program/manuals.h"
#include "window/layout.h"

#include <string.h>

/* Without these, ONELAB would load the model again after each change or click. */
#define QUIET "AutoCheck 0, NeverChanged 1"

static const char heading[] =
    "// femgraph's menu for a Gmsh that cannot load the plugins, such as the official binaries.\n"
    "// Open a model, then merge this file. A button calls the femgraph program, which must be on\n"
    "// the PATH. Unless an output file is set, it then opens a new mesh as a new model, or views\n"
    "// on this one. The report goes to the terminal and to ~/.cache/femgraph/report.txt.\n"
    "// Written from the commands' declarations by `femgraph describe menu`.\n"
    "If (!Exists(femgraph_command))\n"
    "  femgraph_command = \"\";\n"
    "EndIf\n"
    "If (!StrLen(femgraph_command))\n"
    "femgraph_field = DefineString[StrCat(CurrentDirectory, CurrentFileName),\n"
    "  Name \"femgraph/Menu\", ReadOnly 1, Visible 0, " QUIET "];\n"
    "femgraph_field = DefineString[StrPrefix(General.FileName), Name \"femgraph/Model\",\n"
    "  ReadOnly 1, Visible 0, " QUIET "];\n";

/* A .geo string ends at the first double quote. */
static void write_attribute(const char *name, const char *text, FILE *out) {
  fprintf(out, ", %s \"", name);
  for (; *text; text++) fputc(*text == '"' ? '\'' : *text, out);
  fputc('"', out);
}

static void write_choices(const char *choices, FILE *out) {
  fputs(",\n  Choices {\"", out);
  for (; *choices; choices++) *choices == '|' ? fputs("\", \"", out) : fputc(*choices, out);
  fputs("\"}", out);
}

static void end_parameter(const char *label, const char *help, bool closed, FILE *out) {
  write_attribute("Label", label, out);
  fprintf(out, ", Closed %d,\n  " QUIET, closed);
  write_attribute("Help", help, out);
  fputs("];\n", out);
}

static void write_field(const page *page, const option *option, FILE *out) {
  const field shown = field_of(page, option);
  char fallback[NAME_SIZE];
  option_default(option, fallback);
  fprintf(out, "femgraph_field = DefineString[\"%s\", Name \"%s\", Visible 0, " QUIET "];\n",
          fallback, shown.name);
  fprintf(out,
          option->type == OPTION_SWITCH ? "femgraph_noted = DefineNumber[%s, Choices {0, 1}"
                                        : "femgraph_field = DefineString[\"%s\"",
          fallback);
  write_attribute("Name", shown.place, out);
  if (shown.is_file) write_attribute("Kind", "file", out);
  if (option->choices) write_choices(option->choices, out);
  end_parameter(shown.label, option->help, shown.is_folded || page->command->output != OUTPUT_MESH,
                out);
}

static void write_rows(const page *page, const option *option, FILE *out) {
  const field shown = field_of(page, option);
  if (!shown.offers) return;
  fprintf(out,
          "femgraph_field = DefineString[\"\", Name StrCat(\"%s\", femgraph_row~{femgraph_k}),\n"
          "  Label Str(femgraph_label), Closed 1, " QUIET,
          shown.rows);
  write_choices(shown.offers, out);
  fputs("];\n", out);
}

static void write_option(const page *page, const option *option, FILE *out) {
  const field shown = field_of(page, option);
  char fallback[NAME_SIZE];
  option_default(option, fallback);
  fprintf(out, "  femgraph_options() += Str(\"%s\", \"%s\", \"%s\", \"%s\", \"%s\");\n",
          option->flag, shown.name, shown.place, shown.rows, fallback);
}

static void write_each(const page *page, void (*write)(const struct page *, const option *, FILE *),
                       FILE *out) {
  const option *option = NULL;
  for (int k = 0; (option = command_option(page->command, k)); k++)
    if (option_has_flag(option)) write(page, option, out);
}

/* A press during the run writes another script to the file that holds this one: hence the Abort.
 * It has a line of its own, since the rest of a line would be read as the merged file's start. */
static void begin_button(const command *command, bool saves, FILE *out) {
  fprintf(
      out,
      "femgraph_field = DefineString[Str('If (GetNumber(\"femgraph/Running\", 0)) Abort; EndIf',\n"
      "  'femgraph_command = \"%s\"; femgraph_saves = %d;',\n"
      "  'Merge GetString(\"femgraph/Menu\");', 'Abort;'), Macro \"GmshParseString\"",
      command->name, saves);
}

static void write_page(const page *page, FILE *out) {
  const command *command = page->command;
  fprintf(out, "\n// %s\n", command->summary);
  write_each(page, write_field, out);
  begin_button(command, false, out);
  fprintf(out, ", Name \"femgraph/%s/0Run\", Visible 0, " QUIET "];\n", command->plugin);
  for (int saves = 0; saves <= (command->output == OUTPUT_MESH); saves++) {
    begin_button(command, saves, out);
    fprintf(out, ", Highlight \"LightBlue\", Name \"%s%s\"", page->folder,
            saves ? PLACE_SAVE : PLACE_RUN);
    end_parameter(saves ? SAVE_LABEL : page->button, saves ? SAVE_HELP : command->summary,
                  command->output != OUTPUT_MESH, out);
  }
}

/* The parser takes no long string. */
static void write_tool(const tool *tool, FILE *out) {
  fputs("femgraph_field = DefineString[Str(", out);
  for (const char *line = tool->script; *line; line = strchr(line, '\n') + 1)
    fprintf(out, "\n  '%.*s',", (int)strcspn(line, "\n"), line);
  fprintf(out, " \"\"),\n  Macro \"GmshParseString\", Name \"%s\"", tool->place);
  end_parameter(tool->label, tool->help, false, out);
}

static void write_tables(FILE *out) {
  fputs("\nfemgraph_endings() = Str(", out);
  for (const char *next = FG_TARGETS; *next; next += *next == '|') {
    char target[NAME_SIZE];
    next += snprintf(target, sizeof target, "%.*s", (int)strcspn(next, "|"), next);
    fprintf(out, "\"%s\", \"" SAVE_SUFFIX "%s\"%s", target, saved_extension(target),
            *next ? ",\n  " : ");\n");
  }
  fputs("femgraph_options() = Str(\"\", \"\", \"\", \"\", \"0\");\n", out);
  for (const command *const *each = all_commands; *each; each++) {
    const page page = page_of(*each);
    fprintf(out, "If (!StrCmp(femgraph_command, \"%s\"))\n", (*each)->name);
    write_each(&page, write_option, out);
    fputs("EndIf\n", out);
  }
}

/* In place of a line "@ROWS", "@REMEMBER", "@ANSWER" or "@FIT". */
static void write_insert(const char *word, FILE *out) {
  if (strncmp(word, "@ROWS", strlen("@ROWS")) != 0) {
    fputs(word[1] == 'F' ? fit_script : word[1] == 'A' ? answer_script : remember_script, out);
    return;
  }
  for (const command *const *each = all_commands; *each; each++) {
    const page page = page_of(*each);
    write_each(&page, write_rows, out);
  }
}

void write_program_menu(FILE *out) {
  static const tool stop = {"femgraph/92Stop", "Stop", "Stop the run",
                            "If (GetNumber(\"femgraph/Running\", 0)) SystemCall \"cd "
                            "~/.cache/femgraph && test ! -e ended "
                            "&& kill $(cat process)\"; EndIf\n"};
  fputs(heading, out);
  fprintf(out,
          "If (General.MenuWidth < %d)\n"
          "  General.GraphicsWidth = General.GraphicsWidth + %d - General.MenuWidth;\n"
          "  General.MenuWidth = %d;\nEndIf\n",
          TREE_WIDTH, TREE_WIDTH, TREE_WIDTH);
  for (const command *const *each = all_commands; *each; each++) {
    const page page = page_of(*each);
    write_page(&page, out);
  }
  fputc('\n', out);
  for (const tool *each = window_tools; each->place; each++) write_tool(each, out);
  write_tool(&stop, out);
  fputs("EndIf\n", out);
  write_tables(out);
  for (const char *line = press_script; *line; line = strchr(line, '\n') + 1)
    if (*line == '@')
      write_insert(line, out);
    else
      fprintf(out, "%.*s\n", (int)strcspn(line, "\n"), line);
}

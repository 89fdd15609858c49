/* The options as --help, as Markdown, and as a manual page. */
#include "program/manuals.h"

#include <string.h>

enum { PAGE_WIDTH = 80, FLAG_WIDTH = 24, TEXT_SIZE = 1024 };

static const char about[] =
    "Renumbers, analyses and decomposes finite element meshes. IN is a mesh, a deck, a matrix, or "
    "a .geo file, which is meshed unless it meshes itself. The report goes to standard output, and "
    "messages to standard error. The exit status is 0 when done, 1 for bad input or a failure, and "
    "2 for bad usage.";

/* The flags of the program alone. */
static const struct {
  const char *flag, *help;
} program_flags[] = {
    {"--json", "Print the report as JSON"},
    {"--set NAME=NUMBER", "Set a variable of the .geo file, or a Gmsh option such as "
                          "Mesh.ElementOrder; may be repeated"},
    {"@FILE", "Take more arguments from FILE, one a line"},
    {"-h, --help", "Print the command's help"},
};

static const char gmsh_summary[] = "Start Gmsh with the plugins and their menu";

static void describe_flag(const option *option, char text[TEXT_SIZE]) {
  static const char *const values[] = {
      [OPTION_TEXT] = " TEXT",   [OPTION_CHOICE] = " NAME", [OPTION_INTEGER] = " N",
      [OPTION_SWITCH] = "",      [OPTION_FILE] = " FILE",   [OPTION_FOLDER] = " DIR",
      [OPTION_REAL] = " NUMBER", [OPTION_INPUT] = " FILE"};
  if (strcmp(option->flag, "output-file") == 0)
    snprintf(text, TEXT_SIZE, "-o, --output-file FILE");
  else
    snprintf(text, TEXT_SIZE, "--%s%s", option->flag, values[option->type]);
}

static void describe_option(const option *option, char text[TEXT_SIZE]) {
  int length = snprintf(text, TEXT_SIZE, "%s", option->help);
  const char *lead = ". One of: ";
  for (const char *choice = option->choices; choice && length < TEXT_SIZE; lead = ", ") {
    length +=
        snprintf(text + length, (size_t)(TEXT_SIZE - length), "%s%.*s%s", lead,
                 (int)strcspn(choice, "|"), choice, choice == option->choices ? " (default)" : "");
    choice = strchr(choice, '|') ? strchr(choice, '|') + 1 : NULL;
  }
  if (option->fallback && length < TEXT_SIZE)
    snprintf(text + length, (size_t)(TEXT_SIZE - length), " (default %s)", option->fallback);
}

/* Fills lines from the column `indent`, where the first starts. A newline in the text stays. */
static void write_wrapped(const char *text, int indent, FILE *out) {
  for (int column = indent; *text; text += *text == ' ') {
    const int length = (int)strcspn(text, " \n");
    if (*text == '\n' || (column > indent && column + 1 + length > PAGE_WIDTH))
      column = fprintf(out, "\n%*s", indent, "") - 1;
    if (length > 0) column += fprintf(out, "%s%.*s", column > indent ? " " : "", length, text);
    text += length > 0 ? length : *text == '\n';
  }
  fputc('\n', out);
}

static void write_entry(const char *label, int width, const char *text, FILE *out) {
  fprintf(out, "  %-*s", width, label);
  write_wrapped(text, width + 2, out);
}

void write_help(const command *command, FILE *out) {
  if (!command) {
    fputs("Usage: femgraph COMMAND IN [OPTIONS]\n\n", out);
    write_wrapped(about, 0, out);
    fputs("\nCommands:\n", out);
    for (const struct command *const *each = all_commands; *each; each++)
      write_entry((*each)->name, FLAG_WIDTH / 2, (*each)->summary, out);
    write_entry("gmsh ARGS", FLAG_WIDTH / 2, gmsh_summary, out);
    fputs("\nSee also: femgraph COMMAND --help, femgraph --version\n", out);
    return;
  }
  fprintf(out, "Usage: femgraph %s IN [OPTIONS]\n\n", command->name);
  write_wrapped(command->help, 0, out);
  fputs("\nOptions:\n", out);
  const option *option = NULL;
  for (int k = 0; (option = command_option(command, k)); k++) {
    char flag[TEXT_SIZE], text[TEXT_SIZE];
    describe_flag(option, flag);
    describe_option(option, text);
    if (option_has_flag(option)) write_entry(flag, FLAG_WIDTH, text, out);
  }
  for (size_t k = 0; k < COUNT_OF(program_flags); k++)
    write_entry(program_flags[k].flag, FLAG_WIDTH, program_flags[k].help, out);
  fprintf(out, "\nExample:\n  femgraph %s %s\n", command->name, command->example);
}

/* How a document sets out its headings and options. */
typedef struct markup {
  void (*heading)(const command *command, FILE *out); /* NULL: the options that all have */
  void (*row)(const char *flag, const char *name, const char *text, FILE *out);
} markup;

static void write_row(const markup *style, const option *option, FILE *out) {
  char flag[TEXT_SIZE] = "", name[NAME_SIZE], text[TEXT_SIZE];
  if (option_has_flag(option)) describe_flag(option, flag);
  option_plugin_name(option, name);
  describe_option(option, text);
  style->row(flag, name, text, out);
}

static void write_all_options(const markup *style, FILE *out) {
  const command bare = {0};
  int common = 0;
  style->heading(NULL, out);
  for (; command_option(&bare, common); common++)
    write_row(style, command_option(&bare, common), out);
  for (size_t k = 0; k < COUNT_OF(program_flags); k++)
    style->row(program_flags[k].flag, "", program_flags[k].help, out);
  for (const command *const *each = all_commands; *each; each++) {
    const int own = (int)(*each)->option_count;
    style->heading(*each, out);
    for (int k = 0; command_option(*each, k); k++)
      if (k < own || k >= own + common) write_row(style, command_option(*each, k), out);
  }
}

static void markdown_heading(const command *command, FILE *out) {
  if (command)
    fprintf(out, "\n## %s\n\n`Plugin(%s)`: %s. See [%s.md](%s.md).\n", command->name,
            command->plugin, command->summary, command->name, command->name);
  else
    fputs("\n## Every command\n", out);
  if (!command || command->option_count > 0)
    fputs("\n| flag | in Gmsh | meaning |\n|---|---|---|\n", out);
}

static void markdown_row(const char *flag, const char *name, const char *text, FILE *out) {
  const char *flag_mark = *flag ? "`" : "", *name_mark = *name ? "`" : "";
  fprintf(out, "| %s%s%s | %s%s%s | ", flag_mark, flag, flag_mark, name_mark, name, name_mark);
  for (; *text; text++) fprintf(out, "%s%c", strchr("|*_<", *text) ? "\\" : "", *text);
  fputs(" |\n", out);
}

void write_option_reference(FILE *out) {
  fputs("# Options\n\nWritten from the commands' declarations by `femgraph describe options`.\n",
        out);
  write_all_options(&(markup){markdown_heading, markdown_row}, out);
}

static void write_roff(const char *text, FILE *out) {
  fputs("\\&", out);
  for (; *text; text++)
    if (*text == '\n')
      fputs(text[1] == '\n' ? "\n.PP" : "\n\\&", out);
    else
      fprintf(out, "%s%c", *text == '-' || *text == '\\' ? "\\" : "", *text);
  fputc('\n', out);
}

static void roff_heading(const command *command, FILE *out) {
  fputs(command ? ".SS " : ".SH OPTIONS\n", out);
  if (!command) return;
  fprintf(out, "femgraph %s IN\n", command->name);
  write_roff(command->help, out);
}

static void roff_row(const char *flag, const char *name, const char *text, FILE *out) {
  (void)name;
  if (!*flag) return;
  fputs(".TP\n.B\n", out);
  write_roff(flag, out);
  write_roff(text, out);
}

void write_manual_page(FILE *out) {
  fprintf(out,
          ".TH FEMGRAPH 1 \"\" \"femgraph %s\"\n.SH NAME\nfemgraph \\- graph methods for finite "
          "element meshes\n.SH SYNOPSIS\n.B femgraph\nCOMMAND IN [OPTIONS]\n.SH DESCRIPTION\n",
          fg_version());
  write_roff(about, out);
  write_all_options(&(markup){roff_heading, roff_row}, out);
  fprintf(out, ".SS femgraph gmsh ARGS\n%s.\n.SH SEE ALSO\n.BR gmsh (1)\n", gmsh_summary);
}

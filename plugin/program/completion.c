/* Completion for bash and zsh. */
#include "program/manuals.h"

#include <string.h>

static const char documents[] = "options man menu bash zsh";

static void write_choices(const char *choices, FILE *out) {
  for (; *choices; choices++) fputc(*choices == '|' ? ' ' : *choices, out);
}

static bool takes_file(const option *option) {
  return option->type == OPTION_FILE || option->type == OPTION_INPUT ||
         option->type == OPTION_FOLDER || strcmp(option->flag, "output-file") == 0;
}

static void write_bash_command(const command *command, FILE *out) {
  const option *option = NULL;
  for (int k = 0; (option = command_option(command, k)); k++) {
    if (option->type == OPTION_SWITCH) continue;
    fprintf(out, "  \"%s --%s\") ", command->name, option->flag);
    fputs(takes_file(option) ? "return" : "compopt +o default 2> /dev/null; words=\"", out);
    if (option->choices) write_choices(option->choices, out);
    fputs(takes_file(option) ? " ;;\n" : "\" ;;\n", out);
  }
  fprintf(out, "  \"%s \"*) [[ $word == -* ]] && words=\"--help --json --set", command->name);
  for (int k = 0; (option = command_option(command, k)); k++)
    if (option_has_flag(option)) fprintf(out, " --%s", option->flag);
  fputs("\" ;;\n", out);
}

/* Bash makes a word of the sign in --flag=value. Where nothing is offered, it offers files. */
void write_bash_completion(FILE *out) {
  fputs("# Written by `femgraph describe bash`.\n_femgraph() {\n"
        "  local word=${COMP_WORDS[COMP_CWORD]} flag=${COMP_WORDS[COMP_CWORD - 1]} words=\n"
        "  local command=${COMP_WORDS[1]}\n"
        "  [[ $word == = ]] && word=\n"
        "  [[ $flag == = ]] && flag=${COMP_WORDS[COMP_CWORD - 2]}\n"
        "  ((COMP_CWORD > 1)) || command=\n"
        "  COMPREPLY=()\n"
        "  case \"$command $flag\" in\n  \" \"*) words=\"",
        out);
  for (const command *const *each = all_commands; *each; each++) fprintf(out, "%s ", (*each)->name);
  fprintf(out, "gmsh describe --help --version\" ;;\n  \"describe describe\") words=\"%s\" ;;\n",
          documents);
  for (const command *const *each = all_commands; *each; each++) write_bash_command(*each, out);
  fputs("  esac\n  mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$word\")\n}\n"
        "complete -o default -F _femgraph femgraph\n",
        out);
}

/* Within single quotes, and the brackets of a description. */
static void write_zsh_text(const char *text, FILE *out) {
  for (; *text; text++)
    if (*text == '\'')
      fputs("'\\''", out);
    else
      fprintf(out, "%s%c", strchr("[]\\", *text) ? "\\" : "", *text);
}

static void write_zsh_option(const option *option, FILE *out) {
  fprintf(out, "    '--%s%s[", option->flag, option->type == OPTION_SWITCH ? "" : "=");
  write_zsh_text(option->help, out);
  fputc(']', out);
  if (option->type != OPTION_SWITCH)
    fprintf(out, ":%s:%s", option->flag,
            takes_file(option) ? "_files"
            : option->choices  ? "("
                               : " ");
  if (option->choices) write_choices(option->choices, out);
  fputs(option->choices ? ")' \\\n" : "' \\\n", out);
}

void write_zsh_completion(FILE *out) {
  fputs("#compdef femgraph\n# Written by `femgraph describe zsh`.\n"
        "if ((CURRENT == 2)); then\n  local -a names=(gmsh describe",
        out);
  for (const command *const *each = all_commands; *each; each++) {
    fprintf(out, "\n    '%s:", (*each)->name);
    write_zsh_text((*each)->summary, out);
    fputc('\'', out);
  }
  fprintf(out,
          ")\n  _describe command names\n  return\nfi\nshift words\n((CURRENT--))\n"
          "case $words[1] in\ndescribe) _arguments '1:document:(%s)' ;;\n",
          documents);
  for (const command *const *each = all_commands; *each; each++) {
    const option *option = NULL;
    fprintf(out, "%s)\n  _arguments \\\n", (*each)->name);
    for (int k = 0; (option = command_option(*each, k)); k++)
      if (option_has_flag(option)) write_zsh_option(option, out);
    fputs("    --help --json '*--set=:assignment: ' '-o:file:_files' '1:mesh:_files' ;;\n", out);
  }
  fputs("*) _files ;;\nesac\n", out);
}

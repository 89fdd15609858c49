/* The command line, one word a line, for a command with an option of each type. */
#include "fuzz.h"
#include "program/arguments.h"

typedef struct sample {
  size_t size;
  const char *text, *choice;
  int integer, on, file;
} sample;

static const option options[] = {
    {"text", OPTION_TEXT, offsetof(sample, text), .help = ""},
    {"choice", OPTION_CHOICE, offsetof(sample, choice), .choices = "one|two"},
    {"integer", OPTION_INTEGER, offsetof(sample, integer), .fallback = "2"},
    {"on", OPTION_SWITCH, offsetof(sample, on), .help = ""},
    {"file", OPTION_FILE, offsetof(sample, file), .key = "table"},
};
static const command declared = {.name = "sample",
                                 .example = "",
                                 .options = options,
                                 .option_count = COUNT_OF(options),
                                 .options_size = sizeof(sample),
                                 .output = OUTPUT_PARTS};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  journal *log = fresh_journal();
  const contents text = contents_of(data, size);
  char *words[32], *rest = NULL;
  int count = 0;
  for (char *word = strtok_r(text.bytes, "\n", &rest); word && count < (int)COUNT_OF(words);
       word = strtok_r(NULL, "\n", &rest))
    if (word[0] != '@') words[count++] = word; /* which would read this machine's files */
  settings chosen;
  arguments read = {0};
  require(settings_start(&chosen, &declared, log));
  if (arguments_read(count, words, &read, &chosen, log))
    require(((const sample *)chosen.method_options)->integer >= 0 && (read.help || read.input));
  else
    require(log->misused && log->error[0]);
  settings_free(&chosen);
  free(text.bytes);
  return 0;
}

#include "formats/msh.h"

#include "formats/msh_layout.h"

enum { HIGHEST_ORDER = 10 };

/* By order from 1: the complete element, and the serendipity one. */
static const unsigned char codes[FG_HEXAHEDRON + 1][2][HIGHEST_ORDER] = {
    [FG_POINT] = {{15}},
    [FG_LINE] = {{1, 8, 26, 27, 28, 62, 63, 64, 65, 66}},
    [FG_TRIANGLE] = {{2, 9, 21, 23, 25, 42, 43, 44, 45, 46},
                     {0, 0, 20, 22, 24, 52, 53, 54, 55, 56}},
    [FG_QUADRANGLE] = {{3, 10, 36, 37, 38, 47, 48, 49, 50, 51},
                       {0, 16, 39, 40, 41, 57, 58, 59, 60, 61}},
    [FG_TETRAHEDRON] = {{4, 11, 29, 30, 31, 71, 72, 73, 74, 75},
                        {0, 0, 137, 32, 33, 79, 80, 81, 82, 83}},
    [FG_PYRAMID] = {{7, 14, 118, 119, 120, 121, 122, 123, 124},
                    {0, 19, 125, 126, 127, 128, 129, 130, 131}},
    [FG_PRISM] = {{6, 13, 90, 91, 106, 107, 108, 109, 110},
                  {0, 18, 111, 112, 113, 114, 115, 116, 117}},
    [FG_HEXAHEDRON] = {{5, 12, 92, 93, 94, 95, 96, 97, 98},
                       {0, 17, 99, 100, 101, 102, 103, 104, 105}},
};

bool fg_msh_type(int64_t code, fg_element_type *type) {
  for (int order = 1; order <= HIGHEST_ORDER && code > 0; order++)
    for (fg_family family = FG_POINT; family <= FG_HEXAHEDRON; family++)
      for (int sparse = 0; sparse < 2; sparse++) {
        if (codes[family][sparse][order - 1] != code) continue;
        const int nodes = (sparse ? fg_serendipity_nodes : fg_complete_nodes)(family, order);
        *type = (fg_element_type){"", (int)code, family, order, nodes, NULL};
        return true;
      }
  return false;
}

int fg_msh_code(fg_family family, int order, int nodes) {
  return codes[family][nodes != fg_complete_nodes(family, order)][order - 1];
}

void fg_msh_put_reals(fg_msh_sink *out, const double *values, fg_offset count) {
  for (fg_offset k = 0; k < count; k++) {
    uint64_t bits;
    memcpy(&bits, &values[k], sizeof bits);
    if (out->binary) {
      fg_put_binary(out->sink, bits, FG_MSH_REAL, out->swapped);
      continue;
    }
    if (out->in_line) fg_put_letter(out->sink, ' ');
    fg_put_real(out->sink, values[k]);
    out->in_line = true;
  }
}

void fg_msh_put_totals(fg_msh_sink *out, int version, fg_index blocks, fg_index count,
                       fg_tag lowest, fg_tag highest) {
  const int64_t totals[] = {blocks, count, (int64_t)lowest, (int64_t)highest};
  for (int k = 0; k < (version > 40 ? 4 : 2); k++) fg_msh_put(out, totals[k], FG_MSH_SIZE);
}

void fg_msh_put_heading(fg_msh_sink *out, int version, int dimension, int entity, int kind,
                        fg_index count) {
  fg_msh_put(out, version > 40 ? dimension : entity, FG_MSH_INT);
  fg_msh_put(out, version > 40 ? entity : dimension, FG_MSH_INT);
  fg_msh_put(out, kind, FG_MSH_INT);
  fg_msh_put(out, count, FG_MSH_SIZE);
}

static const char *after_space(const char *text) {
  while (fg_is_space(*text)) text++;
  return text;
}

static bool starts_with_word(const char *text, const char *word) {
  return strncmp(text, word, strlen(word)) == 0 && fg_is_space(text[strlen(word)]);
}

/* To Nastran each of these is a comment, so what follows must fit too. */
static bool recognise(fg_bytes bytes) {
  const char *start = after_space(bytes.first);
  if (starts_with_word(start, "$Comments")) return strstr(start, "$EndComments");
  if (starts_with_word(start, "$NOD") || starts_with_word(start, "$NOE"))
    return strchr("0123456789", *after_space(start + strlen("$NOD")));
  return starts_with_word(start, "$MeshFormat");
}

bool fg_msh_is_version_3(fg_bytes bytes) {
  const char *start = after_space(bytes.first);
  return starts_with_word(start, "$MeshFormat") &&
         *after_space(start + strlen("$MeshFormat")) == '3';
}

const fg_file_format fg_msh_format = {.name = "msh",
                                      .extensions = "msh",
                                      .holds = FG_HOLDS_GROUPS | FG_HOLDS_NAMES |
                                               FG_HOLDS_PERIODIC | FG_HOLDS_PARTS |
                                               FG_HOLDS_FIELDS | FG_HOLDS_BINARY,
                                      .recognise = recognise,
                                      .scan = fg_msh_scan,
                                      .write = fg_msh_write,
                                      .finish = fg_msh_finish};

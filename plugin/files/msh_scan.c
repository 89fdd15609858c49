/* The sections of an MSH file, as Gmsh's reference manual and its readers define them. */
#include "files/msh_scanner.h"

#include <stdlib.h>
#include <string.h>

static bool is_version_4(const scanner *in) { return in->file->version >= 4; }

static bool is_version_41(const scanner *in) { return in->file->version >= 4.1; }

/* Where the numbers of a section turn from text to bytes, if the file is binary. */
static void begin_data(scanner *in) {
  if (in->file->binary) scan_skip_line(in);
  in->binary = in->file->binary;
}

static void skip_reals(scanner *in, long long count) {
  for (long long k = 0; k < count && !in->failed; k++) scan_real(in);
}

static void scan_format(scanner *in) {
  msh_file *file = in->file;
  file->version = scan_real(in);
  file->binary = scan_integer(in, 0) != 0;
  const long long size_bytes = scan_integer(in, 0);
  if (!(file->version >= 1 && file->version < 5))
    scan_fail(in, "there is no MSH version %g", file->version);
  if (!file->binary) return;
  if (is_version_4(in) && (!is_version_41(in) || size_bytes != SIZE_BYTES))
    scan_fail(in,
              "Gmsh reads binary MSH 4 only in version 4.1 with 8-byte sizes, and this is "
              "version %.1f with %lld; save it again as text",
              file->version, size_bytes);
  begin_data(in);
  const long long one = scan_integer(in, INT_BYTES);
  file->swapped = one == 1 << 24;
  if (one != 1 && !file->swapped)
    scan_fail(in, "the binary data is damaged, as by a transfer in text mode");
}

static void scan_names(scanner *in) {
  for (size_t left = scan_count(in, 0, "names"); left > 0 && !in->failed; left--) {
    const long long dimension = in->file->version > 2 ? scan_integer(in, 0) : 0;
    if (dimension < 0 || dimension > 3) scan_fail(in, "there is no dimension %lld", dimension);
    scan_integer(in, 0);
    scan_skip_line(in);
  }
}

/* A node with its tag before it. `classified` nodes end in their entity and parameters. */
static void scan_node(scanner *in, long long parameters, bool classified) {
  scan_begin_record(in);
  const uint32_t tag = scan_tag(in, INT_BYTES, MSH_NODES, MSH_OWN);
  scan_position(in, tag);
  if (classified) {
    parameters = scan_integer(in, INT_BYTES) % 3;
    scan_integer(in, INT_BYTES);
  }
  skip_reals(in, parameters);
  scan_end_record(in, tag, 0);
}

static int scan_type(scanner *in) {
  const long long type = scan_integer(in, INT_BYTES);
  const int nodes = type > 0 && type < INT16_MAX ? in->type_size((int)type) : 0;
  if (nodes == 0) scan_fail(in, "element type %lld is unknown, or a polygon or polyhedron", type);
  return nodes;
}

static void scan_element_nodes(scanner *in, int bytes, int nodes) {
  for (int k = 0; k < nodes; k++) scan_tag(in, bytes, MSH_NODES, MSH_USED);
}

/* Group, entity, the partitions after their count, and last any parent elements. */
static void scan_labels(scanner *in, size_t count) {
  long long first_parent = in->file->version < 2.2 ? 3 : 4;
  for (long long k = 0; k < (long long)count && !in->failed; k++) {
    if (k >= first_parent) {
      scan_tag(in, INT_BYTES, MSH_ELEMENTS, MSH_CITED);
      continue;
    }
    const long long label = scan_integer(in, INT_BYTES);
    if (k == 2 && in->file->version >= 2.2 && label > 1) first_parent = 3 + label;
  }
}

static void scan_text_element(scanner *in) {
  scan_begin_record(in);
  const uint32_t tag = scan_tag(in, 0, MSH_ELEMENTS, MSH_OWN);
  const int nodes = scan_type(in);
  scan_labels(in, in->file->version > 1 ? scan_count(in, 0, "labels") : 2);
  if (in->file->version <= 1 && scan_integer(in, 0) != nodes)
    scan_fail(in, "element %u has the wrong number of nodes for its type", (unsigned)tag);
  scan_element_nodes(in, 0, nodes);
  scan_end_record(in, tag, 0);
}

/* Returns how many it read, of at most `left`. */
static size_t scan_binary_elements(scanner *in, size_t left) {
  const size_t header = in->at;
  const int nodes = scan_type(in);
  const size_t count = scan_count(in, INT_BYTES, "elements");
  const size_t labels = scan_count(in, INT_BYTES, "labels");
  if (count > left) scan_fail(in, "it holds more elements than its count says");
  for (size_t k = 0; k < count && !in->failed; k++) {
    scan_begin_record(in);
    const uint32_t tag = scan_tag(in, INT_BYTES, MSH_ELEMENTS, MSH_OWN);
    scan_labels(in, labels);
    scan_element_nodes(in, INT_BYTES, nodes);
    scan_end_record(in, tag, header);
  }
  return count;
}

/* In version 4.1 a block lists all its tags, and then all its coordinates. */
static void scan_node_block(scanner *in, size_t count, long long parameters) {
  const size_t first_record = in->file->record_count;
  for (size_t k = 0; k < count && !in->failed; k++) {
    scan_begin_record(in);
    scan_end_record(in, scan_tag(in, SIZE_BYTES, MSH_NODES, MSH_OWN), 0);
  }
  scan_begin_run(in, MSH_NODES);
  for (size_t k = 0; k < count && !in->failed; k++) {
    const uint32_t tag = in->file->records[first_record + k].tag;
    scan_begin_record(in);
    scan_position(in, tag);
    skip_reals(in, parameters);
    scan_end_record(in, tag, 0);
  }
}

/* The nodes or elements on one entity. Returns their number. */
static size_t scan_block(scanner *in, int space, const char *things) {
  const long long first = scan_integer(in, INT_BYTES), second = scan_integer(in, INT_BYTES);
  const long long dimension = is_version_41(in) ? first : second;
  if (dimension < 0 || dimension > 3) scan_fail(in, "there is no dimension %lld", dimension);
  const int nodes = space == MSH_ELEMENTS ? scan_type(in) : 0;
  const long long parameters = space == MSH_NODES && scan_integer(in, INT_BYTES) ? dimension : 0;
  const size_t count = scan_count(in, SIZE_BYTES, things);
  scan_begin_run(in, space);
  if (space == MSH_NODES && is_version_41(in)) {
    scan_node_block(in, count, parameters);
    return count;
  }
  for (size_t k = 0; k < count && !in->failed; k++) {
    if (space == MSH_NODES) {
      scan_node(in, parameters, false);
      continue;
    }
    scan_begin_record(in);
    const uint32_t tag = scan_tag(in, SIZE_BYTES, MSH_ELEMENTS, MSH_OWN);
    scan_element_nodes(in, SIZE_BYTES, nodes);
    scan_end_record(in, tag, 0);
  }
  return count;
}

static void scan_blocks(scanner *in, int space, const char *things) {
  begin_data(in);
  const size_t blocks = scan_count(in, SIZE_BYTES, "blocks");
  const size_t promised = scan_count(in, SIZE_BYTES, things);
  if (is_version_41(in)) {
    scan_tag(in, SIZE_BYTES, space, MSH_LOWEST);
    scan_tag(in, SIZE_BYTES, space, MSH_HIGHEST);
  }
  size_t found = 0;
  for (size_t k = 0; k < blocks && !in->failed; k++) found += scan_block(in, space, things);
  if (found != promised)
    scan_fail(in, "it counts %zu %s, but its blocks hold %zu", promised, things, found);
}

static void scan_list(scanner *in, int space) {
  const char *things = space == MSH_NODES ? "nodes" : "elements";
  if (is_version_4(in)) {
    scan_blocks(in, space, things);
    return;
  }
  size_t left = scan_count(in, 0, things);
  begin_data(in);
  scan_begin_run(in, space);
  while (left > 0 && !in->failed) {
    if (space == MSH_ELEMENTS && in->binary) {
      left -= scan_binary_elements(in, left);
      continue;
    }
    if (space == MSH_NODES)
      scan_node(in, 0, strcmp(in->section, "ParametricNodes") == 0);
    else
      scan_text_element(in);
    left--;
  }
}

static void scan_nodes(scanner *in) { scan_list(in, MSH_NODES); }

static void scan_elements(scanner *in) { scan_list(in, MSH_ELEMENTS); }

static void scan_periodic(scanner *in) {
  if (is_version_4(in)) begin_data(in); /* before that, it is text in every file */
  for (size_t left = scan_count(in, SIZE_BYTES, "links"); left > 0 && !in->failed; left--) {
    for (int k = 0; k < 3; k++) scan_integer(in, INT_BYTES);
    if (is_version_41(in))
      skip_reals(in, (long long)scan_count(in, SIZE_BYTES, "coefficients"));
    else if (scan_word(in, "Affine"))
      skip_reals(in, 16);
    for (size_t k = scan_count(in, SIZE_BYTES, "pairs"); k > 0 && !in->failed; k--) {
      scan_tag(in, SIZE_BYTES, MSH_NODES, MSH_COPY);
      scan_tag(in, SIZE_BYTES, MSH_NODES, MSH_MASTER);
    }
  }
}

static void scan_ghosts(scanner *in) {
  begin_data(in);
  for (size_t left = scan_count(in, SIZE_BYTES, "ghosts"); left > 0 && !in->failed; left--) {
    scan_tag(in, SIZE_BYTES, MSH_ELEMENTS, MSH_USED);
    scan_integer(in, INT_BYTES);
    for (size_t k = scan_count(in, SIZE_BYTES, "partitions"); k > 0 && !in->failed; k--)
      scan_integer(in, INT_BYTES);
  }
}

static void scan_view(scanner *in) {
  enum { STEP, COMPONENTS, RECORDS, KNOWN_LABELS, MOST_STEPS = 10000000 };
  const int space = strcmp(in->section, "NodeData") == 0 ? MSH_NODES : MSH_ELEMENTS;
  const bool by_element_node = strcmp(in->section, "ElementNodeData") == 0;
  const size_t names = scan_count(in, 0, "names");
  for (size_t k = 0; k <= names; k++) scan_skip_line(in);
  skip_reals(in, (long long)scan_count(in, 0, "times"));
  long long label[KNOWN_LABELS + 1] = {0};
  const size_t labels = scan_count(in, 0, "labels");
  for (size_t k = 0; k < labels && !in->failed; k++)
    label[k < KNOWN_LABELS ? k : KNOWN_LABELS] = scan_integer(in, 0);
  if (label[STEP] < 0 || label[STEP] > MOST_STEPS)
    scan_fail(in, "the step %lld lies outside the limits, 0 to %d", label[STEP], MOST_STEPS);
  if (label[RECORDS] > 0 && (label[COMPONENTS] < 1 || label[COMPONENTS] > INT16_MAX))
    scan_fail(in, "a view cannot have %lld components", label[COMPONENTS]);
  begin_data(in);
  scan_begin_run(in, space);
  for (long long k = 0; k < label[RECORDS] && !in->failed; k++) {
    scan_begin_record(in);
    const uint32_t tag = scan_tag(in, INT_BYTES, space, MSH_CITED);
    const size_t nodes = by_element_node ? scan_count(in, INT_BYTES, "nodes") : 1;
    skip_reals(in, (long long)nodes * label[COMPONENTS]);
    scan_end_record(in, tag, 0);
  }
}

/* Those with no function hold no tags of nodes or elements. */
static const struct section {
  const char *name;
  void (*scan)(scanner *in);
} sections[] = {
    {"MeshFormat", scan_format},
    {"PhysicalNames", scan_names},
    {"Nodes", scan_nodes},
    {"ParametricNodes", scan_nodes},
    {"NOD", scan_nodes},
    {"NOE", scan_nodes},
    {"Elements", scan_elements},
    {"ELM", scan_elements},
    {"Periodic", scan_periodic},
    {"GhostElements", scan_ghosts},
    {"NodeData", scan_view},
    {"ElementData", scan_view},
    {"ElementNodeData", scan_view},
    {"Comments", NULL},
    {"Entities", NULL},
    {"PartitionedEntities", NULL},
    {"Parametrizations", NULL},
    {"InterpolationScheme", NULL},
};

static void scan_section(scanner *in) {
  msh_file *file = in->file;
  const size_t begin = in->at - 1;
  const char *name = file->contents->bytes + in->at;
  snprintf(in->section, sizeof in->section, "%.*s", (int)strcspn(name, " \t\r\n"), name);
  in->at += strlen(in->section);
  const struct section *known = NULL;
  for (size_t k = 0; k < COUNT_OF(sections); k++)
    if (strcmp(sections[k].name, in->section) == 0) known = &sections[k];
  if (!known && !file->foreign_section[0])
    memcpy(file->foreign_section, in->section, sizeof in->section);

  char end[sizeof in->section + 4];
  const bool in_capitals = in->section[0] && in->section[1] >= 'A' && in->section[1] <= 'Z';
  snprintf(end, sizeof end, "$%s%s", known && in_capitals ? "END" : "End", in->section);
  if (known && known->scan) {
    known->scan(in);
    in->binary = false;
    if (scan_word(in, end)) {
      if (known->scan == scan_view) scan_end_view(in, begin);
      return;
    }
  } else {
    while (in->at < file->contents->size) {
      if (scan_word(in, end)) return;
      scan_skip_line(in);
    }
  }
  if (in->at == file->contents->size)
    scan_fail(in, "the file ends before %s: it is truncated", end);
  scan_fail(in, "%s is missing here: the section holds more than its counts say", end);
}

bool msh_recognise(const contents *file) {
  static const char *const starts[] = {"$MeshFormat", "$Comments", "$NOD", "$NOE"};
  for (size_t k = 0; k < COUNT_OF(starts); k++)
    if (strncmp(file->bytes, starts[k], strlen(starts[k])) == 0) return true;
  return false;
}

bool msh_scan(const contents *contents, msh_type_size type_size, msh_file *file, journal *log) {
  *file = (msh_file){.contents = contents, .version = 1};
  scanner in = {.file = file, .type_size = type_size, .log = log};
  while (in.at < contents->size && !in.failed) {
    if (scan_word(&in, "$")) scan_section(&in);
    if (file->version >= 3 && file->version < 4) return !in.failed;
    scan_skip_line(&in);
  }
  return !in.failed && msh_list_tags(file, log);
}

void msh_shrink(msh_file *file) {
  size_t kept = 0;
  for (size_t k = 0; k < file->site_count; k++)
    if (file->sites[k].role == MSH_COPY || file->sites[k].role == MSH_MASTER)
      file->sites[kept++] = file->sites[k];
  msh_site *fewer = realloc(file->sites, (kept + 1) * sizeof *fewer);
  if (fewer) file->sites = fewer;
  free(file->records);
  file->records = NULL;
  file->site_count = kept;
  file->record_count = file->run_count = 0;
}

void msh_free(msh_file *file) {
  free(file->sites);
  free(file->records);
  free(file->runs);
  free(file->views);
  for (int space = 0; space < MSH_SPACES; space++) free(file->tags[space]);
  *file = (msh_file){0};
}

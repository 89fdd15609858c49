// Output through Gmsh's writers, which left alone would lose the numbering and hide a full disk.
#include "gmsh/guard.hpp"
#include "gmsh/model.hpp"

#include <Context.h>
#include <CreateFile.h>
#include <ElementType.h>
#include <GmshVersion.h>
#include <MHexahedron.h>
#include <MLine.h>
#include <MPrism.h>
#include <MPyramid.h>
#include <MQuadrangle.h>
#include <MTetrahedron.h>
#include <MTriangle.h>
#include <PView.h>
#include <PViewDataGModel.h>
#include <ghostEdge.h>
#include <ghostFace.h>
#include <ghostRegion.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <memory>

namespace {

// Changes that are taken back, last first, at the end of a scope.
class Temporary {
public:
  template <class Value> void set(Value &variable, Value value) {
    overrides.push_back(std::make_shared<Override<Value>>(variable, std::move(value)));
  }

  template <class Item> void sortByTag(std::vector<Item *> &items) {
    set(items, items);
    std::sort(items.begin(), items.end(),
              [](const Item *a, const Item *b) { return a->getNum() < b->getNum(); });
  }

  ~Temporary() {
    while (!overrides.empty()) overrides.pop_back();
  }

private:
  std::vector<std::shared_ptr<void>> overrides;
};

// Most writers list, and number, the nodes entity by entity: so all go on one entity for a while.
void arrangeByTag(GModel *gmsh, Temporary &changes) {
  const std::vector<GEntity *> entities = entitiesOf(gmsh);
  std::vector<MVertex *> nodes = nodesOf(gmsh);
  for (GEntity *entity : entities) {
    changes.set(entity->mesh_vertices, {});
    if (auto *curve = dynamic_cast<GEdge *>(entity)) changes.sortByTag(curve->lines);
    if (auto *surface = dynamic_cast<GFace *>(entity)) {
      changes.sortByTag(surface->triangles);
      changes.sortByTag(surface->quadrangles);
    }
    if (auto *volume = dynamic_cast<GRegion *>(entity)) {
      changes.sortByTag(volume->tetrahedra);
      changes.sortByTag(volume->hexahedra);
      changes.sortByTag(volume->prisms);
      changes.sortByTag(volume->pyramids);
    }
  }
  changes.set(entities.front()->mesh_vertices, std::move(nodes));
  changes.sortByTag(entities.front()->mesh_vertices);
}

// Gmsh's writers do not look at what fprintf returns, but a failure leaves its mark in errno.
bool checkedWrite(const stage *stage, journal *log, const std::function<void()> &write) {
  errno = 0;
  write();
  const int cause = errno;
  return (cause != ENOSPC && cause != EDQUOT && cause != EFBIG && cause != EIO) ||
         refuse(log, "cannot write \"%s\": %s", stage->shown, std::strerror(cause));
}

// Whether Gmsh writes this element truly in a format other than MSH.
bool carries(const file_format &format, MElement *element) {
  const std::string name = format.name;
  const int order = element->getPolynomialOrder(), type = element->getType();
  if (format.holds & HOLDS_SURFACES_ONLY) return element->getDim() == 2;
  if (name == "cgns" || name == "m") return true;
  if (order > 2) return false;
  if (name == "inp") return type != TYPE_PNT && element->getStringForINP();
  if (name == "key") return element->getStringForKEY();
  if (name == "vtk") return element->getTypeForVTK();
  if (name == "unv") return element->getTypeForUNV();
  if (name == "bdf" || name == "nas") return element->getStringForBDF();
  if (name == "diff") return element->getStringForDIFF();
  if (name == "dat") return element->getStringForTOCHNOG();
  if (name == "mesh") {
    const bool isSimplex = type == TYPE_LIN || type == TYPE_TRI || type == TYPE_TET;
    return isSimplex || (order == 1 && (type == TYPE_QUA || type == TYPE_HEX));
  }
  return name == "med" || (order <= 1 && type != TYPE_PNT);
}

// A mesh without some of its top-dimension elements is no mesh. Any others are only missed.
bool checkElements(const host_model &model, const file_format &format, int &order, journal *log) {
  std::map<int, MElement *> samples;
  int blocks = 0;
  GEntity *last = nullptr;
  forEachElement(model.gmsh, [&](GEntity *entity, MElement *element) {
    if (!isInScope(model, entity) || isGhost(entity)) return;
    const bool isNewType = samples.emplace(element->getTypeForMSH(), element).second;
    blocks += entity->dim() == model.dimension && (isNewType || entity != last);
    last = entity;
  });
  for (const auto &[type, element] : samples) {
    order = std::max(order, element->getPolynomialOrder());
    if (carries(format, element)) continue;
    const std::string kind = ElementType::nameOfParentType(element->getType(), true);
    if (element->getDim() == model.dimension && !(format.holds & HOLDS_SURFACES_ONLY))
      return refuse(log, "Gmsh cannot write %s of %zu nodes in the %s format; choose another",
                    kind.c_str(), element->getNumVertices(), format.name);
    warn(log, "the %s format, as Gmsh writes it, leaves out the %s", format.name, kind.c_str());
  }
  if (model.renumbered && blocks > 1 && !(format.holds & HOLDS_ELEMENT_TAGS))
    warn(log,
         "the %s format lists elements by entity and type, so their order holds only within "
         "each",
         format.name);
  return true;
}

std::size_t nodesLeftOut(const host_model &model, const host_output &output) {
  const std::size_t held = model.savesAll ? model.nodes.old.size() : model.nodes.inScope;
  const bool keepsLooseNodes = output.version >= 4 && model.savesAll;
  const std::size_t written = keepsLooseNodes ? model.gmsh->getNumMeshVertices()
                                              : model.gmsh->indexMeshVertices(model.savesAll);
  return held - std::min(held, written);
}

void warnOfLosses(const host_model &model, const host_output &output, journal *log) {
  if (const std::size_t lost = nodesLeftOut(model, output))
    warn(log, "Gmsh leaves out the %zu nodes that are in no element", lost);
  const std::vector<GEntity *> entities = entitiesOf(model.gmsh);
  const bool isPeriodic = std::any_of(entities.begin(), entities.end(), [](GEntity *entity) {
    return !entity->correspondingVertices.empty();
  });
  const bool hasGroups = !model.gmsh->noPhysicalGroups();
  const bool holdsGroups = output.format->holds & HOLDS_GROUPS;
  const struct {
    int needs;
    bool present;
    const char *what;
  } features[] = {
      {HOLDS_NODE_ORDER, model.renumbered, "the order of the nodes"},
      {HOLDS_GROUPS, hasGroups, "physical groups"},
      {HOLDS_NAMES, holdsGroups && model.gmsh->numPhysicalNames() > 0, "the groups' names"},
      {HOLDS_PERIODIC, isPeriodic, "periodic links"},
      {HOLDS_PARTITIONS, model.gmsh->getNumPartitions() > 0, "partitions"},
      {HOLDS_VIEWS, !olderViews(model).empty(), "views"},
  };
  for (const auto &feature : features)
    if (feature.present && !(output.format->holds & feature.needs))
      warn(log, "the %s format, as Gmsh writes it, does not keep %s", output.format->name,
           feature.what);
}

// Some formats open with the path that they were written to, which was the hidden one.
bool mendHeading(const stage *stage, const char *path, void *, journal *) {
  std::fstream file(path, std::ios::in | std::ios::out | std::ios::binary);
  std::string heading(PATH_MAX, '\0'), name = path_name(stage->file);
  file.read(heading.data(), std::streamsize(heading.size()));
  const std::size_t at = heading.find(stage->file);
  if (at == std::string::npos) return true;
  name.resize(std::strlen(stage->file), ' ');
  file.clear();
  file.seekp(std::streamoff(at)) << name;
  return true;
}

bool writeOther(host_model &model, const host_output &output, const stage *stage, journal *log) {
  int order = 1;
  if (!checkElements(model, *output.format, order, log)) return false;
  Temporary changes;
  auto &options = CTX::instance()->mesh;
  changes.set(options.saveAll, int(model.savesAll));
  changes.set(options.order, order); // the Medit writer goes by this, not by the elements
  if (options.saveGroupsOfElements == 0) changes.set(options.saveGroupsOfElements, 1);
  if (output.format->holds & HOLDS_NODE_ORDER) arrangeByTag(model.gmsh, changes);
  const int format = GuessFileFormatFromFileName(std::string("mesh.") + output.format->name);
  return checkedWrite(stage, log, [&] { CreateOutputFile(stage->file, format, false); }) &&
         stage_each_file(stage, mendHeading, nullptr, log);
}

// What Gmsh's MSH writer called each node, what it is really called, and where it is.
struct TrueNodes {
  std::vector<fg_tag> written, tags;
  std::vector<double> xyz;
};

TrueNodes trueNodes(GModel *gmsh, bool writtenByIndex) {
  const double scale = CTX::instance()->mesh.scalingFactor;
  TrueNodes nodes;
  for (MVertex *node : nodesOf(gmsh)) {
    if (writtenByIndex && node->getIndex() < 0) continue;
    nodes.written.push_back(writtenByIndex ? fg_tag(node->getIndex()) : node->getNum());
    nodes.tags.push_back(node->getNum());
    nodes.xyz.insert(nodes.xyz.end(), {scale * node->x(), scale * node->y(), scale * node->z()});
  }
  return nodes;
}

// Checks a file that Gmsh wrote, and writes it again: true tags, in order, and every digit.
bool mendMsh(const stage *stage, const char *path, void *data, journal *log) {
  const TrueNodes &nodes = *static_cast<const TrueNodes *>(data);
  const msh_change changes[MSH_SPACES] = {
      {nodes.tags.size(), nodes.written.data(), nodes.tags.data(), nodes.xyz.data()}, {}};
  contents text = {};
  msh_file file = {};
  bool ok = contents_read(path, &text, log) && msh_scan(&text, host_type_size, &file, log);
  if (!ok) {
    journal_error(log, false, "Gmsh could not write \"%s\" whole: %s", stage->shown, log->error);
  } else if (msh_is_writable(&file)) {
    FILE *out = stage_open(stage, path, "wb", log);
    ok = out && stage_close(stage, out, msh_write(&file, changes, 0, text.size, out, log), log);
  }
  msh_free(&file);
  std::free(text.bytes);
  return ok;
}

// In a piece of a split mesh the ghost entities own their cells, which must then be written.
void saveOwnedGhosts(GModel *gmsh) {
  for (GEntity *entity : entitiesOf(gmsh)) {
    if (auto *ghost = dynamic_cast<ghostEdge *>(entity)) ghost->saveMesh(ghost->haveMesh());
    if (auto *ghost = dynamic_cast<ghostFace *>(entity)) ghost->saveMesh(ghost->haveMesh());
    if (auto *ghost = dynamic_cast<ghostRegion *>(entity)) ghost->saveMesh(ghost->haveMesh());
  }
}

bool writeMsh(host_model &model, const host_output &output, const stage *stage, journal *log) {
  GModel *gmsh = model.gmsh;
  auto &options = CTX::instance()->mesh;
  const bool isOld = output.version < 3;
  Temporary changes;
  changes.set(options.preserveNumberingMsh2, 1);
  // Told to save all, the old writer drops every group. It saves the elements of group 0 too.
  const bool saveAll = model.savesAll && !isOld;
  for (GEntity *entity : entitiesOf(gmsh))
    if (isOld && model.savesAll && entity->physicals.empty()) changes.set(entity->physicals, {0});
  saveOwnedGhosts(gmsh);
  const bool written = checkedWrite(stage, log, [&] {
    if (output.split) {
      const std::string path = stage->file, extension = path_extension(stage->file);
      const std::size_t stem = path.size() - extension.size() - !extension.empty();
      gmsh->writePartitionedMSH(path.substr(0, stem), output.version, output.binary, saveAll,
                                options.saveParametric, options.scalingFactor);
    } else {
      gmsh->writeMSH(stage->file, output.version, output.binary, saveAll, options.saveParametric,
                     options.scalingFactor);
    }
  });
  GModel::setCurrent(gmsh); // splitting goes through a second model
  gmsh->setVisibility(1);
  saveOwnedGhosts(gmsh);
  if (isOld) gmsh->indexMeshVertices(gmsh->noPhysicalGroups());
  TrueNodes nodes = trueNodes(gmsh, isOld);
  gmsh->destroyMeshCaches();
  return written && stage_each_file(stage, mendMsh, &nodes, log);
}

// Version 4.1 makes the data go by tag; the sections are the same in every version.
bool appendViews(const std::vector<PView *> &views, bool binary, const stage *stage, journal *log) {
  return checkedWrite(stage, log, [&] {
    for (PView *view : views) view->getData()->writeMSH(stage->file, 4.1, binary, false, true, 0);
  });
}

} // namespace

void host_msh_encoding(double *version, bool *binary) {
  std::ifstream file(GModel::current()->getFileName());
  std::string word;
  file.width(16);
  if (file >> word >> *version >> *binary && word == "$MeshFormat") return;
  *version = CTX::instance()->mesh.mshFileVersion;
  *binary = CTX::instance()->mesh.binary;
}

bool host_write_mesh(host_model *model, const host_output *output, const stage *stage,
                     journal *log) {
  return guarded(log, [&] {
    warnOfLosses(*model, *output, log);
    const bool isMsh = output->format->kind == FORMAT_OF_MSH;
    return (isMsh ? writeMsh : writeOther)(*model, *output, stage, log);
  });
}

bool host_write_added_views(host_model *model, bool binary, const stage *stage, journal *log) {
  return guarded(log, [&] {
    std::vector<PView *> fields;
    std::string others;
    for (const AddedView &added : model->views)
      if (dynamic_cast<PViewDataGModel *>(added.view->getData()))
        fields.push_back(added.view);
      else
        others += (others.empty() ? "" : ", ") + added.view->getData()->getName();
    if (!others.empty())
      warn(log, "an MSH file holds only views on the mesh; a .pos file also holds: %s",
           others.c_str());
    return appendViews(fields, binary, stage, log);
  });
}

bool host_write_older_views(host_model *model, bool binary, const stage *stage, journal *log) {
  return guarded(log, [&] { return appendViews(olderViews(*model), binary, stage, log); });
}

bool host_write_pos(host_model *model, const stage *stage, journal *log) {
  return guarded(log, [&] {
    if (model->views.empty()) return refuse(log, "there are no views to write");
    for (const AddedView &added : model->views) {
      const auto write = [&] { added.view->getData()->writePOS(stage->file, false, true, true); };
      FILE *out =
          checkedWrite(stage, log, write) ? stage_open(stage, stage->file, "a", log) : nullptr;
      if (!out) return false;
      for (const ViewOption &option : added.options) {
        std::fprintf(out, "View[PostProcessing.NbViews - 1].%s = ", option.name);
        if (option.text)
          std::fprintf(out, "\"%s\";\n", option.text);
        else
          std::fprintf(out, "%.17g;\n", option.value);
      }
      if (!stage_close(stage, out, true, log)) return false;
    }
    return true;
  });
}

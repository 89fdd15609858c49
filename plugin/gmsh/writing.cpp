// Output through Gmsh's writers, which left alone would lose the numbering and hide a full disk.
#include "gmsh/writing.hpp"

#include <Context.h>
#include <CreateFile.h>
#include <ElementType.h>
#include <MHexahedron.h>
#include <MLine.h>
#include <MPrism.h>
#include <MPyramid.h>
#include <MQuadrangle.h>
#include <MTetrahedron.h>
#include <MTriangle.h>

#include <cerrno>
#include <cstring>
#include <fstream>

namespace {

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
bool mendHeading(const stage *stage, const char *path, void *, journal *log) {
  std::fstream file(path, std::ios::in | std::ios::out | std::ios::binary);
  std::string heading(PATH_MAX, '\0'), name = path_name(stage->file);
  file.read(heading.data(), std::streamsize(heading.size()));
  if (file.gcount() == 0)
    return refuse(log, "Gmsh found nothing that it can write to \"%s\"", stage->shown);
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
  const auto &tags = model.nodes.current;
  if (std::string(output.format->name) == "diff" &&
      *std::max_element(tags.begin(), tags.begin() + std::ptrdiff_t(model.nodes.inScope)) >
          model.nodes.inScope)
    return refuse(log,
                  "Gmsh writes the diff format only for node tags without gaps; renumber first");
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

} // namespace

bool checkedWrite(const stage *stage, journal *log, const std::function<void()> &write) {
  errno = 0;
  write();
  const int cause = errno;
  return (cause != ENOSPC && cause != EDQUOT && cause != EFBIG && cause != EIO) ||
         refuse(log, "cannot write \"%s\": %s", stage->shown, std::strerror(cause));
}

bool host_write_mesh(host_model *model, const host_output *output, const stage *stage,
                     journal *log) {
  return guarded(log, [&] {
    warnOfLosses(*model, *output, log);
    const bool isMsh = output->format->kind == FORMAT_OF_MSH;
    return (isMsh ? writeMsh : writeOther)(*model, *output, stage, log);
  });
}

// Output through Gmsh's writers, which left alone would lose the numbering and hide a full disk.
#include "gmsh/flat_views.hpp"
#include "gmsh/guard.hpp"
#include "gmsh/model.hpp"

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
#include <PView.h>
#include <PViewDataGModel.h>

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

// Fails if the disk did. Gmsh's writers do not look at what fprintf returns.
bool checkedWrite(const fg_stage *stage, journal *log, const std::function<void()> &write) {
  errno = 0;
  write();
  const int cause = errno;
  return (cause != ENOSPC && cause != EDQUOT && cause != EFBIG && cause != EIO) ||
         refuse(log, "cannot write \"%s\": %s", stage->shown, std::strerror(cause));
}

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
bool carries(const gmsh_format &format, MElement *element) {
  const std::string name = format.name;
  const int order = element->getPolynomialOrder(), type = element->getType();
  if (format.holds & HOLDS_SURFACES_ONLY) return element->getDim() == 2;
  if (name == "cgns" || name == "m" || name == "msh3") return true;
  if (order > 2) return false;
  if (name == "diff") return element->getStringForDIFF();
  if (name == "dat") return element->getStringForTOCHNOG();
  return name == "med" || (order <= 1 && type != TYPE_PNT);
}

// A mesh without some of its top-dimension elements is no mesh. Any others are only missed.
bool checkElements(const host_model &model, const gmsh_format &format, journal *log) {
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

void warnOfLosses(const host_model &model, const gmsh_format &format, journal *log) {
  const std::size_t written = model.gmsh->indexMeshVertices(model.savesAll);
  if (written < model.nodes.inScope)
    warn(log, "Gmsh leaves out the %zu nodes that are in no element",
         model.nodes.inScope - written);
  const std::vector<GEntity *> entities = entitiesOf(model.gmsh);
  const bool isPeriodic = std::any_of(entities.begin(), entities.end(), [](GEntity *entity) {
    return !entity->correspondingVertices.empty();
  });
  const bool hasGroups = !model.gmsh->noPhysicalGroups();
  const bool holdsGroups = format.holds & HOLDS_GROUPS;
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
  std::string lost;
  for (const auto &feature : features)
    if (feature.present && !(format.holds & feature.needs))
      lost += (lost.empty() ? "" : ", ") + std::string(feature.what);
  if (!lost.empty()) warn(log, "the output, as %s, leaves behind: %s", format.name, lost.c_str());
}

// Some formats open with the path that they were written to, which was the hidden one.
fg_status mendHeading(const fg_stage *stage, const char *path, void *, fg_context *context) {
  std::fstream file(path, std::ios::in | std::ios::out | std::ios::binary);
  std::string heading(PATH_MAX, '\0'), name = std::strrchr(stage->file, '/') + 1;
  file.read(heading.data(), std::streamsize(heading.size()));
  if (file.gcount() == 0)
    return fg_fail(context, FG_FAILED, "Gmsh found nothing that it can write to \"%s\"",
                   stage->shown);
  const std::size_t at = heading.find(stage->file);
  if (at == std::string::npos) return FG_OK;
  name.resize(std::strlen(stage->file), ' ');
  file.clear();
  file.seekp(std::streamoff(at)) << name;
  return FG_OK;
}

// Version 4.1 makes the data go by tag; the sections are the same in every version.
void appendViews(const host_model &model, bool withAdded, const fg_stage *stage) {
  std::vector<PView *> views = olderViews(model);
  for (auto added = model.views.rbegin(); withAdded && added != model.views.rend(); ++added)
    if (isOnMesh(model, added->view)) views.insert(views.begin(), added->view);
  for (PView *view : views)
    view->getData()->writeMSH(stage->file, 4.1, CTX::instance()->mesh.binary, false, true, 0);
}

bool writeMesh(host_model &model, const gmsh_format &format, bool binary, bool views,
               const fg_stage *stage, journal *log) {
  warnOfLosses(model, format, log);
  if (!checkElements(model, format, log)) return false;
  const auto &tags = model.nodes.current;
  if (std::string(format.name) == "diff" &&
      *std::max_element(tags.begin(), tags.begin() + std::ptrdiff_t(model.nodes.inScope)) >
          model.nodes.inScope)
    return refuse(log,
                  "Gmsh writes the diff format only for node tags without gaps; renumber first");
  Temporary changes;
  fg_context context = {};
  auto &options = CTX::instance()->mesh;
  changes.set(options.saveAll, int(model.savesAll));
  changes.set(options.binary, int(binary || options.binary));
  if (format.holds & HOLDS_NODE_ORDER) arrangeByTag(model.gmsh, changes);
  const auto write = [&] {
    if (format.holds & HOLDS_VIEWS) {
      model.gmsh->writeMSH(stage->file, 3, options.binary, model.savesAll, false,
                           options.scalingFactor);
      appendViews(model, views, stage);
    } else {
      CreateOutputFile(stage->file, GuessFileFormatFromFileName(std::string("mesh.") + format.name),
                       false);
    }
  };
  return checkedWrite(stage, log, write) &&
         succeeded(fg_stage_each_file(stage, mendHeading, nullptr, &context), &context, log);
}

// The added views as a script, with their settings.
bool writePos(const host_model &model, const fg_stage *stage, journal *log) {
  if (model.views.empty()) return refuse(log, "there are no views to write");
  for (const AddedView &added : model.views) {
    const auto write = [&] {
      const Override unwarned(log->warning_count, MOST_WARNINGS); // of interpolation matrices
      added.view->getData()->writePOS(stage->file, false, true, true);
    };
    fg_context context = {};
    fg_sink out;
    if (!checkedWrite(stage, log, write) ||
        !succeeded(fg_stage_open(stage, nullptr, &out, &context), &context, log))
      return false;
    for (const ViewOption &option : added.options) {
      fg_put(&out, "View[PostProcessing.NbViews - 1].%s = ", option.name);
      option.text ? fg_put(&out, "\"%s\";\n", option.text) : fg_put(&out, "%.17g;\n", option.value);
    }
    if (added.kind == FG_PATTERN) fg_put_text(&out, patternShadesAsScript().c_str());
    if (!succeeded(fg_stage_close(stage, &out, FG_OK, &context), &context, log)) return false;
  }
  return true;
}

} // namespace

bool host_write(host_model *model, const gmsh_format *format, bool binary, bool views,
                const fg_stage *stage, journal *log) {
  return guarded(log, [&] {
    return format->holds & HOLDS_NO_MESH ? writePos(*model, stage, log)
                                         : writeMesh(*model, *format, binary, views, stage, log);
  });
}

host_saving host_how_to_save(void) {
  const auto &options = CTX::instance()->mesh;
  std::ifstream file(GModel::current()->getFileName());
  std::string word;
  double version = 0;
  bool binary = false;
  file.width(16);
  const bool isParametrized = std::any_of(
      GModel::current()->firstFace(), GModel::current()->lastFace(), [](GFace *surface) {
        return surface->geomType() == GEntity::DiscreteSurface && surface->haveParametrization();
      });
  const bool isMsh = file >> word >> version >> binary && word == "$MeshFormat";
  return {int(std::lround(10 * (isMsh ? version : options.mshFileVersion))),
          isMsh ? binary : options.binary != 0,
          options.binary != 0,
          options.partitionCreateGhostCells != 0,
          options.partitionCreateTopology == 0,
          isParametrized,
          options.scalingFactor};
}

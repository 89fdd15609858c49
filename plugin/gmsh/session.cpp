// The Gmsh that the program starts for itself, and the ways to open a file in it.
#include "gmsh/guard.hpp"
#include "gmsh/menu.hpp"
#include "gmsh/model.hpp"

#include <CommandLine.h>
#include <Context.h>
#include <GmshConfig.h>
#include <GmshGlobal.h>
#include <OpenFile.h>
#include <Options.h>
#include <PView.h>

#include <algorithm>
#include <cstring>

namespace {

// What a script prints goes to standard error.
class ScriptOutput : public GmshMessage {
  void operator()(std::string level, std::string message) override {
    if (level == "Direct") std::fprintf(stderr, "%s\n", message.c_str());
  }
};

std::string trimmed(const std::string &text) {
  const std::size_t first = text.find_first_not_of(" \t");
  return first == std::string::npos ? ""
                                    : text.substr(first, text.find_last_not_of(" \t") + 1 - first);
}

bool hasGeometry(GEntity *entity) {
  return entity->dim() > 0 && entity->getNativeType() != GEntity::UnknownModel;
}

} // namespace

bool host_start(journal *log) {
  return guarded(log, [] {
    static char name[] = "femgraph";
    static char *arguments[] = {name, nullptr};
    GmshInitialize(1, arguments, false, false); // Gmsh's settings files are scripts
    new GModel();
    CTX::instance()->terminal = 0;
    CTX::instance()->noPopup = 1;
    femgraph_register_plugins();
    return true;
  });
}

bool host_assign(const char *assignment, journal *log) {
  return guarded(log, [&] {
    const char *equals = std::strchr(assignment, '=');
    if (!equals) return misuse(log, "--set needs NAME=NUMBER, not \"%s\"", assignment);
    const std::string name = trimmed({assignment, equals}), text = trimmed(equals + 1);
    char *end = nullptr;
    double value = std::strtod(text.c_str(), &end);
    if (*end == ',')
      return misuse(log, "--set: \"%s\" has a comma; write numbers with a decimal point",
                    text.c_str());
    if (text.empty() || *end || !std::isfinite(value))
      return misuse(log, "--set: \"%s\" is not a number", text.c_str());
    const std::size_t dot = name.find('.');
    if (dot == std::string::npos) {
      Msg::GetCommandLineNumbers()[name] = {value};
      return true;
    }
    return NumberOption(GMSH_SET, name.substr(0, dot).c_str(), 0, name.substr(dot + 1).c_str(),
                        value, false) ||
           misuse(log, "--set: Gmsh has no option \"%s\" that takes a number", name.c_str());
  });
}

// Opened or merged in the usual way, a file would bring in the script PATH.opt.
bool host_open_script(const char *path, const char *name, journal *log) {
  static ScriptOutput output;
  Msg::SetCallback(&output);
  return guarded(log, [&] {
    OpenProject(""); // hands the variables to the parser
    GModel::current()->setFileName(name);
    GModel::readGEO(path);
    SetBoundingBox();
    return true;
  });
}

bool host_open_msh(const char *path, journal *log) {
  return guarded(log, [&] {
    const Override noNewElements(CTX::instance()->mesh.partitionCreateTopology, 0);
    const int status = GModel::current()->readMSH(path);
    if (status == 0) return refuse(log, "Gmsh cannot read it as an MSH file");
#if GMSH_IS_BEFORE(13, 1) // later, the views come with the mesh
    enum { HAS_VIEWS = 2 };
    if (status == HAS_VIEWS && !PView::readMSH(path))
      return refuse(log, "Gmsh cannot read its views");
#endif
    return true;
  });
}

// Gmsh runs as a script any file whose extension it does not know.
bool host_reads_extension(const char *extension) {
  static const char *const known[] = {
    "stl",
    "dat",
    "diff",
    "med",
    "mmed",
    "rmed",
    "p3d",
    "ply",
    "ply2",
    "wrl",
    "vrml",
    "geom",
    "brep",
    "step",
    "stp",
    "iges",
    "igs",
#ifdef HAVE_LIBCGNS
    "cgns",
#endif
#if !GMSH_IS_BEFORE(13, 1)
    "off",
    "neu",
    "xao",
#endif
  };
  return std::any_of(std::begin(known), std::end(known),
                     [&](const char *each) { return std::strcmp(each, extension) == 0; });
}

bool host_open_other(const char *path, journal *log) {
  if (guarded(log, [&] { return MergeFile(path, true) || refuse(log, "Error loading"); }))
    return true;
  return std::strstr(log->error, "Error loading") == log->error &&
         refuse(log, "it is truncated or damaged, or uses what Gmsh does not read");
}

bool host_mesh(journal *log) {
  return guarded(log, [] {
    const std::vector<GEntity *> entities = entitiesOf(GModel::current());
    const auto isMeshed = [](GEntity *entity) {
      return hasGeometry(entity) && entity->getNumMeshElements() > 0;
    };
    if (std::any_of(entities.begin(), entities.end(), hasGeometry) &&
        std::none_of(entities.begin(), entities.end(), isMeshed))
      GModel::current()->mesh(3);
    return true;
  });
}

int host_main(int count, char **arguments) {
  femgraph_register_plugins();
  addMenu();
  return GmshMainFLTK(count, arguments);
}

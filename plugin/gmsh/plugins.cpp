// Each command as a Gmsh plugin.
#include "gmsh/guard.hpp"
#include "gmsh/menu.hpp"
#include "job.h"
#include "report.h"

#include <Context.h>
#include <OS.h>
#include <Plugin.h>
#include <PluginManager.h>

#include <array>
#include <deque>
#include <memory>
#include <sstream>

namespace {

int showProgress(const char *stage, double done, void *) {
  static double shownAt = 0;
  if (TimeOfDay() - shownAt < 1) return 0;
  shownAt = TimeOfDay();
  Msg::StatusBar(false, "femgraph: %s, %.0f%%", stage, 100 * done);
  return 0;
}

void printReport(const fg_result *result) {
  char *text = nullptr;
  std::size_t size = 0;
  FILE *out = open_memstream(&text, &size);
  if (!out) return;
  report_as_text(result, out);
  std::fclose(out);
  const std::unique_ptr<char, void (*)(void *)> owned(text, std::free);
  std::istringstream lines(text ? text : "");
  for (std::string line; std::getline(lines, line);) Msg::Direct("%s ", line.c_str());
}

// Under the API an error throws, and Gmsh answers any exception from a plugin with the error
// "Unknown plugin", which is what Python would then raise. This puts the true cause in its place.
class ErrorRelay : public GmshMessage {
public:
  void report(const std::string &text) {
    try {
      Msg::Error("%s", text.c_str());
    } catch (...) {
      cause = text;
      next = Msg::GetCallback();
      if (Msg::GetVerbosity() > 0) Msg::SetCallback(this);
      throw;
    }
  }

  void operator()(std::string, std::string) override {
    const Override alreadyShown(CTX::instance()->terminal, 0);
    Msg::SetCallback(next);
    Msg::Error("%s", cause.c_str());
  }

private:
  std::string cause;
  GmshMessage *next = nullptr;
} errorRelay;

class Plugin : public GMSH_PostPlugin {
public:
  std::string getAuthor() const override { return "The femgraph developers"; }
  std::string getCopyright() const override { return getAuthor(); }
};

class MenuPlugin : public Plugin {
public:
  static constexpr const char *name = "FemgraphMenu";
  std::string getName() const override { return name; }
  std::string getShortHelp() const override { return "Add femgraph to the menu tree"; }
  std::string getHelp() const override { return getShortHelp() + "."; }
  PView *execute(PView *) override {
    addMenu();
    return nullptr;
  }
};

class CommandPlugin : public Plugin {
public:
  explicit CommandPlugin(const command &declared) : declared(declared) {
    for (int k = 0; const option *each = command_option(&declared, k); k++) {
      char fallback[NAME_SIZE], *name = names.emplace_back().data();
      option_plugin_name(each, name);
      option_default(each, fallback);
      if (option_is_number(each))
        numbers.push_back({GMSH_FULLRC, name, nullptr, std::strtod(fallback, nullptr), each->help});
      else
        strings.push_back({GMSH_FULLRC, name, nullptr, fallback, each->help});
    }
  }

  std::string getName() const override { return declared.plugin; }
  std::string getShortHelp() const override { return declared.summary; }
  int getNbOptions() const override { return int(numbers.size()); }
  StringXNumber *getOption(int k) override { return &numbers[std::size_t(k)]; }
  int getNbOptionsStr() const override { return int(strings.size()); }
  StringXString *getOptionStr(int k) override { return &strings[std::size_t(k)]; }

  std::string getHelp() const override {
    std::string help = declared.help;
    for (int k = 0; const option *each = command_option(&declared, k); k++) {
      help += std::string("\n\n`") + names[std::size_t(k)].data() + "': " + each->help;
      if (each->choices) help += std::string(" (") + each->choices + ")";
    }
    return help;
  }

  // The error comes last, since it may throw: that is how Gmsh tells Python.
  PView *execute(PView *) override {
    static bool running = false; // the window handles events while a message is shown
    if (running) return nullptr;
    const auto work = std::make_unique<job>();
    bool ok = false;
    {
      const Override busy(running, true);
      const Override locked(CTX::instance()->lock, 1);
      ok = runJob(*work);
    }
    for (int k = 0; k < work->log.warning_count; k++)
      Msg::Warning("%s: %s", declared.plugin, work->log.warnings[k]);
    if (!ok) errorRelay.report(getName() + ": " + work->log.error);
    return nullptr;
  }

private:
  bool readOptions(job &work) {
    auto number = numbers.begin();
    auto string = strings.begin();
    for (int k = 0; const option *each = command_option(&declared, k); k++) {
      char digits[32];
      if (option_is_number(each)) std::snprintf(digits, sizeof digits, "%.15g", (number++)->def);
      const char *text = option_is_number(each) ? digits : (string++)->def.c_str();
      char fallback[NAME_SIZE]; // an option cannot be unset here, so its default stands for that
      option_default(each, fallback);
      if (!settings_set(&work.settings, k, text == std::string(fallback) ? "" : text, &work.log))
        return false;
    }
    return true;
  }

  bool runJob(job &work) {
    const std::unique_ptr<job, void (*)(job *)> ending(&work, job_end);
    work.progress = showProgress;
    work.gmsh = &femgraph_host;
    const bool ok = job_begin(&work, &declared) && readOptions(work) && job_run(&work, nullptr);
    if (ok) printReport(work.result);
    showReport(declared, ok ? work.result : nullptr);
    return ok;
  }

  const command &declared;
  std::deque<std::array<char, NAME_SIZE>> names;
  std::vector<StringXNumber> numbers;
  std::vector<StringXString> strings;
};

} // namespace

// Gmsh's own loader is compiled out, and its table of plugins is private. This stands in for the
// loader, within this library alone, and as a member it may touch the table.
void PluginManager::addPlugin(const std::string &fileName) {
  if (find(fileName)) return;
  if (fileName == MenuPlugin::name) allPlugins[fileName] = new MenuPlugin;
  for (const command *const *each = all_commands; *each; each++)
    if (fileName == (*each)->plugin) allPlugins[fileName] = new CommandPlugin(**each);
}

void femgraph_register_plugins(void) {
  PluginManager::instance()->addPlugin(MenuPlugin::name);
  for (const command *const *each = all_commands; *each; each++)
    PluginManager::instance()->addPlugin((*each)->plugin);
}

#define HOST_ENTRY(name) host_##name,
const host femgraph_host = {HOST_FUNCTIONS(HOST_ENTRY)};

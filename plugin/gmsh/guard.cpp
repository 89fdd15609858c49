#include "gmsh/guard.hpp"

#include <Context.h>
#include <GmshMessage.h>

#include <memory>
#include <stdexcept>
#include <string>

namespace {

// Keeps Gmsh's first error, which names the cause, and passes every message on.
class Listener : public GmshMessage {
public:
  explicit Listener(journal *log) : log(log), next(Msg::GetCallback()) { Msg::SetCallback(this); }
  Listener(const Listener &) = delete;
  Listener &operator=(const Listener &) = delete;
  ~Listener() override { Msg::SetCallback(next); }

  void operator()(std::string level, std::string message) override {
    enum { MOST_FROM_GMSH = 8 };
    const bool gmsh_is_silent = !CTX::instance()->terminal;
    if (level == "Error" && firstError.empty()) firstError = message;
    if (level == "Warning" && gmsh_is_silent && log->warning_count < MOST_FROM_GMSH)
      warn(log, "Gmsh: %s", message.c_str());
    if (next) (*next)(level, message);
  }

  std::string cause() const { return firstError.empty() ? Msg::GetLastError() : firstError; }

private:
  journal *log;
  GmshMessage *next;
  std::string firstError;
};

} // namespace

bool guarded(journal *log, const std::function<bool()> &work) {
  try {
    const Override keepGoing(CTX::instance()->abortOnError, 0);
    Listener listener(log);
    const int errors = Msg::GetErrorCount();
    const bool ok = work();
    return Msg::GetErrorCount() > errors ? refuse(log, "%s", listener.cause().c_str()) : ok;
  } catch (const std::bad_alloc &) {
    return no_memory(log);
  } catch (const std::length_error &) {
    return refuse(log, "a count is too large to be true");
  } catch (const std::exception &error) {
    return refuse(log, "%s", error.what());
  } catch (...) {
    return refuse(log, "Gmsh failed: %s", Msg::GetLastError().c_str());
  }
}

void partitioning(const std::function<void()> &work) {
  const int errors = Msg::GetErrorCount();
  const auto restore = [verbosity = Msg::GetVerbosity()](void *) { Msg::SetVerbosity(verbosity); };
  const std::unique_ptr<void, decltype(restore)> quiet(CTX::instance(), restore);
  Msg::SetVerbosity(0);
  work();
  if (Msg::GetErrorCount() > errors && Msg::GetLastError() == "No mesh elements were found")
    Msg::ResetErrorCounter();
}

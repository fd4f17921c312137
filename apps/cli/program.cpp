// Chooses the task, loads the model, and turns each failure into a message and a status.
#include "apps/cli/program.hpp"

#include <cstdio>

#include "apps/cli/flags.hpp"
#include "apps/cli/output_files.hpp"
#include "apps/cli/session.hpp"
#include "apps/formats/diagnostics.hpp"
#include "apps/formats/traces/writers.hpp"
#include "apps/formats/verifyta_text.hpp"
#include "apps/platform/signals.hpp"
#include "apps/platform/system.hpp"
#include "frontend/network/network.hpp"

namespace lazyta::apps {
namespace {

void refuse_faulty(const Settings& settings) {
  if (!settings.fault.empty()) throw std::runtime_error(settings.fault);
}

Model load_model(const Settings& settings, const Options& limits, const Log& log) {
  log.info(fmt::format("Loading {}", settings.model.string()));
  Model model = Model::load(settings.model, settings.query_file, settings.formulas, limits);
  const frontend::Network& network = model.network();
  log.info(fmt::format("{} processes, {} clocks, {} variables, {} queries", network.processes.size(),
                       network.clocks.size(), network.variables.size(), network.queries.size()));
  return model;
}

/// Clients also use this as a syntax check, so faulty queries are reported.
Status compile(const Settings& settings, Console& console) {
  // The limits are on queries, and a model that one of them has stopped could not be printed.
  const Model model = load_model(settings, {}, Log(settings.verbose));
  write_intermediate(console.out, model.network(), settings.dialect);
  Status status = Status::success;
  for (const frontend::Query& query : model.network().queries) {
    if (query.kind != frontend::Query::Kind::faulty) continue;
    print_diagnostics(console, settings, query.diagnostics);
    status = Status::failure;
  }
  return status;
}

/// Whatever ends the run, the JUnit file and the report say so before the exception passes on.
Status verify(const Settings& settings, Console& console) {
  Options limits = settings.options;
  limits.interrupt = &catch_interrupts();
  const Log log(settings.verbose);
  OutputFiles files(settings, console, log);
  try {
    files.begin();
    refuse_faulty(settings);
    const Model model = load_model(settings, limits, log);
    return Session(settings, model, console, files, log).run();
  } catch (const LoadError& error) {
    std::vector<std::string> faults;
    for (const Diagnostic& fault : error.diagnostics()) faults.push_back(placed_message(fault));
    files.end_without_results(faults);
    throw;
  } catch (const std::exception& error) {
    files.end_without_results({describe_exception(error)});
    throw;
  }
}

Status run_task(const Settings& settings, Console& console) {
  // The licence flags come without a model, and ask for nothing.
  const bool is_idle = settings.model.empty() && settings.fault.empty();
  if (settings.task != Settings::Task::verify) refuse_faulty(settings);
  switch (settings.task) {
    case Settings::Task::help: console.out.write(help_text()); break;
    case Settings::Task::version: print_version(console.out, settings.dialect); break;
    case Settings::Task::libc_version: console.out.print("{}\n", libc_version()); break;
    case Settings::Task::compile: return is_idle ? Status::success : compile(settings, console);
    case Settings::Task::verify: return is_idle ? Status::success : verify(settings, console);
  }
  return Status::success;
}

Status run_on_console(const Settings& settings) {
  Console console(settings.escapes);
  try {
    const Status status = run_task(settings, console);
    console.out.flush();
    return status;
  } catch (const LoadError& error) {
    print_diagnostics(console, settings, error.diagnostics());
    return Status::failure;
  }
}

}  // namespace

int run_program(std::span<const char* const> arguments, std::optional<Dialect> dialect) {
  survive_failed_writes();
  try {
    return static_cast<int>(run_on_console(read_settings(arguments, dialect)));
  } catch (const std::exception& error) {
    // The last resort needs neither memory nor standard output.
    static_cast<void>(std::fprintf(stderr, "lazyta: [error] %s.\n", describe_exception(error)));
    return static_cast<int>(Status::failure);
  }
}

}  // namespace lazyta::apps

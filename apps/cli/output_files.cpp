// Decides what each file holds at each stage of a run.
#include "apps/cli/output_files.hpp"

#include <cerrno>
#include <utility>

#include "apps/cli/clashes.hpp"
#include "apps/formats/diagnostics.hpp"
#include "apps/formats/junit.hpp"
#include "apps/formats/text.hpp"
#include "apps/formats/xml_sink.hpp"
#include "apps/platform/files.hpp"
#include "apps/web/report.hpp"
#include "frontend/network/network.hpp"

namespace lazyta::apps {
namespace {

/// What stands in for the report when there are no results to draw.
void write_failure_page(Stream& out, const std::filesystem::path& model, const std::vector<std::string>& faults) {
  pugi::xml_document document;
  const pugi::xml_node page = add_element(document, "html", {{"lang", "en"}});
  const pugi::xml_node head = add_element(page, "head");
  add_element(head, "meta", {{"charset", "utf-8"}});
  add_element(head, "meta", {{"name", "color-scheme"}, {"content", "light dark"}});
  add_element(head, "title").text() = "lazyta report";
  const pugi::xml_node body = add_element(page, "body", {{"style", "font-family: sans-serif; margin: 2em"}});
  add_element(body, "h1").text() = printable(fmt::format("Not verified: {}", model.filename().string())).c_str();
  for (const std::string& fault : faults) add_element(body, "p").text() = printable(fault + ".").c_str();

  XmlSink sink(out);
  out.write("<!DOCTYPE html>\n");
  document.print(sink, "  ");
}

}  // namespace

OutputFiles::OutputFiles(const Settings& settings, Console& console, const Log& log)
    : settings_(settings), console_(console), log_(log), junit_(settings.junit), report_(settings.report) {}

void OutputFiles::begin() {
  const std::vector<Clash> clashes = find_clashes(settings_);
  for (const Clash& clash : clashes) {
    if (clash.output == junit_) junit_.clear();
    if (clash.output == report_) report_.clear();
  }
  if (!clashes.empty()) throw std::runtime_error(clashes.front().message);

  for (std::filesystem::path* const due : {&junit_, &report_}) {
    if (!due->empty() && !attempt(*due, [&] { check_writable(*due); })) due->clear();
  }
  if (junit_.empty() || is_written_in_place(junit_)) return;
  try {
    write_file(junit_, [&](Stream& file) { write_junit(file, settings_.model, {"The run has not finished"}); });
  } catch (const OutputError& fault) {
    // The disk may have room again by the end, and otherwise the fault is reported then.
    log_.info(fault.what());
  }
}

bool OutputFiles::save(const std::filesystem::path& path, const std::function<void(Stream&)>& fill) {
  log_.info(fmt::format("Writing {}", path.string()));
  return attempt(path, [&] { write_file(path, fill); });
}

void OutputFiles::fail(const std::string& message) {
  failures_.push_back(message);
  print_error(console_, message);
}

// The JUnit file comes last, so that it can tell of a report that has failed.
void OutputFiles::end(const Model& model, const std::vector<std::optional<Result>>& results,
                      const std::vector<std::string>& faults) {
  settle(report_, [&](Stream& file) {
    const frontend::Network& network = model.network();
    if (network.stopped) return write_failure_page(file, settings_.model, {network.queries[0].diagnostics[0].message});
    file.write(render_report(model, results));
  });
  settle(junit_, [&](Stream& file) { write_junit(file, model.network(), results, with_failures(faults)); });
}

void OutputFiles::end_without_results(const std::vector<std::string>& faults) {
  settle(report_, [&](Stream& file) { write_failure_page(file, settings_.model, faults); });
  settle(junit_, [&](Stream& file) { write_junit(file, settings_.model, with_failures(faults)); });
}

bool OutputFiles::attempt(const std::filesystem::path& path, const std::function<void()>& step) {
  try {
    step();
    return true;
  } catch (const std::bad_alloc&) {
    fail(OutputError(path, ENOMEM).what());
  } catch (const std::runtime_error& fault) {
    fail(fault.what());
  }
  return false;
}

void OutputFiles::settle(std::filesystem::path& due, const std::function<void(Stream&)>& fill) {
  if (!due.empty()) save(std::exchange(due, {}), fill);
}

std::vector<std::string> OutputFiles::with_failures(std::vector<std::string> faults) const {
  faults.insert(faults.end(), failures_.begin(), failures_.end());
  return faults;
}

}  // namespace lazyta::apps

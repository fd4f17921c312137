// A case fails exactly where --require does: with `failure` for another answer, and `error` for none.
#include "apps/formats/junit.hpp"

#include "apps/formats/diagnostics.hpp"
#include "apps/formats/outcome.hpp"
#include "apps/formats/text.hpp"
#include "apps/formats/xml_sink.hpp"
#include "frontend/network/network.hpp"

namespace lazyta::apps {
namespace {

std::string junit_time(double seconds) { return fmt::format("{:.3f}", seconds); }

void add_outcome(pugi::xml_node test, const frontend::Query& query, const Result& result) {
  test.append_attribute("time") = junit_time(result.seconds).c_str();
  if (std::optional<std::string> fault = shortfall(query, result)) {
    if (!result.message.empty()) *fault += ": " + placed_message(result);
    add_element(test, is_answer(result.verdict) ? "failure" : "error",
                {{"type", std::string(to_string(result.verdict))}, {"message", printable(*fault)}})
        .text() = printable(query.comment).c_str();
  }
  if (!result.values.empty()) add_element(test, "system-out").text() = join(result.values, "; ").c_str();
}

pugi::xml_node add_suite(pugi::xml_document& document, const std::string& model) {
  return add_element(add_element(document, "testsuites"), "testsuite", {{"name", printable(model)}});
}

pugi::xml_node add_case(pugi::xml_node suite, const std::string& name) {
  return add_element(suite, "testcase", {{"classname", suite.attribute("name").value()}, {"name", printable(name)}});
}

void add_faults(pugi::xml_node suite, const std::vector<std::string>& faults) {
  if (faults.empty()) return;
  std::string lines;
  for (const std::string& fault : faults) lines += printable(fault) + "\n";
  add_element(add_case(suite, "The run"), "error", {{"type", "error"}, {"message", printable(faults.front())}}).text() =
      lines.c_str();
}

/// Adds the totals, and writes the document that holds the suite.
void write_suite(Stream& out, pugi::xml_node suite, double seconds) {
  const auto cases_with = [&](const char* child) {
    std::size_t count = 0;
    for (const pugi::xml_node test : suite) count += test.child(child).empty() ? 0 : 1;
    return count;
  };
  suite.append_attribute("tests") = std::distance(suite.begin(), suite.end());
  suite.append_attribute("failures") = cases_with("failure");
  suite.append_attribute("errors") = cases_with("error");
  suite.append_attribute("skipped") = cases_with("skipped");
  suite.append_attribute("time") = junit_time(seconds).c_str();

  XmlSink sink(out);
  out.write(xml_declaration);
  suite.root().print(sink, "  ");
}

}  // namespace

void write_junit(Stream& out, const frontend::Network& network, const std::vector<std::optional<Result>>& results,
                 const std::vector<std::string>& faults) {
  pugi::xml_document document;
  const pugi::xml_node suite = add_suite(document, network.file);
  double seconds = 0;
  for (std::size_t index = 0; index < results.size(); ++index) {
    const frontend::Query& query = network.queries[index];
    const pugi::xml_node test = add_case(suite, fmt::format("{}: {}", index + 1, query.text));
    if (const std::optional<Result>& result = results[index]) {
      add_outcome(test, query, *result);
      seconds += result->seconds;
    } else {
      add_element(test, "skipped");
    }
  }
  add_faults(suite, faults);
  write_suite(out, suite, seconds);
}

void write_junit(Stream& out, const std::filesystem::path& model, const std::vector<std::string>& faults) {
  pugi::xml_document document;
  const pugi::xml_node suite = add_suite(document, model.string());
  add_faults(suite, faults);
  write_suite(out, suite, 0);
}

}  // namespace lazyta::apps

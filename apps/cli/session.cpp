// Decides what is verified, shown and written, and in which order.
#include "apps/cli/session.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <iterator>

#include "apps/cli/clashes.hpp"
#include "apps/formats/diagnostics.hpp"
#include "apps/formats/json.hpp"
#include "apps/formats/outcome.hpp"
#include "apps/formats/text.hpp"
#include "apps/formats/traces/writers.hpp"
#include "apps/formats/verifyta_text.hpp"
#include "apps/platform/signals.hpp"
#include "frontend/network/network.hpp"

namespace lazyta::apps {

Session::Session(const Settings& settings, const Model& model, Console& console, OutputFiles& files, const Log& log)
    : settings_(settings), model_(model), console_(console), files_(files), log_(log), results_(model.query_count()) {}

Status Session::run() {
  const std::vector<std::size_t> queries = chosen_queries();
  // Only the number of queries tells which names the traces and the certificates may take.
  if (const std::vector<Clash> clashes = find_clashes(settings_, queries); !clashes.empty()) {
    throw std::runtime_error(clashes.front().message);
  }
  if (queries.empty() && settings_.require) return refuse_empty_requirement();
  if (!settings_.saved_model.empty()) save_model();

  try {
    answer_all(queries);
  } catch (const std::exception& error) {
    // After SIGHUP the terminal is gone, and the files are all that is left of the answers.
    files_.end(model_, results_, {describe_exception(error)});
    throw;
  }
  files_.end(model_, results_);

  if (settings_.require && unmet_) return Status::requirement_unmet;
  return files_.any_failed() || (unanswered_ && !settings_.require) ? Status::failure : Status::success;
}

/// A job that checks nothing must not pass, or a lost query file would go unnoticed.
Status Session::refuse_empty_requirement() {
  const std::string fault = settings_.only_expected ? "--test-alpha has no query to check: none names an expectation"
                                                    : "--require has no query to check";
  print_error(console_, fault);
  files_.end_without_results({fault});
  return Status::requirement_unmet;
}

void Session::answer_all(const std::vector<std::size_t>& queries) {
  if (settings_.banner && !settings_.json) print_banner(console_.out, settings_);
  console_.out.flush();
  if (queries.empty() && console_.err.is_terminal()) {
    console_.complain("There is no query to verify. Try --query 'A[] not deadlock'.\n");
  }
  Options options = library_options();
  options.planned_queries = queries;
  Verifier verifier(model_, options);
  for (const std::size_t index : queries) {
    answer(verifier, index);
    // After Ctrl-C a person wants the prompt back, and a program its line for each query.
    if (*options.interrupt && results_[index]->verdict == Verdict::limit && !settings_.json) break;
  }
}

std::vector<std::size_t> Session::chosen_queries() const {
  const std::vector<frontend::Query>& queries = model_.network().queries;
  if (settings_.only_query && *settings_.only_query >= queries.size()) {
    throw std::runtime_error(fmt::format("--query-index {} names no query: it counts from 0, and there are {}",
                                         *settings_.only_query, queries.size()));
  }
  std::vector<std::size_t> chosen;
  for (std::size_t index = 0; index < queries.size(); ++index) {
    if (settings_.only_query.value_or(index) != index) continue;
    if (!settings_.only_expected || has_expectation(queries[index])) chosen.push_back(index);
  }
  return chosen;
}

Options Session::library_options() {
  Options options = settings_.options;
  if (settings_.prints_trace()) options.trace_zones = settings_.text_zones;
  if (settings_.writes_trace_files()) options.trace_zones = std::max(settings_.text_zones, TraceZones::reachable);
  if (!settings_.report.empty()) {
    options.coverage = options.needed_constraints = true;
    options.trace = std::max(options.trace, TraceKind::some);
  }
  options.interrupt = &catch_interrupts();
  if (console_.err.is_live()) {
    options.progress = [this](const Counts& counts) {
      if (progress_) progress_->show(counts);
    };
  }
  return options;
}

void Session::answer(Verifier& verifier, std::size_t index) {
  const frontend::Query& query = model_.network().queries[index];
  if (!settings_.json) print_heading(console_.out, settings_, query, index);
  console_.out.flush();
  log_.info(fmt::format("Query {}: {}", index + 1, query.text));

  const Usage before = settings_.statistics ? current_usage() : Usage{};
  progress_.emplace();
  Result& result = results_[index].emplace(verifier.verify(index));
  progress_.reset();
  log_.info(fmt::format("Query {}: {} by the {} engine in {:.3f} s; {} visited, {} stored, {} discrete", index + 1,
                        to_string(result.verdict), to_string(result.engine), result.seconds, result.counts.visited,
                        result.counts.stored, result.counts.discrete));
  if (result.answered_by != AnsweredBy::search)
    log_.info(fmt::format("Query {}: answered by the shortcut '{}'", index + 1, to_string(result.answered_by)));
  if (result.reductions != Reductions())
    log_.info(fmt::format("Query {}: reduced by {}", index + 1, join(names_of(result.reductions), ", ")));
  for (const Diagnostic& asymmetry : result.asymmetries)
    log_.info(fmt::format("Query {}: {}", index + 1, placed_message(asymmetry)));

  if (settings_.json) {
    print_json(console_.out, settings_, model_.network(), index, result);
  } else {
    print_verdict(console_.out, settings_, query, result);
    if (settings_.statistics) print_statistics(console_.out, result, before);
    print_findings(console_.out, settings_, model_.network(), result);
  }
  judge(index, result);
  if (settings_.wants_trace() && result.trace) show_trace(index, result);
  console_.out.flush();

  if (settings_.report.empty()) result.trace.reset();
}

void Session::judge(std::size_t index, const Result& result) {
  const frontend::Query& query = model_.network().queries[index];
  const std::optional<std::string> fault = shortfall(query, result);
  unmet_ = unmet_ || fault;
  if (!is_answer(result.verdict)) {
    unanswered_ = true;
    // An error that the query expects is no failure of the run.
    if (!settings_.require || fault) print_diagnostics(console_, settings_, causes(query, result));
  } else if (settings_.require && fault) {
    print_diagnostics(console_, settings_, {at_query(query, *fault)});
  }
  if (result.certificate_failed) {
    files_.fail(fmt::format("No certificate for formula {}: {}", index + 1, result.no_certificate));
  }
}

void Session::show_trace(std::size_t index, const Result& result) {
  const Trace& trace = *result.trace;
  const bool is_example = seeks_example(model_.network().queries[index]) && result.verdict != Verdict::error;
  // This stands before the trace, where the clients' parsers of traces do not meet it.
  const std::string ending = describe_ending(trace);
  if (!settings_.json && !ending.empty()) console_.out.print(" -- {}\n", ending);
  if (settings_.writes_trace_files()) save_traces(index, trace, is_example);
  if (!settings_.prints_trace()) return;

  const bool old = settings_.dialect == Dialect::v4;
  console_.out.write(!old         ? " -- Showing witness trace:\n"
                     : is_example ? "Showing example trace.\n"
                                  : "Showing counter example.\n");
  console_.out.flush();
  write_text_trace(old ? console_.err : console_.out, model_.network(), trace, settings_.dialect,
                   settings_.text_zones != TraceZones::none);
}

void Session::save_traces(std::size_t index, const Trace& trace, bool is_example) {
  const Dialect dialect = settings_.dialect;
  console_.out.flush();
  if (!settings_.xtr_prefix.empty()) {
    const std::string name = settings_.xtr_file(index);
    if (files_.save(name, [&](Stream& file) { write_xtr_trace(file, trace, dialect); }) && !settings_.json) {
      if (dialect == Dialect::v4) {
        console_.complain(fmt::format("Writing {} to {}\n", is_example ? "example trace" : "counter example", name));
      } else {
        console_.out.print(" -- Writing witness trace to {}\n", name);
      }
    }
  }
  if (!settings_.xml_prefix.empty()) {
    const std::string name = settings_.xml_file(xml_traces_++);
    if (files_.save(name, [&](Stream& file) { write_xml_trace(file, model_.network(), trace, dialect); }) &&
        !settings_.json) {
      console_.out.print("XMLTrace outputted to: {}\n", name);
    }
  }
}

void Session::save_model() {
  files_.save(settings_.saved_model, [&](Stream& file) {
    const auto& texts = model_.network().texts;
    if (model_.network().stopped) throw std::runtime_error("-x saves only a model that has loaded");
    if (std::ranges::all_of(texts, &std::string::empty, &frontend::Text::xpath)) {
      throw std::runtime_error("-x saves only a model that is XML already");
    }
    std::ifstream source(settings_.model, std::ios::binary);
    const std::string bytes(std::istreambuf_iterator<char>(source), {});
    if (bytes.empty()) throw std::runtime_error("-x cannot read the model a second time");
    file.write(bytes);
  });
}

}  // namespace lazyta::apps

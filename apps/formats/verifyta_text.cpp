// The banner, verdicts, extrema and statistics, in both of verifyta's dialects.
#include "apps/formats/verifyta_text.hpp"

#include <algorithm>

#include "apps/formats/outcome.hpp"
#include "apps/formats/text.hpp"
#include "frontend/network/network.hpp"

namespace lazyta::apps {
namespace {

using frontend::Query;

/// verifyta writes this to pipes too, and clients expect it there.
std::string_view erase_line(const OutputSettings& settings) { return settings.escapes ? "\x1b[2K" : ""; }

std::string_view trace_words(TraceKind kind) {
  switch (kind) {
    case TraceKind::some: return "some";
    case TraceKind::shortest: return "shortest";
    case TraceKind::fastest: return "fastest";
    default: return "no";
  }
}

std::string_view order_words(Order order) {
  switch (order) {
    case Order::breadth_first: return "breadth first";
    case Order::depth_first: return "depth first";
    default: return "automatic";
  }
}

std::string verdict_words(const Stream& out, const Query& query, Verdict verdict) {
  switch (verdict) {
    case Verdict::satisfied: return out.paint(Colour::green, "Formula is satisfied.");
    case Verdict::not_satisfied: return out.paint(Colour::red, "Formula is NOT satisfied.");
    case Verdict::maybe:
      return out.paint(Colour::yellow,
                       seeks_example(query) ? "Formula MAY be satisfied." : "Formula MAY NOT be satisfied.");
    default: return out.paint(Colour::yellow, "Aborted.");
  }
}

struct Extremum {
  std::string relation;
  std::string number;
};

Extremum extremum(const std::string& value, bool is_sup) {
  const char* const weak = is_sup ? "<=" : ">=";
  if (value == "unbounded") return is_sup ? Extremum{"<", "∞"} : Extremum{">", "-∞"};
  if (value == "none") return {weak, is_sup ? "-∞" : "∞"};
  const std::size_t sign = value.find_first_not_of("<=>");
  return {sign == 0 ? weak : value.substr(0, sign), value.substr(sign)};
}

void print_extrema(Stream& out, Dialect dialect, const Query& query, const std::vector<std::string>& values) {
  const bool is_sup = query.kind == Query::Kind::sup;
  std::vector<std::string> numbers;
  std::string lines;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const auto [relation, number] = extremum(values[i], is_sup);
    numbers.push_back(number);
    lines += fmt::format("{} {} {}\n", printable(query.measures[i].text), relation, number);
  }
  if (dialect == Dialect::v4) {
    out.print("{}:\n{}\n", is_sup ? "sup" : "inf", join(numbers, ", "));
  } else {
    out.print("{}: {}:\n{}", is_sup ? "sup" : "inf", join(numbers, ", "), lines);
  }
}

void print_intervals(Stream& out, const Query& query, const std::vector<std::string>& values) {
  out.write("bounds:\n");
  for (std::size_t i = 0; i < values.size(); ++i) out.print("{}: {}\n", printable(query.measures[i].text), values[i]);
}

void print_list(Stream& out, std::string_view title, const std::vector<std::string>& items) {
  out.print(" -- {}: {}\n", title, items.size());
  for (const std::string& item : items) out.print("      {}\n", printable(item));
}

void print_coverage(Stream& out, const std::optional<Coverage>& coverage) {
  if (!coverage) return out.write(" -- No coverage: it takes a safety proof, which explores every state.\n");
  const auto names = [](const std::vector<Coverage::Item>& items) {
    std::vector<std::string> list(items.size());
    std::ranges::transform(items, list.begin(), &Coverage::Item::name);
    return list;
  };
  print_list(out, "Locations never reached", names(coverage->unreached_locations));
  print_list(out, "Edges never fired", names(coverage->unfired_edges));
}

std::string describe_constraint(const frontend::Network& network, const ConstraintUse& use) {
  const auto& owner = *std::ranges::find(network.templates, use.template_name, &frontend::Template::name);
  if (use.in_invariant) {
    return fmt::format("{} in {}, invariant of {}", use.text, owner.name, owner.locations[use.index].name);
  }
  const frontend::Template::Edge& edge = owner.edges[use.index];
  return fmt::format("{} in {}, guard of {} -> {}", use.text, owner.name, owner.name_of(edge.source),
                     owner.name_of(edge.target));
}

void print_constraints(Stream& out, const frontend::Network& network,
                       const std::optional<std::vector<ConstraintUse>>& constraints) {
  if (!constraints) return out.write(" -- No list of clock constraints: it takes a safety proof.\n");
  std::vector<std::string> needed;
  std::vector<std::string> unneeded;
  for (const ConstraintUse& use : *constraints) {
    (use.needed ? needed : unneeded).push_back(describe_constraint(network, use));
  }
  print_list(out, "Clock constraints that the proof needs", needed);
  print_list(out, "Clock constraints that it does not need", unneeded);
}

}  // namespace

/// Clients take the word after "UPPAAL", or the first number, for the version.
void print_version(Stream& out, Dialect dialect) {
  out.print("UPPAAL {} compatible verifier lazyta {}\n", dialect == Dialect::v4 ? "4.1.26" : "5.0.0", LAZYTA_VERSION);
  out.write("This is an independent program that accepts verifyta's models and options.\n");
}

void print_banner(Stream& out, const OutputSettings& settings) {
  out.write("Options for the verification:\n");
  out.print("  Generating {} trace\n", trace_words(settings.options.trace));
  out.print("  Search order is {}\n", order_words(settings.options.order));
  out.print("  Using {} clock bounds where the query allows\n", to_string(settings.options.engine));
  out.print("  Seed is {}\n", settings.options.seed);
  out.write("  State space representation uses difference bound matrices\n");
  if (settings.dialect == Dialect::v5)
    out.write("  Using a hash table of packed integers for discrete state storage\n");
}

void print_heading(Stream& out, const OutputSettings& settings, const Query& query, std::size_t index) {
  const std::string place = !query.xpath.empty() ? query.xpath
                            : query.file.empty() ? fmt::format("--query:{}", index + 1)
                                                 : fmt::format("{}:{}", query.file, query.line);
  out.print("{}\nVerifying formula {} at {}\n", erase_line(settings), index + 1, place);
  // Clients take the next line for the verdict, or search everything for "NOT".
  if (out.is_terminal()) out.print(" -- Formula: {}\n", out.paint(Colour::bold, printable(query.text)));
}

void print_verdict(Stream& out, const OutputSettings& settings, const Query& query, const Result& result) {
  out.print("{} -- {}\n", erase_line(settings), verdict_words(out, query, result.verdict));
  if (!result.values.empty()) {
    if (query.kind == Query::Kind::bounds) {
      print_intervals(out, query, result.values);
    } else {
      print_extrema(out, settings.dialect, query, result.values);
    }
  }
  if (is_answer(result.verdict) && !result.message.empty()) out.print(" -- Note: {}.\n", printable(result.message));
  // Gamma looks for these words on standard output.
  if (result.verdict == Verdict::limit && result.message.find("memory") != std::string::npos) {
    out.write(" -- Out of memory.\n");
  }
}

void print_statistics(Stream& out, const Result& result, const Usage& before) {
  const Counts& counts = result.counts;
  const Usage now = current_usage();
  out.print(" -- States stored : {} states\n", counts.stored);
  out.print(" -- States explored : {} states\n", counts.visited);
  out.print(" -- CPU user time used : {} ms\n", now.user_ms - before.user_ms);
  out.print(" -- Virtual memory used : {} KiB\n", now.virtual_kib);
  out.print(" -- Resident memory used : {} KiB\n", now.resident_kib);
  if (result.answered_by != AnsweredBy::search) out.print(" -- Answered by : {}\n", to_string(result.answered_by));
}

void print_findings(Stream& out, const OutputSettings& settings, const frontend::Network& network,
                    const Result& result) {
  if (settings.options.coverage) print_coverage(out, result.coverage);
  if (settings.options.needed_constraints) print_constraints(out, network, result.constraints);
  if (!result.certificate.empty()) out.print(" -- Certificate written to {}\n", result.certificate.string());
  if (!result.no_certificate.empty()) out.print(" -- No certificate: {}.\n", printable(result.no_certificate));
}

}  // namespace lazyta::apps

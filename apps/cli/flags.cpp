// The table of flags: ours, then verifyta's.
#include "apps/cli/flags.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>
#include <stdexcept>

namespace lazyta::apps {
namespace {

using Value = const std::string&;
using Task = Settings::Task;

constexpr unsigned most_threads = 256;
constexpr std::size_t most_mib = std::size_t{1} << 30;
constexpr double most_seconds = 1e9;

[[noreturn]] void refuse(std::string_view wanted, Value value) {
  throw std::invalid_argument(fmt::format("needs {}, not '{}'", wanted, value));
}

template <typename Number>
Number number(Value value, Number most = std::numeric_limits<Number>::max()) {
  Number result{};
  const char* const end = value.data() + value.size();
  const auto [stop, fault] = std::from_chars(value.data(), end, result);
  const bool in_range = result >= 0 && result <= most;
  if (fault != std::errc{} || stop != end || !in_range) {
    refuse(fmt::format("a {}number from 0 to {}", std::is_integral_v<Number> ? "whole " : "", most), value);
  }
  return result;
}

Value file_name(Value value) {
  if (value.empty()) refuse("a name", value);
  return value;
}

void set_engine(Settings& settings, Value value) {
  for (const Engine engine : {Engine::lazy, Engine::otf, Engine::static_bounds}) {
    if (value != to_string(engine)) continue;
    settings.options.engine = engine;
    return;
  }
  refuse("lazy, otf or static", value);
}

/// Reads "all", "none", or some of the names with commas between them.
template <class Set, class Names>
Set subset(Value value, const Names& names) {
  if (value == "all" || value == "none") return value == "all" ? Set::all() : Set();
  Set chosen;
  for (std::size_t start = 0, end = 0; end != std::string::npos; start = end + 1) {
    end = value.find(',', start);
    const std::string name = value.substr(start, end - start);
    const auto* const found = std::ranges::find(names, name, [](const auto& entry) { return entry.first; });
    if (found == names.end()) {
      std::string known;
      for (const auto& entry : names) known.append(known.empty() ? "" : ",").append(entry.first);
      refuse("all, none, or some of " + known, value);
    }
    chosen.*found->second = true;
  }
  return chosen;
}

void add_formula(Settings& settings, Value value) {
  if (value.find_first_not_of(" \t\r\n") == std::string::npos) refuse("a formula", value);
  settings.formulas.push_back(value);
}

void set_trace(Settings& settings, Value value) {
  constexpr std::array kinds{TraceKind::some, TraceKind::shortest, TraceKind::fastest};
  settings.options.trace = kinds.at(number(value, kinds.size() - 1));
}

/// 2 is a random depth-first order. The rest are heuristics of UPPAAL's, for which ours stands in.
void set_order(Settings& settings, Value value) {
  const int order = number(value, 6);
  settings.options.order = order == 0 ? Order::breadth_first : order <= 2 ? Order::depth_first : Order::automatic;
}

void set_test_mode(Settings& settings, Value value) {
  settings.only_expected = number(value, 1.0) > 0;
  settings.require = settings.require || settings.only_expected;
}

void refuse_modest(Settings& /*settings*/, Value /*value*/) {
  throw std::invalid_argument("is not supported: Modest's semantics of updates can change the verdicts");
}

void ignore(Settings& /*settings*/, Value /*value*/) {}

constexpr auto own = std::to_array<Flag>({
    {"--query", "FORMULA", "check this instead of the model's queries; may be repeated", add_formula},
    {"--engine", "NAME", "the abstraction: lazy (default), otf or static", set_engine},
    {"--reduce", "LIST", "all (default), none, or some of dead,slice,symmetry,order",
     [](Settings& s, Value v) { s.options.reductions = subset<Reductions>(v, reduction_names); }},
    {"--shortcuts", "LIST", "all (default), none, or some of walk,hull",
     [](Settings& s, Value v) { s.options.shortcuts = subset<Shortcuts>(v, shortcut_names); }},
    {"--threads", "N", "worker threads (default: every usable core, on large searches)",
     [](Settings& s, Value v) { s.options.threads = number(v, most_threads); }},
    {"--time-limit", "SECONDS", "give up on a query after this time",
     [](Settings& s, Value v) { s.options.time_limit = number(v, most_seconds); }},
    {"--memory-limit", "MIB", "give up on a query at this much memory",
     [](Settings& s, Value v) { s.options.memory_limit = number(v, most_mib); }},
    {"--json", "", "print one JSON object a line, one for each query", [](Settings& s, Value) { s.json = true; }},
    {"--require", "", "exit with 3 unless each query holds or is as expected",
     [](Settings& s, Value) { s.require = true; }},
    {"--junit", "FILE", "write the results as JUnit XML", [](Settings& s, Value v) { s.junit = file_name(v); }},
    {"--report", "FILE.html", "write a page with the automata, results and traces",
     [](Settings& s, Value v) { s.report = file_name(v); }},
    {"--certificate", "FOLDER", "write the evidence for each answer, for lazyta-certify",
     [](Settings& s, Value v) { s.options.certificate_folder = file_name(v); }},
    {"--coverage", "", "list the locations and edges that no run uses",
     [](Settings& s, Value) { s.options.coverage = true; }},
    {"--constraints", "", "list the clock constraints that a safety proof needs",
     [](Settings& s, Value) { s.options.needed_constraints = true; }},
    {"--verbose", "", "log the course of the run to standard error", [](Settings& s, Value) { s.verbose = true; }},
    {"-h,--help", "", "print this help", [](Settings& s, Value) { s.task = Task::help; }},
    {"-v,--version", "", "print the version", [](Settings& s, Value) { s.task = Task::version; }},
});

constexpr auto verifyta = std::to_array<Flag>({
    {"-t,--diagnostic", "0|1|2", "give a trace: some, the shortest or the fastest", set_trace},
    {"-y,--post-symbolic", "", "show zones in the trace, not clock values",
     [](Settings& s, Value) { s.text_zones = TraceZones::reachable; }},
    {"-Y,--pre-symbolic", "", "likewise, cut down to what can finish the trace",
     [](Settings& s, Value) { s.text_zones = TraceZones::finishing; }},
    {"-f,--prefix", "PREFIX", "write traces for UPPAAL's simulator",
     [](Settings& s, Value v) { s.xtr_prefix = file_name(v); }},
    {"-X,--save-trace", "PREFIX", "write traces as XML", [](Settings& s, Value v) { s.xml_prefix = file_name(v); }},
    {"-o,--search-order", "0|1", "search breadth first or depth first", set_order},
    {"-b", "", "", [](Settings& s, Value) { s.options.order = Order::breadth_first; }},
    {"-d", "", "", [](Settings& s, Value) { s.options.order = Order::depth_first; }},
    {"--query-index", "N", "check only this query, counted from 0",
     [](Settings& s, Value v) { s.only_query = number<std::uint32_t>(v); }},
    {"-u,--summary", "", "print states, time and memory", [](Settings& s, Value) { s.statistics = true; }},
    {"-q,--nosummary", "", "no banner", [](Settings& s, Value) { s.banner = false; }},
    {"-s,--silence-progress", "", "no progress line, colour or escape sequence",
     [](Settings& s, Value) { s.escapes = false; }},
    {"-r,--seed", "N", "seed the random walks",
     [](Settings& s, Value v) { s.options.seed = number<std::uint64_t>(v); }},
    {"-x,--save-document", "FILE", "", [](Settings& s, Value v) { s.saved_model = file_name(v); }},
    {"--test-alpha", "ALPHA", "", set_test_mode},
    {"--stdc-version", "", "", [](Settings& s, Value) { s.task = Task::libc_version; }},
    {"-M,--modest", "", "", refuse_modest},
    {"-k,--key,-l,--lease", "VALUE", "", [](Settings& s, Value) { s.licensing = true; }},
    {"--lease-request,--lease-install", "", "", [](Settings& s, Value) { s.licensing = true; }},

    // These tune UPPAAL's search or trade exactness for memory.
    {"-A,-C,-Z,-W,-T,--reuse-statespace", "", "", ignore},
    {"--state-representation,--discrete-representation,-H,--hashtable-size,-n,--extrapolation,"
     "-S,--statespace-consumption,--exploration,--rand-heur,--rdepth,--rtimeout,--random-semantics",
     "VALUE", "", ignore},

    // These serve statistical and game queries, which are unsupported.
    {"-V,--smc-coverage", "", "", ignore},
    {"-p,--lower-delta,-P,--upper-delta,-a,--alpha,-B,--beta,-E,--epsilon,-i,--u0,-j,--u1,-w,--histogram-bar-width,"
     "--histogram-bar-count,-c,--parametric-comp,-R,--resolution,-D,--discretization,--truncation-error,"
     "--truncation-time-error,-L,--probability-log,-F,--sampling-time,-O,--simulation-format,-G,--fmu,"
     "--backwards-order,--priority-order,--strategy-store,--generate-strategy,--learning-method,--good-runs,"
     "--total-runs,--runs-pr-state,--eval-runs,--max-iterations,--max-imitation,--reset-no-better,"
     "--max-reset-learning,--filter,--random-search-limit,--deterministic-search-limit,--qlearning-alpha,"
     "--split-upper-t,--split-lower-t,--split-ks,--split-filter-rate,--split-filter-val,--discount,"
     "--indifference-smoothing,--indifference-scale",
     "VALUE", "", ignore},
});

std::string describe_flags(std::span<const Flag> flags) {
  std::string text;
  for (const Flag& flag : flags) {
    if (flag.help.empty()) continue;
    const std::string_view name = flag.names.substr(0, flag.names.find(','));
    text += fmt::format("  {:<22}{}\n", fmt::format("{} {}", name, flag.value), flag.help);
  }
  return text;
}

}  // namespace

std::span<const Flag> own_flags() { return own; }
std::span<const Flag> verifyta_flags() { return verifyta; }

std::string help_text() {
  return fmt::format(R"(Usage: lazyta [OPTION]... MODEL [QUERIES]
Verify a network of timed automata. MODEL is an UPPAAL .xml, .xta or .ta file.
The queries are those of QUERIES, else the model's, else the .q file's beside it.

Options:
{}
Options as in verifyta (its others are accepted too):
{}
Examples:
  lazyta model.xml
  lazyta model.xml --query 'A[] not deadlock' -t1
  lazyta model.xml --require --junit results.xml --report report.html

Exit status: 0 if every query was answered, either way; 1 if not; 3 if --require is not met.
)",
                     describe_flags(own), describe_flags(verifyta));
}

}  // namespace lazyta::apps

// The lazyta library: load a UPPAAL model and verify its queries. It prints nothing, never exits, and keeps no global
// state.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace lazyta {

/// A fault in a model or a query, and where it is. Lines and columns count from 1; 0 means unknown.
struct Diagnostic {
  std::string message;     ///< A sentence without its full stop: "Unknown identifier: lenght".
  std::string file;        ///< As it was given to `Model::load`.
  int line = 0;            ///< In the file.
  int column = 0;          ///< In the file, in characters.
  std::string xpath;       ///< The XML element; empty in a text file.
  int element_line = 0;    ///< Inside that element; in a text file, the same as `line`.
  std::string context;     ///< "template Gate, guard of Free -> Occ".
  std::string excerpt;     ///< The faulty line of text.
  int excerpt_offset = 0;  ///< Where the fault starts in `excerpt`, in bytes.
  int excerpt_length = 0;  ///< In bytes.
  std::string hint;        ///< "did you mean 'length'?", or empty.
};

/// Thrown by `Model::load` with every fault that it found.
class LoadError : public std::runtime_error {
 public:
  explicit LoadError(std::vector<Diagnostic> diagnostics)
      : std::runtime_error(diagnostics.at(0).file + ": " + diagnostics.at(0).message),
        diagnostics_(std::move(diagnostics)) {}
  [[nodiscard]] const std::vector<Diagnostic>& diagnostics() const { return diagnostics_; }

 private:
  std::vector<Diagnostic> diagnostics_;
};

enum class Verdict { satisfied, not_satisfied, maybe, unsupported, error, limit };
enum class Engine { lazy, otf, static_bounds };
enum class Order { automatic, breadth_first, depth_first };
enum class TraceKind { none, some, shortest, fastest };
/// Which zones a trace carries: all that its edges reach, or only the part that can finish the trace.
enum class TraceZones { none, reachable, finishing };

[[nodiscard]] std::string_view to_string(Verdict verdict);
[[nodiscard]] std::string_view to_string(Engine engine);

struct Counts {
  std::uint64_t visited = 0;   ///< Nodes whose successors were computed.
  std::uint64_t stored = 0;    ///< Uncovered nodes.
  std::uint64_t discrete = 0;  ///< Distinct discrete states.
  std::uint64_t waiting = 0;   ///< Nodes still to visit.
};

struct Options {
  Engine engine = Engine::lazy;
  Order order = Order::automatic;
  unsigned threads = 0;          ///< 0: every core, once a search is large enough to gain.
  double time_limit = 0;         ///< Seconds for one query; 0: none.
  std::size_t memory_limit = 0;  ///< MiB for the process; 0: what the machine or container has left.
  TraceKind trace = TraceKind::none;
  TraceZones trace_zones = TraceZones::none;
  bool coverage = false;                         ///< Fill `Result::coverage` after a full exploration.
  bool needed_constraints = false;               ///< Fill `Result::constraints` after a safety proof.
  std::filesystem::path certificate_folder;      ///< Where to write the evidence; empty: nowhere.
  const std::atomic<bool>* interrupt = nullptr;  ///< Once true, every query ends with `limit`.
  std::function<void(const Counts&)> progress;   ///< Called a few times a second, from one thread at a time.
};

/// A run of the network. Times are exact multiples of 1 / `ticks_per_unit`, which is a power of ten.
struct Trace {
  struct Process {
    std::string name;
    std::vector<std::string> locations;
  };
  struct Edge {
    std::size_t process = 0;
    std::size_t edge = 0;              ///< Position among its template's edges, in file order.
    std::vector<std::int32_t> select;  ///< The values of its select variables.
  };
  /// left - right < constant, or <=. Clock 0 is always zero, clock i is `clocks[i - 1]`, and the one after the last is
  /// the time since the start.
  struct Constraint {
    std::size_t left = 0;
    std::size_t right = 0;
    std::int64_t constant = 0;
    bool strict = false;
  };
  /// The run enters a state, waits, and leaves it by `edges`.
  struct State {
    std::vector<std::uint32_t> locations;
    std::vector<std::int32_t> variables;
    std::vector<std::int64_t> clocks;        ///< On entry, in ticks.
    std::int64_t delay = 0;                  ///< In ticks.
    std::vector<std::int64_t> clocks_after;  ///< After the delay, in ticks.
    std::vector<Edge> edges;       ///< The sender first; an edge out of a branch point follows the edge into it.
    std::vector<Constraint> zone;  ///< After the delay: every finite bound, if `Options::trace_zones`.
  };
  /// Why an edge out of the last state can never be taken.
  struct Blocked {
    Edge edge;
    std::string reason;
  };
  enum class Ending {
    goal,                ///< The last state is the one that the query asks about.
    invalid_evaluation,  ///< An evaluation in the last state, or on an edge out of it, is invalid.
    loop,                ///< The edges from `loop_start` on can be repeated for ever.
    deadlock,            ///< No edge can be taken any more.
    endless_delay,       ///< The run waits in the last state for ever.
  };

  std::vector<Process> processes;
  std::vector<std::string> variables;
  std::vector<std::string> clocks;
  std::int64_t ticks_per_unit = 1;
  std::vector<State> states;  ///< Never empty; only the last has no edges.
  Ending ending = Ending::goal;
  std::size_t loop_start = 0;    ///< With `loop`: the state whose locations and variables the last one repeats.
  std::vector<Blocked> blocked;  ///< If the last state is a deadlock.
};

/// What no run of the network does.
struct Coverage {
  struct Item {
    std::size_t process = 0;
    std::size_t index = 0;  ///< Position among the template's locations or edges, in file order.
    std::string name;       ///< "Gate.Occ", "Gate.Free -> Gate.Occ".
  };
  std::vector<Item> unreached_locations;
  std::vector<Item> unfired_edges;
};

/// A clock constraint as written in a template. The verdict stands if all that are not needed are deleted.
struct ConstraintUse {
  std::string text;  ///< "x <= 5".
  std::string template_name;
  bool in_invariant = false;  ///< Otherwise in a guard.
  std::size_t index = 0;      ///< Position among the template's locations or edges, in file order.
  bool needed = false;
};

struct Result {
  Verdict verdict = Verdict::error;
  std::vector<std::string> values;      ///< For sup, inf and bounds, one for each expression: "7", "<5", "unbounded".
  std::string message;                  ///< The cause of any verdict but the first two, or a remark on a missing part.
  std::vector<Diagnostic> diagnostics;  ///< Where that cause is, if it has a place.
  std::optional<Trace> trace;
  std::optional<Coverage> coverage;
  std::optional<std::vector<ConstraintUse>> constraints;
  std::filesystem::path certificate;  ///< The file written for this query, if any.
  std::string no_certificate;         ///< Otherwise, if one was asked for, why there is none.
  bool certificate_failed = false;    ///< There is evidence, but it could not be written.
  Engine engine = Engine::lazy;       ///< The engine that really ran.
  Counts counts;
  double seconds = 0;
  double peak_mib = 0;  ///< Of the whole process.
};

namespace frontend {
struct Network;
}

/// A checked and instantiated model with its queries. It is immutable, and copies share their data.
class Model {
 public:
  /// Reads an .xml, .xta or .ta file. The queries are `formulas` if there are any; else those of `query_file` if it is
  /// given; else those in the model; else those of the .q file beside it. Throws LoadError. A faulty query does not
  /// throw: its verdict is `error`.
  static Model load(const std::filesystem::path& file, const std::filesystem::path& query_file = {},
                    const std::vector<std::string>& formulas = {});
  /// The same for XML or XTA in memory.
  static Model parse(std::string_view text, const std::vector<std::string>& formulas = {});

  /// The same under the `time_limit`, `memory_limit` and `interrupt` of `options`. If one of them stops the loading,
  /// the model still lists its queries, and the verdict of each is `limit`. Only without any is that a LoadError.
  static Model load(const std::filesystem::path& file, const std::filesystem::path& query_file,
                    const std::vector<std::string>& formulas, const Options& options);
  static Model parse(std::string_view text, const std::vector<std::string>& formulas, const Options& options);

  [[nodiscard]] std::size_t query_count() const;
  [[nodiscard]] const std::string& formula(std::size_t query) const;
  /// For lazyta's own programs: the type is not part of the interface.
  [[nodiscard]] const frontend::Network& network() const { return *network_; }

 private:
  explicit Model(std::shared_ptr<const frontend::Network> network) : network_(std::move(network)) {}
  std::shared_ptr<const frontend::Network> network_;
};

/// Answers a model's queries. Those that need only the discrete states share one exploration.
class Verifier {
 public:
  explicit Verifier(Model model, Options options = {});
  Verifier(Verifier&& other) noexcept;
  Verifier& operator=(Verifier&& other) noexcept;
  ~Verifier();

  /// `query` counts from 0. Faults of the model and exhausted limits are verdicts, not exceptions.
  [[nodiscard]] Result verify(std::size_t query);

 private:
  struct Implementation;
  std::unique_ptr<Implementation> implementation_;
};

}  // namespace lazyta

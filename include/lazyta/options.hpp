// How queries are to be answered, and within which limits.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "lazyta/counts.hpp"
#include "lazyta/reductions.hpp"
#include "lazyta/shortcuts.hpp"

namespace lazyta {

enum class Engine { lazy, otf, static_bounds };
enum class Order { automatic, breadth_first, depth_first };
enum class TraceKind { none, some, shortest, fastest };
/// Which zones a trace carries: all that its edges reach, or only the part that can finish the trace.
enum class TraceZones { none, reachable, finishing };

[[nodiscard]] std::string_view to_string(Engine engine);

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
  /// Those that a search may use. If absent: all, but none for `A[] true`, whose counts are a model's size.
  std::optional<Reductions> reductions;
  /// The queries that will be asked; if empty, all. A search that several can share is reduced for all of them at once.
  std::vector<std::size_t> planned_queries;
  /// Those that may run beside a search. If absent: all, but none for `A[] true`, or if an `order` is chosen.
  std::optional<Shortcuts> shortcuts;
  std::uint64_t seed = 0;  ///< Of the walks.
};

}  // namespace lazyta

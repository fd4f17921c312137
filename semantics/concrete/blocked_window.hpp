// The delays after which a guard or an invariant holds in one concrete state, each end with the words for its cause.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "semantics/concrete/concrete_run.hpp"
#include "semantics/steps/plain_state.hpp"

namespace lazyta::semantics::blocked {

struct Reason {
  std::string kind;  ///< Equal for reasons that differ only in their figures.
  std::string text;
};

[[nodiscard]] Reason plain(const std::string& text);
[[nodiscard]] Reason invalid(const frontend::EvaluationFault& fault);
[[nodiscard]] std::string one_line(std::string_view text);

/// What narrows a window.
struct Cause {
  std::string subject;      ///< "the guard x >= 5".
  std::string values;       ///< " (x = 3)", or empty.
  bool afterwards = false;  ///< It is an invariant of the state that an action leads to.

  /// For a cause that no delay satisfies.
  [[nodiscard]] Reason falsity() const;
};

/// `Delays` with a cause for each end. Once empty, it keeps its first reason.
class Window {
 public:
  struct End {
    WideTicks position = 0;
    std::string time;  ///< The bound, as a decimal; empty where time stops outright.
    Cause cause;
  };

  [[nodiscard]] bool empty() const { return reason_.has_value(); }
  [[nodiscard]] const Reason& why_empty() const { return *reason_; }
  [[nodiscard]] bool contains(const Window& other) const;
  /// The same window, with causes that name their process.
  [[nodiscard]] Window of(const std::string& process) const;
  /// Pieces that each lie inside or outside each of the guards.
  [[nodiscard]] std::vector<Window> split(const std::vector<Window>& guards) const;

  void start_at(const End& first);
  void end_at(const End& last);
  void stop_time(const std::string& subject) { end_at({0, "", {subject}}); }
  void intersect(const Window& other);
  void close(Reason reason);

 private:
  void close_if_crossed();

  End first_;
  std::optional<End> last_;
  std::optional<Reason> reason_;
};

/// Narrows windows by the guards and invariants of a run's state. While that state performs an action, they are those
/// of its target.
class Labels {
 public:
  explicit Labels(const ConcreteRun<PlainState>& run) : run_(run), state_(run.state()), network_(state_.network()) {}

  /// "Gate.Occ".
  [[nodiscard]] std::string where(std::size_t process) const;

  void meet_guard(Window& window, std::size_t process, const frontend::Edge& edge);
  void meet_invariant(Window& window, std::size_t process, bool afterwards);

 private:
  /// A guard or an invariant, and the words around each of its conjuncts.
  struct Label {
    std::string_view text;
    std::string_view noun;
    std::string owner;
    bool afterwards = false;
  };

  [[nodiscard]] ClockValue clock(ClockId id) const;
  void meet(Window& window, const frontend::Conjunction& conjunction, const Label& label);
  void meet_comparison(Window& window, const frontend::Conjunct& conjunct, const Label& label);
  [[nodiscard]] Cause describe(frontend::Place place, const Label& label, const std::vector<ClockId>& clocks,
                               frontend::ExprId expression);
  [[nodiscard]] std::vector<frontend::Address> variables_read(frontend::ExprId expression);

  const ConcreteRun<PlainState>& run_;
  PlainState& state_;
  const frontend::Network& network_;
};

}  // namespace lazyta::semantics::blocked

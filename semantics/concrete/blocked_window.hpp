// The delays after which a guard or an invariant holds in one concrete state, each end with the words for its cause.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/network/evaluator.hpp"
#include "frontend/network/network.hpp"
#include "lazyta/trace.hpp"

namespace lazyta::semantics::blocked {

/// A 32-bit bound times the ticks in a unit may not fit in 64 bits.
__extension__ using Ticks = __int128;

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

/// An interval of delays. Position 2k is exactly k ticks and 2k + 1 is all between k and k + 1, so that strict and weak
/// ends compare as plain integers. Once empty, it keeps its first reason.
class Window {
 public:
  struct End {
    Ticks position = 0;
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

/// A concrete state: the last of a trace, or one that an action leads to from there.
class Moment {
 public:
  Moment(const frontend::Network& network, const Trace& trace);

  [[nodiscard]] std::uint32_t location(std::size_t process) const;
  /// "Gate.Occ".
  [[nodiscard]] std::string where(std::size_t process) const;
  std::int32_t evaluate(frontend::ExprId expression) { return evaluator_.evaluate(expression); }

  /// Runs an update, if there is one. A clock that it assigns no longer depends on the delay before the action.
  void run(frontend::ExprId update);
  void move(std::size_t process, std::uint32_t target);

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
  /// Its value after a delay d is `ticks + rate * d`.
  struct Clock {
    Ticks ticks = 0;
    int rate = 0;
  };

  void stop_clocks(std::size_t process);
  void meet(Window& window, const frontend::Conjunction& conjunction, const Label& label);
  void meet_comparison(Window& window, const frontend::Conjunct& conjunct, const Label& label);
  [[nodiscard]] Cause describe(frontend::Place place, const Label& label, const std::vector<std::size_t>& clocks,
                               frontend::ExprId expression);
  [[nodiscard]] std::vector<frontend::Address> variables_read(frontend::ExprId expression);
  [[nodiscard]] std::string decimal(Ticks ticks) const;

  const frontend::Network& network_;
  frontend::Evaluator evaluator_;
  Ticks ticks_per_unit_;
  std::vector<Clock> clocks_;  ///< By number; clock 0 is always zero.
};

}  // namespace lazyta::semantics::blocked

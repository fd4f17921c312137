// Follows a path in exact zones. Every valuation of the present zone is reached by a real run.
//
// The path may have a loop. If the zone at its start is inside aLU of that at its end, under bounds that take in all
// that the loop and the rest of the path rely on, then the loop can be repeated any number of times before that rest.
//
// There is one clock more than the network's, which only a *tick* resets. A tick needs it to be at least 1.
#pragma once

#include <functional>
#include <optional>

#include "certifier/node_view.hpp"
#include "certifier/reader.hpp"

namespace lazyta::certifier {

class ZonePath {
 public:
  /// Is shown each waypoint: all the valuations on the way there, and those at it.
  using Watch = std::function<void(const Zone& on_the_way, const Zone& there)>;

  explicit ZonePath(semantics::PlainState& state);
  ZonePath(const ZonePath&) = delete;
  ZonePath& operator=(const ZonePath&) = delete;

  /// Reads the path and follows it to its last waypoint. Returns the number of steps. All here throw Refusal or Fault.
  std::size_t follow(Reader& reader, const Watch& watch);
  /// Must come after all questions about the end, if there `has_loop`.
  void check_loop() const;

  [[nodiscard]] const Zone& zone() const { return node_.zone; }
  /// Whether the loop has begun.
  [[nodiscard]] bool has_loop() const { return loop_start_.has_value(); }
  /// Whether that makes the clock grow by at least 1 in each round, and it is not assigned afterwards.
  [[nodiscard]] bool loop_raises(semantics::ClockId clock) const { return loop_ticks_ && !clocks_[clock].is_assigned; }

  // In the present state. The path relies on each answer from then on.
  bool holds_throughout(const Zone& zone, semantics::PlainProperty property);
  bool holds_somewhere(semantics::PlainProperty property, semantics::Atoms more);
  /// Lets all the time pass that may. Whether that has no bound, or no step is possible meanwhile.
  bool waits_out(const Watch& watch);
  /// That the clock's value in the zone is its true one.
  void require_running(semantics::ClockId clock) const;

 private:
  struct Clock {
    bool has_stopped = false;  ///< Since it was last assigned. The zone has it running all the same.
    bool is_assigned = false;  ///< Since the loop has begun.
    ClockBounds needed;        ///< At the start of the loop.
  };
  /// What a simulator must keep of an atom: that it holds, that it fails, or whichever is the case.
  enum class Truth : std::uint8_t { holds, fails, either };
  struct Mark {
    std::vector<semantics::Word> state;
    Zone zone;
    std::vector<Clock> clocks;
  };

  void pass_waypoint(const Constraints& waypoint, bool waits, const Watch& watch);
  void take_step(std::span<const semantics::EdgeRef> edges, bool ticks);
  void rely_on_abstainers(const semantics::Step& step);
  void rely_on(semantics::Atoms atoms, Truth truth);
  [[nodiscard]] Mark mark() const;

  semantics::PlainState& state_;
  NodeView view_;
  std::vector<semantics::Atom> asked_;
  Node node_;
  std::vector<Clock> clocks_;  ///< By number.
  std::optional<Mark> loop_start_;
  std::optional<Mark> loop_end_;
  bool loop_ticks_ = false;
};

}  // namespace lazyta::certifier

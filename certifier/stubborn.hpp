// Checks that a node may follow only the steps that start with its *held* edges.
//
// The verifier finds them backwards, from what they depend on. This goes forwards: it works out all that can happen
// while no held edge fires, the *outside*, and checks that none of it matters. docs/reductions.md has the proof.
#pragma once

#include <optional>
#include <vector>

#include "certifier/generators.hpp"
#include "semantics/steps/dependencies.hpp"

namespace lazyta::certifier {

struct StubbornClaim {
  [[nodiscard]] bool follows(const semantics::Step& step) const {
    return held.empty() || std::ranges::count(held, step.edges[0]) > 0;
  }

  std::vector<semantics::EdgeRef> held;  ///< Empty if the node follows all its steps.
  std::optional<semantics::Atom> instant;
};

class StubbornCheck {
 public:
  /// Reads the numbering of the locations. Both throw Refusal.
  StubbornCheck(Reader& reader, semantics::PlainState& state, semantics::PlainProperty goal,
                const Generators& generators);
  /// In the current state, whose node `filter` speaks for. None of `steps` has a fault.
  void check(const StubbornClaim& claim, std::span<const semantics::Step> steps, const semantics::Filter& filter);

 private:
  using Dependencies = semantics::Dependencies;
  using Edge = Dependencies::Edge;

  /// What is known of the guard of an edge out of a current location.
  struct Guard {
    bool is_valid = true;
    const Dependencies::Resources* cause = nullptr;  ///< It is false, and stays so while these are not written.
  };

  [[nodiscard]] bool is_ruled_out(std::vector<semantics::Atom> atoms) const;
  [[nodiscard]] Guard evaluate(const Edge& edge) const;
  void evaluate_guards(std::uint64_t most_steps);
  void check_conditions(std::span<const semantics::Step> steps);
  void find_outside();
  [[nodiscard]] bool is_ready(const Edge& edge) const;
  [[nodiscard]] bool can_start(const Edge& edge) const;
  template <class Test>
  [[nodiscard]] bool any_partner(const Edge& edge, const Test& test) const;
  [[nodiscard]] bool is_time_stopped(std::span<const semantics::Step> steps) const;
  void check_instant(std::span<const semantics::Step> steps) const;
  void check_independence(std::span<const semantics::Step> steps) const;
  [[nodiscard]] bool is_key(const semantics::Step& step) const;
  [[nodiscard]] bool makes_progress(const semantics::Step& step) const;
  [[nodiscard]] bool may_have_invalid_guard(const Edge& edge) const;

  [[nodiscard]] const Edge& edge(semantics::EdgeRef ref) const {
    return dependencies_.edges()[dependencies_.id_of(ref)];
  }
  [[nodiscard]] std::size_t id(const Edge& edge) const { return dependencies_.id_of(edge.ref); }
  [[nodiscard]] bool is_written(const Dependencies::Resources& resources) const {
    return std::ranges::any_of(resources, [&](auto resource) { return written_[resource]; });
  }
  [[nodiscard]] bool stays(std::uint32_t process) const {
    return !written_[dependencies_.in(process, state_.location_index(process))];
  }

  semantics::PlainState& state_;
  semantics::Footprints footprints_;
  Dependencies dependencies_;
  Dependencies::Resources observed_;
  bool observes_deadlock_;
  std::vector<std::vector<std::int64_t>> numbering_;

  // The node that is being checked.
  const StubbornClaim* claim_ = nullptr;
  const semantics::Filter* filter_ = nullptr;
  bool is_committed_ = false;
  bool time_passes_ = false;                  ///< Delays are part of the outside.
  std::vector<std::optional<Guard>> guards_;  ///< By edge, like the next two.
  std::vector<bool> is_held_;
  std::vector<bool> is_outside_;
  std::vector<bool> reached_;  ///< By resource: a process may get to this location. The next two are by resource too.
  std::vector<bool> written_;
  std::vector<bool> read_;
};

}  // namespace lazyta::certifier

#include "checker/evidence/real_path.hpp"

#include <algorithm>
#include <map>

#include "checker/evidence/actions.hpp"
#include "semantics/steps/symmetry/automorphism.hpp"

namespace lazyta::checker {
namespace {

/// For each slot of the present visit, the one that it is in the real run.
class RealNames {
 public:
  RealNames(const semantics::Symmetry* symmetry, const frontend::Network& written)
      : symmetry_(symmetry),
        written_(written),
        real_(symmetry == nullptr ? semantics::Slots() : symmetry->layout().identity()) {}

  [[nodiscard]] const semantics::Slots& slots() const { return real_; }

  void follow(std::span<const SlotSource> renaming) {
    const semantics::Slots before = real_;
    for (std::size_t slot = 0; slot < renaming.size(); ++slot) real_[slot] = before[renaming[slot].slot];
  }

  [[nodiscard]] Path::Visit of(const Path::Visit& visit) const {
    Path::Visit real{
        .waypoints = visit.waypoints, .edges = visit.edges, .ticks = visit.ticks, .is_one_case = visit.is_one_case};
    if (std::ranges::is_sorted(real_)) return real;
    semantics::Permutation permutation = symmetry_->layout().permutation(real_);
    std::uint64_t budget = UINT64_MAX;  // The same comparisons have ended before.
    semantics::Automorphism automorphism(written_, permutation, budget);
    try {
      for (semantics::EdgeRef& edge : real.edges) edge = automorphism.image_of(edge);
    } catch (const semantics::Asymmetry&) {
      throw LimitReached("A step could not be renamed; --reduce dead,slice,order avoids that");
    }
    if (!real.edges.empty()) std::ranges::sort(std::span(real.edges).subspan(1), {}, &semantics::EdgeRef::process);

    permutation.clocks.push_back(permutation.clocks.size());  // The checker's own.
    for (zones::Conjunction& waypoint : real.waypoints) {
      for (zones::Constraint& constraint : waypoint)
        constraint = {permutation.clocks[constraint.left], permutation.clocks[constraint.right], constraint.bound};
    }
    return real;
  }

 private:
  const semantics::Symmetry* symmetry_;
  const frontend::Network& written_;
  semantics::Slots real_;
};

/// The last visit of a loop, which goes on as the loop's first does.
Path::Visit going_round_again(const Path& path) {
  const Path::Visit& first = path.visits[path.loop_start];
  Path::Visit again = first;
  if (path.loop_end) return again;
  again.waypoints = path.visits.back().waypoints;
  again.finish(first.waypoints.back());
  return again;
}

}  // namespace

Path real_path(const Path& path, const semantics::Plan& plan, const semantics::Program& program,
               const frontend::Network& written) {
  const semantics::Product exact(program, semantics::Differences::as_atoms());
  semantics::State state(exact, program.stop);
  RealNames names(plan.symmetry.get(), written);
  names.follow(path.first_renaming);
  Path real{.ending = path.ending};
  const auto take = [&](const Path::Visit& visit) {
    state.check_stop();
    real.visits.push_back(names.of(visit));
    names.follow(visit.renaming);
    if (path.ending == Trace::Ending::loop) take_without_clocks(real.visits.back().edges, state);
  };

  const std::span<const Path::Visit> all(path.visits.begin(), path.visits.end() - 1);
  const std::span<const Path::Visit> steps = all.first(path.loop_end.value_or(all.size()));
  std::map<std::pair<semantics::Slots, std::vector<Word>>, std::size_t> round_starts;
  const auto is_new_round = [&] {
    const auto [start, is_new] =
        round_starts.try_emplace({names.slots(), {state.packed().begin(), state.packed().end()}}, real.visits.size());
    real.loop_start = start->second;
    return is_new;
  };
  if (path.ending != Trace::Ending::loop) {
    std::ranges::for_each(steps, take);
  } else {
    std::ranges::for_each(steps.first(path.loop_start), take);
    for (bool is_first = true; is_new_round(); is_first = false) {
      if (!is_first && real.visits.size() > path.visits.size() + tuning::longest_unrolled_loop)
        throw LimitReached(
            "The loop takes too many rounds to come back to the same state; --reduce none may find a shorter one");
      take(is_first ? steps[path.loop_start] : going_round_again(path));
      std::ranges::for_each(steps.subspan(path.loop_start + 1), take);
    }
  }
  if (path.loop_end) real.loop_end = real.visits.size();
  std::ranges::for_each(all.subspan(steps.size()), take);
  real.visits.push_back(names.of(path.visits.back()));
  return real;
}

Path with_loop_twice(Path path) {
  if (path.ending != Trace::Ending::loop) return path;
  const std::size_t end = path.loop_end.value_or(path.visits.size() - 1);
  std::vector<Path::Visit> round{going_round_again(path)};
  round.insert(round.end(), path.visits.data() + path.loop_start + 1, path.visits.data() + end);
  path.visits.insert(path.visits.begin() + static_cast<std::ptrdiff_t>(end), round.begin(), round.end());
  ++path.loop_start;
  path.loop_end = end + 1;
  return path;
}

}  // namespace lazyta::checker

#include "semantics/code/static_bounds.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

namespace lazyta::semantics {
namespace {

bool raise_to(std::int32_t& bound, std::int32_t at_least) {
  return at_least > std::exchange(bound, std::max(bound, at_least));
}

std::int32_t capped(std::int64_t constant) {
  return static_cast<std::int32_t>(std::clamp<std::int64_t>(constant, no_bound, max_clock_constant));
}

bool always_valid(const frontend::Network& network, frontend::ExprId id) {
  using frontend::Op;
  if (id == frontend::no_expr) return true;
  const Op op = network[id].op;
  const bool total =
      op == Op::constant || op == Op::load || op == Op::logical_not || (op >= Op::bit_and && op <= Op::conditional);
  return total && std::ranges::all_of(network[id].operands,
                                      [&](frontend::ExprId operand) { return always_valid(network, operand); });
}

}  // namespace

StaticBounds::StaticBounds(const Product& product)
    : program_(product.program),
      constants_(product.constants),
      lower_(program_.network.clocks.size() + 2, no_bound),
      upper_(lower_) {
  for (const frontend::Process& process : program_.network.processes) add_process(process);
  add_differences(product.differences);
  // A higher step blocks where its guard and its target's invariant hold, so any atom may appear negated.
  if (program_.has_priorities) make_symmetric();
}

/// The bounds of the atom if `plain`, and of its negation if `negated`.
void StaticBounds::add_comparison(const frontend::ClockComparison& comparison, bool plain, bool negated,
                                  std::vector<ClockBounds>& output) {
  program_.stop.check();
  const Range constants = constants_.of(comparison.bound);
  if (comparison.right != frontend::no_expr || constants.empty()) return;
  const std::int32_t constant = capped(constants.max);
  if (constant == 0 &&
      (comparison.relation == frontend::Op::less || comparison.relation == frontend::Op::greater_equal))
    return;
  const bool upper = comparison.relation == frontend::Op::less || comparison.relation == frontend::Op::less_equal;
  raise_to(largest_, constant);
  program_.ranges.clocks(comparison.left).for_each([&](ClockId clock) {
    output.push_back(
        {clock, (upper ? negated : plain) ? constant : no_bound, (upper ? plain : negated) ? constant : no_bound});
  });
}

void StaticBounds::add_process(const frontend::Process& process) {
  const std::size_t locations = process.locations.size();
  std::vector<std::vector<ClockBounds>> own(locations);
  const auto add_all = [&](const frontend::Conjunction& conjunction, bool negated, std::size_t location) {
    for (const frontend::Conjunct& conjunct : conjunction) {
      if (conjunct.test == frontend::no_expr) add_comparison(conjunct.comparison, true, negated, own[location]);
    }
  };
  struct Predecessor {
    std::uint32_t location;
    SureCellSet assigned_clocks;
  };
  std::vector<std::vector<Predecessor>> predecessors(locations);
  for (std::size_t location = 0; location < locations; ++location)
    add_all(process.locations[location].invariant, false, location);
  for (const frontend::Edge& edge : process.edges) {
    const bool may_abstain =
        edge.sync == frontend::Sync::receive && program_.may_use(edge, &frontend::Channel::broadcast);
    add_all(edge.guard, may_abstain, edge.source);
    const SureCellSet written = program_.accesses.of(edge.update).surely_written;
    predecessors[edge.target].push_back({edge.source, written.intersection(program_.accesses.clock_cells())});
  }

  // Each bound spreads backwards until the clock is assigned. The largest goes first, so a location is entered once.
  struct Seed {
    std::int32_t constant;
    std::uint32_t location;
  };
  std::map<std::pair<ClockId, bool>, std::vector<Seed>> seeds;
  for (std::uint32_t location = 0; location < locations; ++location) {
    for (const ClockBounds& bounds : own[location]) {
      if (bounds.lower != no_bound) seeds[{bounds.clock, false}].push_back({bounds.lower, location});
      if (bounds.upper != no_bound) seeds[{bounds.clock, true}].push_back({bounds.upper, location});
    }
  }
  std::vector<std::vector<ClockBounds>>& result = local_.emplace_back(locations);
  for (auto& [key, starts] : seeds) {
    program_.stop.check();
    const auto [clock, upper] = key;
    const frontend::Address cell = program_.network.clocks[clock - 1].cell;
    std::ranges::sort(starts, std::greater{}, &Seed::constant);
    for (const Seed& seed : starts) {
      for (std::vector<std::uint32_t> pending{seed.location}; !pending.empty();) {
        const std::uint32_t location = pending.back();
        pending.pop_back();
        if (result[location].empty() || result[location].back().clock != clock) result[location].push_back({clock});
        if (!raise_to(upper ? result[location].back().upper : result[location].back().lower, seed.constant)) continue;
        for (const Predecessor& predecessor : predecessors[location]) {
          if (!predecessor.assigned_clocks.contains(cell)) pending.push_back(predecessor.location);
        }
      }
    }
  }
}

/// When one clock of a difference is assigned, each cut becomes a bound on the other, plain and negated.
void StaticBounds::add_differences(const Differences& differences) {
  for (const Difference& difference : differences.all()) {
    if (difference.cuts.empty()) continue;
    const auto after = [&](ClockId assigned, std::uint32_t cut) {
      // A drift treats the value of the stopped clock as if it had been assigned.
      const std::int32_t stopped_at = program_.clocks[assigned].may_stop ? differences.drift_precision() : no_bound;
      require({.clock = assigned, .upper = stopped_at});
      const std::int32_t highest = std::max(constants_.highest_assigned(assigned), stopped_at);
      if (highest < 0) return;
      const Atom atom = difference.under(cut, {assigned, highest});
      require({atom.clock, capped(atom.constant), capped(atom.constant)});
    };
    after(difference.left, 0);
    after(difference.right, difference.cuts.size() - 1);
  }
}

void StaticBounds::require(const ClockBounds& bounds) {
  const std::int32_t larger = std::max(bounds.lower, bounds.upper);
  raise_to(lower_[bounds.clock], bounds.lower);
  raise_to(upper_[bounds.clock], bounds.upper);
  raise_to(largest_, larger);
}

void StaticBounds::require(const frontend::Formula& formula, bool negated) {
  // An invalid evaluation is met where the alternatives before it are false, so their atoms may appear negated.
  bool may_fail = false;
  formula.for_each([&](const frontend::Formula& part) {
    for (const frontend::ExprId id : {part.test, part.comparison.left, part.comparison.right, part.comparison.bound}) {
      may_fail = may_fail || !always_valid(program_.network, id);
    }
  });
  add_formula(formula, may_fail || !negated, may_fail || negated);
}

void StaticBounds::add_formula(const frontend::Formula& formula, bool plain, bool negated) {
  if (formula.kind == Formula::Kind::comparison) {
    std::vector<ClockBounds> found;
    add_comparison(formula.comparison, plain, negated, found);
    for (const ClockBounds& bounds : found) require(bounds);
  }
  if (formula.kind == Formula::Kind::negation) std::swap(plain, negated);
  for (const frontend::Formula& part : formula.parts) add_formula(part, plain, negated);
}

/// The checker's own clock steers no step of the network.
void StaticBounds::make_symmetric() {
  symmetric_.resize(program_.network.clocks.size());
  std::iota(symmetric_.begin(), symmetric_.end(), 1);
}

void StaticBounds::make_symmetric(ClockId clock) {
  const auto place = std::ranges::lower_bound(symmetric_, clock);
  if (place == symmetric_.end() || *place != clock) symmetric_.insert(place, clock);
}

bool StaticBounds::are_kept_by(const Permutation& permutation) const {
  for (ClockId clock = 1; clock < permutation.clocks.size(); ++clock) {
    if (lower_[clock] != lower_[permutation.clocks[clock]] || upper_[clock] != upper_[permutation.clocks[clock]])
      return false;
  }
  const auto corresponds = [&](const std::vector<ClockBounds>& from, const std::vector<ClockBounds>& to) {
    return from.size() == to.size() && std::ranges::all_of(from, [&](const ClockBounds& bounds) {
             const ClockId clock = permutation.clocks[bounds.clock];
             const auto image = std::ranges::lower_bound(to, clock, {}, &ClockBounds::clock);
             return image != to.end() && image->clock == clock && image->lower == bounds.lower &&
                    image->upper == bounds.upper;
           });
  };
  for (std::size_t process = 0; process < local_.size(); ++process) {
    if (!std::ranges::equal(local_[process], local_[permutation.processes[process]], corresponds)) return false;
  }
  return true;
}

void StaticBounds::at(const State& state, std::vector<std::int32_t>& lower, std::vector<std::int32_t>& upper) const {
  lower = lower_;
  upper = upper_;
  for (std::uint32_t process = 0; process < local_.size(); ++process) {
    for (const ClockBounds& bounds : local_[process][state.location_index(process)]) {
      raise_to(lower[bounds.clock], bounds.lower);
      raise_to(upper[bounds.clock], bounds.upper);
    }
  }
  for (const ClockId clock : symmetric_) lower[clock] = upper[clock] = std::max(lower[clock], upper[clock]);
}

}  // namespace lazyta::semantics

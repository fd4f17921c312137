// The certifier's two tests on aLU(Z), against the definition of simulation on a grid that meets every region of two
// clocks.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <random>

#include "certifier/deadlock.hpp"
#include "certifier/node.hpp"

namespace lazyta::certifier {
namespace {

using semantics::Atom;
using Point = std::array<int, 3>;  ///< By clock number.

/// Constants are multiples of `unit`. Valuations are even, so that there is a delay between any two of interest.
constexpr int unit = 6;
constexpr int horizon = 6 * unit;

class Sampler {
 public:
  explicit Sampler(unsigned seed) : engine_(seed) {}

  int between(int min, int max) { return min + static_cast<int>(engine_() % (max - min + 1)); }

  Node node() {
    Node node{.zone = Zone(Zone(), 2)};
    const auto bound = [&] { return std::max(-1, unit * between(-1, 2)); };
    for (const semantics::ClockId clock : {1, 2}) node.bounds.push_back({clock, bound(), bound()});
    for (int left = between(1, 4); left > 0; --left) {
      const std::size_t row = between(0, 2);
      const std::size_t other = (row + between(1, 2)) % 3;
      static_cast<void>(node.zone.constrain({row, other, below(unit * between(-2, 2)) + between(0, 1)}));
    }
    return node;
  }

  std::vector<Atom> atoms(int least, int most, bool only_upper = false) {
    std::vector<Atom> atoms;
    for (const std::size_t count = between(least, most); atoms.size() < count;) {
      const Atom atom{static_cast<semantics::ClockId>(between(1, 2)),
                      static_cast<Atom::Relation>(between(0, only_upper ? 1 : 3)), unit * between(0, 2)};
      if (!atom.trivial()) atoms.push_back(atom);
    }
    return atoms;
  }

 private:
  std::mt19937 engine_;
};

template <class Predicate>
bool some_point(const Predicate& predicate) {
  for (int x = 0; x <= horizon; x += 2) {
    for (int y = 0; y <= horizon; y += 2) {
      if (predicate(Point{0, x, y})) return true;
    }
  }
  return false;
}

/// The valuations that simulate a point form a box.
bool stands_for(const Node& node, const Point& point) {
  Zone box = node.zone;
  for (const std::size_t x : {1, 2}) {
    const ClockBounds& bounds = node.bounds[x];
    if (!box.constrain({0, x, point[x] > bounds.lower ? below(-bounds.lower) : at_most(-point[x])})) return false;
    if (point[x] <= bounds.upper && !box.constrain({x, 0, at_most(point[x])})) return false;
  }
  return true;
}

bool satisfies(const Point& point, int delay, semantics::Atoms atoms) {
  return std::ranges::all_of(atoms, [&](const Atom& atom) { return atom.holds_at(point[atom.clock] + delay); });
}

bool can_move(const Situation& situation, const Point& point) {
  for (int delay = 0; delay <= (situation.may_delay ? 2 * unit + 1 : 0); ++delay) {
    if (!satisfies(point, delay, situation.invariant)) break;
    for (const semantics::Step& step : situation.steps) {
      if (satisfies(point, delay, step.guard)) return true;
    }
  }
  return false;
}

TEST(Abstraction, ANodeCoversExactlyTheZonesThatItStandsFor) {
  int covered = 0;
  for (unsigned seed = 0; seed < 400; ++seed) {
    Sampler sample(seed);
    const Node target = sample.node();
    const Node source{target.bounds, sample.node().zone};
    const std::vector<semantics::Assignment> assignments(sample.between(0, 1), {2, unit * sample.between(0, 1)});
    const bool escapes = some_point([&](Point point) {
      if (!stands_for(source, point)) return false;
      for (const semantics::Assignment& assigned : assignments) point[assigned.clock] = assigned.value;
      return !stands_for(target, point);
    });
    const Image image(source, source.zone, assignments, 2);
    ASSERT_EQ(image.cover_by(target, std::array<semantics::ClockId, 3>{0, 1, 2}),
              escapes ? Cover::zone_escapes : Cover::holds)
        << seed;
    covered += escapes ? 0 : 1;
  }
  EXPECT_GT(covered, 50);
  EXPECT_LT(covered, 350);
}

TEST(Abstraction, DeadlockIsDecidedExactlyOnWhatANodeStandsFor) {
  std::array<int, 2> found{};
  for (unsigned seed = 0; seed < 600; ++seed) {
    Sampler sample(seed);
    Node node = sample.node();
    const bool may_delay = sample.between(0, 2) > 0;
    if (may_delay) node.zone.delay();
    const std::vector<Atom> invariant = sample.atoms(0, 2, true);
    const std::vector<Atom> atoms = sample.atoms(0, 1);
    std::vector<std::vector<Atom>> guards(sample.between(1, 4));
    std::vector<semantics::Step> steps(guards.size());
    for (std::size_t index = 0; index < steps.size(); ++index) steps[index].guard = guards[index] = sample.atoms(1, 2);
    const Situation situation{node, invariant, may_delay, steps};

    for (const bool moves : {false, true}) {
      const bool exists = some_point([&](const Point& point) {
        return satisfies(point, 0, invariant) && satisfies(point, 0, atoms) && stands_for(node, point) &&
               can_move(situation, point) == moves;
      });
      ASSERT_EQ((moves ? may_move : may_deadlock)(situation, atoms), exists) << seed;
      found[moves ? 1 : 0] += exists ? 1 : 0;
    }
  }
  for (const int count : found) {
    EXPECT_GT(count, 100);
    EXPECT_LT(count, 500);
  }
}

}  // namespace
}  // namespace lazyta::certifier

// The paper's `disabled` and `newbounds` on single zones: examples, and the invariants that they must keep.
#include "checker/graph/bounds_rules.hpp"

#include "checker/graph/pieces.hpp"
#include "zones/profile.hpp"
#include "zones/random_zones.hpp"

namespace lazyta::checker {
namespace {

using semantics::Assignment;
using zones::Dbm;
using Relation = Atom::Relation;

constexpr ClockId x = 1;
constexpr ClockId y = 2;
constexpr ClockId z = 3;
constexpr std::array<ClockId, 4> all_clocks{0, x, y, z};
constexpr std::int32_t largest = 6;
constexpr std::array<std::int32_t, 4> static_bounds{0, largest, largest, largest};
constexpr zones::Axis full_axis{4, all_clocks.data(), static_bounds.data()};
constexpr zones::Matrix full_shape{nullptr, 4, 4, zones::Width::narrow};

struct OwnedBounds {
  OwnedBounds() { view.clear(); }

  /// As "Lx=2 Uy=1".
  std::string text() const {
    std::string all;
    for (const bool upper : {false, true}) {
      for (const ClockId clock : {x, y, z}) {
        const std::int32_t bound = upper ? view.upper(clock) : view.lower(clock);
        if (bound >= 0)
          all += std::string(all.empty() ? "" : " ") + "LU"[upper] + "0xyz"[clock] + "=" + std::to_string(bound);
      }
    }
    return all;
  }

  std::vector<std::byte> bytes = std::vector<std::byte>(zones::LuBounds::bytes(full_shape));
  zones::LuBounds view{bytes.data(), full_shape};
};

/// A node that has no bounds yet.
struct BareNode {
  explicit BareNode(const Dbm& zone, std::vector<Atom> atoms = {}, Engine engine = Engine::lazy)
      : invariant(std::move(atoms)) {
    zones::write_profile(zone, full_axis, full_axis, full_shape.width, profile.data());
    source.load({full_axis, full_axis}, {profile.data(), 4, 4, full_shape.width}, invariant);
    rules.start(engine, bounds.view);
  }

  void new_bounds(const std::vector<Atom>& guard, const std::vector<Assignment>& assignments, const OwnedBounds& target,
                  bool may_delay = true) {
    TargetBounds finite(all_clocks.size());
    finite.read({full_axis, full_axis, may_delay}, target.view);
    rules.new_bounds(guard, assignments, finite);
  }
  /// The atoms of the guard and the invariant that the bounds cover.
  zones::Conjunction taken(std::vector<Atom> atoms) const {
    atoms.insert(atoms.end(), invariant.begin(), invariant.end());
    std::erase_if(atoms, [&](const Atom& atom) {
      return atom.constant > (atom.upper() ? bounds.view.upper(atom.clock) : bounds.view.lower(atom.clock));
    });
    return conjunction_of(atoms);
  }

  std::vector<Atom> invariant;
  std::vector<std::byte> profile = std::vector<std::byte>(full_shape.capacity());
  SymbolicState source{4};
  OwnedBounds bounds;
  BoundsRules rules{source, 4};
};

Dbm equal_clocks() {
  Dbm zone = Dbm::origin(4);
  zone.delay();
  return zone;
}

TEST(Disabled, TakesOneLowerAndOneUpperAtom) {
  BareNode node(equal_clocks());
  node.rules.disabled(std::vector<Atom>{{z, Relation::less, 6}, {x, Relation::greater, 2}, {y, Relation::less, 1}});
  EXPECT_EQ(node.bounds.text(), "Lx=2 Uy=1");
  EXPECT_TRUE(node.rules.raised());
}

TEST(Disabled, TakesAnAtomOfTheInvariant) {
  BareNode node(equal_clocks(), {{z, Relation::less_equal, 5}, {y, Relation::less_equal, 2}});
  node.rules.disabled(std::vector<Atom>{{x, Relation::greater, 2}});
  EXPECT_EQ(node.bounds.text(), "Lx=2 Uy=2");
}

TEST(Disabled, TakesNothingForAtomsThatExcludeEachOther) {
  BareNode node(equal_clocks(), {{x, Relation::less_equal, 2}});
  node.rules.disabled(std::vector<Atom>{{x, Relation::greater, 2}});
  EXPECT_EQ(node.bounds.text(), "");
  EXPECT_FALSE(node.rules.raised());
}

TEST(Disabled, PrefersTheAtomsThatTheNodeHas) {
  BareNode node(equal_clocks());
  node.bounds.view.raise_upper(z, 1);
  node.rules.disabled(std::vector<Atom>{{x, Relation::greater, 2}, {y, Relation::less, 1}, {z, Relation::less, 1}});
  EXPECT_EQ(node.bounds.text(), "Lx=2 Uz=1");
}

TEST(Enabled, TakesTheGuardAndTheInvariantOnlyInTheBaseline) {
  for (const Engine engine : {Engine::lazy, Engine::otf}) {
    BareNode node(equal_clocks(), {{y, Relation::less_equal, 4}}, engine);
    node.rules.enabled(std::vector<Atom>{{x, Relation::greater, 2}});
    EXPECT_EQ(node.bounds.text(), engine == Engine::otf ? "Lx=2 Uy=4" : "");
  }
}

TEST(NewBounds, PassOnlyThoseOfTheClocksThatAreNotAssigned) {
  BareNode node(equal_clocks());
  OwnedBounds target;
  target.view.raise_lower(x, 3);
  target.view.raise_upper(y, 2);
  node.new_bounds({}, {{y, 0}}, target);
  EXPECT_EQ(node.bounds.text(), "Lx=3");
}

TEST(NewBounds, LeaveAGuardThatTheTargetCannotSee) {
  BareNode node(equal_clocks());
  node.new_bounds({{x, Relation::greater, 2}, {y, Relation::less, 5}}, {}, {});
  EXPECT_EQ(node.bounds.text(), "");
}

TEST(NewBounds, TakeTheLowerAtomThatPushesAClockPastItsUpperBound) {
  BareNode node(equal_clocks());
  OwnedBounds target;
  target.view.raise_upper(y, 1);
  node.new_bounds({{x, Relation::greater, 2}}, {}, target);
  EXPECT_EQ(node.bounds.text(), "Lx=2 Uy=1");
}

TEST(NewBounds, TakeAnUpperAtomOnlyIfNoDelayUndoesIt) {
  OwnedBounds target;
  target.view.raise_lower(y, 3);
  for (const bool may_delay : {true, false}) {
    BareNode node(equal_clocks());
    node.new_bounds({{x, Relation::less_equal, 1}}, {}, target, may_delay);
    EXPECT_EQ(node.bounds.text(), may_delay ? "Ly=3" : "Ly=3 Ux=1");
  }
}

/// The test of Herbreteau, Srivathsan and Walukiewicz, on exact zones.
bool is_inside_alu(const Dbm& zone, const Dbm& other, const zones::LuBounds& bounds) {
  for (const ClockId u : all_clocks) {
    for (const ClockId l : all_clocks) {
      if (u != l && bounds.upper(u) >= 0 && bounds.lower(l) >= 0 && zone.at(0, u) >= zones::at_most(-bounds.upper(u)) &&
          other.at(l, u) < zone.at(l, u) && zones::plus(other.at(l, u), zones::below(-bounds.lower(l))) < zone.at(0, u))
        return false;
    }
  }
  return true;
}

std::vector<Atom> random_atoms(zones::Dice& dice, int most, bool only_upper) {
  std::vector<Atom> atoms;
  for (int count = dice.between(0, most); count > 0; --count) {
    const Atom atom = atom_of(dice.atom(dice.between(x, z), only_upper || dice.flip(), largest));
    if (!atom.trivial()) atoms.push_back(atom);
  }
  return atoms;
}

TEST(BoundsRules, TheAtomsTakenDoAllThatTheWholeGuardDoes) {
  int disabled = 0;
  int needed_an_atom = 0;
  for (std::uint64_t seed = 0; seed < 20'000; ++seed) {
    SCOPED_TRACE(seed);
    zones::Dice dice(seed);
    const Dbm zone = dice.zone(4, largest);
    BareNode node(zone, random_atoms(dice, 1, true));
    const std::vector<Atom> guard = random_atoms(dice, 3, false);
    Dbm real = zone;
    Dbm relaxed = zone;
    if (!real.constrain(conjunction_of(node.invariant))) continue;
    const bool enabled = real.constrain(conjunction_of(guard));
    ASSERT_EQ(node.source.enables(guard), enabled);
    if (!enabled) {
      node.rules.disabled(guard);
      Dbm anywhere = Dbm::of(4, conjunction_of(node.invariant));
      if (!anywhere.constrain(conjunction_of(guard))) continue;
      ASSERT_FALSE(relaxed.constrain(node.taken(guard)));
      ++disabled;
      continue;
    }

    OwnedBounds target;
    std::vector<Assignment> assignments;
    for (const ClockId clock : {x, y, z}) {
      if (dice.flip()) target.view.raise_lower(clock, dice.between(0, largest));
      if (dice.flip()) target.view.raise_upper(clock, dice.between(0, largest));
      if (dice.between(0, 3) == 0) assignments.push_back({clock, dice.flip() ? 0 : dice.between(0, largest)});
    }
    const bool may_delay = dice.between(0, 3) != 0;
    node.new_bounds(guard, assignments, target, may_delay);
    relaxed.constrain(node.taken(guard));
    Dbm unguarded = zone;
    for (Dbm* successor : {&real, &relaxed, &unguarded}) {
      for (const auto& [clock, value] : assignments) successor->assign(clock, value);
      if (may_delay) successor->delay();
    }
    ASSERT_TRUE(is_inside_alu(relaxed, real, target.view));
    needed_an_atom += is_inside_alu(unguarded, real, target.view) ? 0 : 1;
  }
  EXPECT_GT(disabled, 1000);
  EXPECT_GT(needed_an_atom, 1000);
}

}  // namespace
}  // namespace lazyta::checker

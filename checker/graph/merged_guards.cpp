#include "checker/graph/merged_guards.hpp"

#include <algorithm>

#include "checker/graph/symbolic_state.hpp"
#include "internal/tuning.hpp"

namespace lazyta::checker {
namespace {

bool is_as_tight(const Atom& atom, const Atom& other) {
  return atom.clock == other.clock && atom.upper() == other.upper() && bound_of(atom) <= bound_of(other);
}

/// Whether `other` holds wherever all of `guard` but that one atom does.
bool makes_up_for(Atoms other, Atoms guard, const Atom& dropped) {
  return std::ranges::all_of(other, [&](const Atom& needed) {
    const auto gives_it = [&](const Atom& atom) {
      return is_as_tight(&atom == &dropped ? atom.negated() : atom, needed);
    };
    return std::ranges::any_of(guard, gives_it);
  });
}

}  // namespace

void merge_guards(std::span<std::vector<Atom>> guards) {
  for (bool has_changed = guards.size() <= tuning::most_guards_to_merge; std::exchange(has_changed, false);) {
    for (std::vector<Atom>& guard : guards) {
      const auto is_needless = [&](const Atom& atom) {
        return std::ranges::any_of(guards, [&](const std::vector<Atom>& other) {
          return &other != &guard && makes_up_for(other, guard, atom);
        });
      };
      if (const auto needless = std::ranges::find_if(guard, is_needless); needless != guard.end()) {
        guard.erase(needless);
        has_changed = true;
      }
    }
  }
}

}  // namespace lazyta::checker

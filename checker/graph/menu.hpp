// The steps of a discrete state, listed once for all its zones. A state that is expanded a second time gets a menu, and
// from then on the model's code no longer runs for it.
//
// A menu holds the steps of every zone, and each conjunction that the enumeration asks its filter about. Asking the
// real filter about the same conjunctions thus refuses, and takes bounds for, all that a fresh enumeration would.
#pragma once

#include <atomic>
#include <optional>
#include <span>
#include <vector>

#include "checker/storage/store.hpp"
#include "semantics/code/state.hpp"

namespace lazyta::checker {

/// What a step does to the clocks, as many links and menus share it.
struct ClockEffect {
  Atoms guard;
  std::span<const semantics::Assignment> assignments;

  [[nodiscard]] static ClockEffect of(Blobs::Id id, const Store& store) {
    const std::span<const Word> words = store.list<Word>(id);
    const Atoms atoms(reinterpret_cast<const Atom*>(words.data() + 1), words[0]);
    const auto* const first = reinterpret_cast<const semantics::Assignment*>(atoms.data() + atoms.size());
    return {atoms, {first, reinterpret_cast<const semantics::Assignment*>(words.data() + words.size())}};
  }
};

struct MenuItem {
  Blobs::Id effect = none;
  std::atomic<StateId> target = none;  ///< Once it is known.
  Blobs::Id packed_target = none;      ///< Until then. With neither, the item is only a question for the filter.
};

class Menus {
 public:
  Menus(Store& store, Store::Hands& hands) : store_(store), hands_(hands) {}

  /// Notes an expansion of the state, which `successors` is at, and gives its menu if it has one by now.
  std::optional<std::span<MenuItem>> visit(StateId state, semantics::Successors& successors,
                                           semantics::Machine& machine);
  Blobs::Id intern(const ClockEffect& effect);

 private:
  std::uint32_t compose(semantics::Successors& successors, semantics::Machine& machine);

  Store& store_;
  Store::Hands& hands_;
  std::vector<Word> words_;
  std::vector<Blobs::Id> questions_;
};

}  // namespace lazyta::checker

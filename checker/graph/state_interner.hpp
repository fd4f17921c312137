// Adds a discrete state to the store, and works out what it says about the clocks.
#pragma once

#include <vector>

#include "checker/storage/store.hpp"

namespace lazyta::checker {

class StateInterner {
 public:
  StateInterner(Store& store, Store::Allocators& allocators);

  /// For a state that the store did not have a moment ago: its id, and whether this call has added it. Throws Fault for
  /// a clock rate that has no valid value.
  std::pair<StateId, bool> add(std::span<const Word> packed, const Word* key, std::uint64_t hash);
  /// The state that the last call has added, unpacked.
  [[nodiscard]] semantics::State& added() { return added_; }

 private:
  struct Axes {
    ListId rows = ListId::none;
    ListId columns = ListId::none;
  };

  const Axes& axes();
  ListId intern_axis(const std::vector<std::int32_t>& own, const std::vector<std::int32_t>& other);
  ListId intern_stopped_clocks();

  Store& store_;
  Store::Allocators& allocators_;
  semantics::State added_;
  std::size_t location_words_;
  Word last_location_mask_;
  std::vector<Axes> recent_axes_;
  std::vector<Word> recent_locations_;  ///< That each of those belongs to.
  std::vector<std::int32_t> lower_;     ///< The static bounds, by clock.
  std::vector<std::int32_t> upper_;
  std::vector<std::int32_t> axis_;
};

}  // namespace lazyta::checker

#include "checker/graph/state_interner.hpp"

#include <algorithm>
#include <utility>

namespace lazyta::checker {

StateInterner::StateInterner(Store& store, Store::Allocators& allocators)
    : store_(store),
      allocators_(allocators),
      added_(store.space.product, store.budget.stop()),
      location_words_(std::max<std::size_t>(1, (store.space.product.codec.location_bits() + 31) / 32)),
      last_location_mask_(~std::uint64_t{0} << (32 * location_words_ - store.space.product.codec.location_bits())),
      recent_axes_(1 << tuning::recent_axes_bits),
      recent_locations_(location_words_ << tuning::recent_axes_bits),
      axis_(2 * store.space.bounds.dimension()) {}

std::pair<StateId, bool> StateInterner::add(std::span<const Word> packed, const Word* key, std::uint64_t hash) {
  added_.enter(packed);
  const Axes& found = axes();
  StoredClocks clocks{.rows = found.rows, .columns = found.columns, .may_delay = added_.may_delay()};
  if (clocks.may_delay && store_.space.product.program.has_rates) clocks.stopped = intern_stopped_clocks();
  return store_.add_state(key, hash, clocks, allocators_);
}

/// The axes depend on the locations alone, so recent ones are remembered. With rates, the static bounds are needed
/// for the stopped clocks too, and are computed each time.
inline const StateInterner::Axes& StateInterner::axes() {
  constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15;
  const std::span<const Word> packed = added_.packed();
  const std::size_t last = location_words_ - 1;
  std::uint64_t hash = (packed[last] & last_location_mask_) * golden_ratio;
  for (std::size_t word = 0; word < last; ++word) hash = (hash + packed[word]) * golden_ratio;
  const std::size_t slot = hash >> (64 - tuning::recent_axes_bits);

  Word* const locations = &recent_locations_[slot * location_words_];
  Word difference = (std::exchange(locations[last], packed[last]) ^ packed[last]) & last_location_mask_;
  for (std::size_t word = 0; word < last; ++word)
    difference |= std::exchange(locations[word], packed[word]) ^ packed[word];
  Axes& recent = recent_axes_[slot];
  if (difference != 0 || recent.rows == ListId::none || store_.space.product.program.has_rates) {
    recent = {};  // In case a limit interrupts this.
    store_.space.bounds.at(added_, lower_, upper_);
    recent = {intern_axis(lower_, upper_), intern_axis(upper_, lower_)};
  }
  return recent;
}

/// A profile's axis has the clocks with a bound of its own kind; a DBM's has those with either.
ListId StateInterner::intern_axis(const std::vector<std::int32_t>& own, const std::vector<std::int32_t>& other) {
  const std::vector<std::int32_t>& also = store_.kind == Store::Zones::profiles ? own : other;
  std::size_t size = 1;
  for (std::size_t clock = 1; clock < own.size(); ++clock) {
    axis_[size] = static_cast<std::int32_t>(clock);
    size += std::max(own[clock], also[clock]) != semantics::no_bound ? 1 : 0;
  }
  axis_[size] = 0;
  for (std::size_t index = 1; index < size; ++index) axis_[size + index] = own[axis_[index]];
  return store_.intern_list<std::int32_t>({axis_.data(), 2 * size}, allocators_);
}

/// A stopped clock that has no bound is not tracked, and costs no precision.
ListId StateInterner::intern_stopped_clocks() {
  std::vector<ClockId> stopped;
  const std::span<const ClockId> all_stopped = added_.stopped_clocks();
  for (const ClockId clock : all_stopped) {
    if (std::max(lower_[clock], upper_[clock]) != semantics::no_bound) stopped.push_back(clock);
  }
  if (std::ranges::binary_search(all_stopped, store_.own_clock_stops_with)) stopped.push_back(lower_.size() - 1);
  if (stopped.empty()) return ListId::none;
  store_.approximate = true;
  return store_.intern_list<ClockId>(stopped, allocators_);
}

}  // namespace lazyta::checker

// What the rules ask of every process in every state. Most answers are no, so they are kept as one byte for each
// process, and a loop visits only the processes that say yes.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

namespace lazyta::semantics {

/// Of a location.
enum class Trait : std::uint8_t {
  committed = 1,
  freezes_time = 2,
  has_invariant = 4,
  varying_invariant = 8,
  starts_actions = 16,  ///< It has an internal edge or a sender.
  computed_receivers = 32,
  urgent_senders = 64,
  rates = 128,
};

template <class Location>
[[nodiscard]] std::uint8_t traits_of(const Location& location) {
  const auto bit = [](Trait trait, bool has_it) { return has_it ? static_cast<unsigned>(trait) : 0U; };
  return bit(Trait::committed, location.committed) | bit(Trait::freezes_time, location.freezes_time) |
         bit(Trait::has_invariant, !location.invariant.empty()) |
         bit(Trait::varying_invariant, !location.fixed_invariant) |
         bit(Trait::starts_actions, !location.internal.empty() || !location.senders.empty()) |
         bit(Trait::computed_receivers, !location.computed_receivers.empty()) |
         bit(Trait::urgent_senders, !location.urgent_senders.empty()) | bit(Trait::rates, !location.rates.empty());
}

/// Those of each process's location, eight to a word.
class ProcessTraits {
 public:
  explicit ProcessTraits(std::size_t processes) : words_((processes + 7) / 8) {}

  void set(std::uint32_t process, std::uint64_t traits) {
    const std::uint32_t shift = process % 8 * 8;
    words_[process / 8] = (words_[process / 8] & ~(std::uint64_t{0xff} << shift)) | traits << shift;
  }

  /// Visits the processes that have the trait, ascending, until a visit returns true.
  template <class Visit>
  [[gnu::always_inline]] bool any_with(Trait trait, const Visit& visit) const {
    const std::uint64_t in_each_byte = static_cast<std::uint64_t>(trait) * 0x0101010101010101;
    std::uint32_t first = 0;
    for (const std::uint64_t word : words_) {
      for (std::uint64_t left = word & in_each_byte; left != 0; left &= left - 1) {
        if (visit(first + std::countr_zero(left) / 8)) return true;
      }
      first += 8;
    }
    return false;
  }
  [[nodiscard]] bool any_with(Trait trait) const {
    return any_with(trait, [](std::uint32_t) { return true; });
  }
  template <class Visit>
  [[gnu::always_inline]] void for_each_with(Trait trait, const Visit& visit) const {
    any_with(
        trait, [&](std::uint32_t process) __attribute__((always_inline)) {
          visit(process);
          return false;
        });
  }

 private:
  std::vector<std::uint64_t> words_;
};

}  // namespace lazyta::semantics

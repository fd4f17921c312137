// Finds, among the many nodes of one discrete state, the few whose zones are worth comparing with another.
#pragma once

#include <bit>
#include <cstddef>

#include "checker/storage/store.hpp"

namespace lazyta::checker {

/// The last bit of a member's sketch is given up to say that its own bounds may be below the static ones, so that it
/// may cover more than it subsumes. One sieve then sees both.
inline constexpr zones::Sketch may_cover_bit = 1U << 31;
inline constexpr zones::Sieve may_cover_sieve{.all_of = may_cover_bit, .none_of = ~zones::Sketch{0}};

[[nodiscard]] inline zones::Sketch sketch_of(const Store& store, const zones::Matrix& zone) {
  return store.kernels.sketch(zone.data, zone.bytes()) >> 1;
}

/// One bit for each member from `first` on, as far as a sieve takes them at once.
template <class Member>
std::uint64_t sift(const Store& store, std::span<Member> members, std::size_t first, zones::Sieve sieve) {
  static_assert(sizeof(Member) == 3 * sizeof(std::uint32_t) && offsetof(Member, sketch) == 2 * sizeof(std::uint32_t));
  return store.kernels.sift(reinterpret_cast<const std::uint32_t*>(&members[first]),
                            std::min(zones::Sieve::most_records, members.size() - first), sieve);
}

/// Visits the positions of the members that may be inside or around the zone, the newest first, until a visit returns
/// true.
template <class Member, class Visit>
[[gnu::always_inline]] inline bool find_comparable(const Store& store, std::span<Member> members,
                                                   const zones::Matrix& zone, const Visit& visit) {
  const bool is_sketched = members.size() > tuning::members_without_sketch;
  const zones::Sketch sketch = is_sketched ? sketch_of(store, zone) : 0;
  const zones::Sieve comparable{.all_of = sketch, .none_of = ~sketch & ~may_cover_bit};
  for (std::size_t end = members.size(), first = 0; end > 0; end = first) {
    first = end - std::min(end, zones::Sieve::most_records);
    for (std::uint64_t left = is_sketched ? sift(store, members.first(end), first, comparable) : (1U << end) - 1;
         left != 0;) {
      const int last = 63 - std::countl_zero(left);
      left ^= std::uint64_t{1} << last;
      if (visit(first + last)) return true;
    }
  }
  return false;
}

}  // namespace lazyta::checker

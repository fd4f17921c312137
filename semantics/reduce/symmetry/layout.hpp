// A guess at a network's ids: which processes, array elements and values belong to each. Nothing rests on it, since
// every permutation that is used is checked against the code.
//
// An id has a *slot*. In Fischer's protocol, the slot of id 2 holds the process P(2) with its location and clock, and
// the value 2 of `lock`. Slots that hold the same kinds of things form a *class*, and only those can change places.
#pragma once

#include <array>
#include <map>
#include <span>
#include <vector>

#include "semantics/steps/stop_flag.hpp"
#include "semantics/steps/symmetry/permutation.hpp"

namespace lazyta::semantics {

using Slot = std::uint16_t;
using Slots = std::vector<Slot>;

struct IdLayout {
  static constexpr std::uint32_t none = ~std::uint32_t{0};

  /// A cell that belongs to one slot, like `flag[2]`, or to two, like `P(1).seen[2]`. Its *family* has a member for
  /// each choice of slots from their classes.
  struct Member {
    /// How far on in the list the member is that has the images of this one's slots.
    template <class Image>
    [[nodiscard]] std::ptrdiff_t distance_to(const Image& image) const {
      return (image(slots[0]) - std::ptrdiff_t{slots[0]}) * strides[0] +
             (image(slots[1]) - std::ptrdiff_t{slots[1]}) * strides[1];
    }
    [[nodiscard]] bool has_two_slots() const { return strides[1] != 0; }

    frontend::Address cell = 0;
    std::uint32_t family = 0;
    std::array<Slot, 2> slots{};
    std::array<std::uint32_t, 2> strides{};
  };
  /// The values by which the variables of one sort name slots.
  struct Ids {
    std::map<std::int32_t, Slot> slot_of;
    std::vector<std::int32_t> value_of;  ///< By slot.
  };

  /// Throws TooMuchWork.
  IdLayout(const frontend::Network& written, StopFlag stop);

  [[nodiscard]] Slots identity() const;
  /// What takes each slot to its image.
  [[nodiscard]] Permutation permutation(std::span<const Slot> images) const;

  const frontend::Network& network;
  std::vector<Slots> classes;  ///< Each has consecutive slots, at least two.
  std::vector<Member> members;
  std::vector<Ids> ids;
  std::vector<std::uint32_t> ids_of;   ///< By variable; `none` if it holds no ids.
  std::vector<std::uint32_t> item_of;  ///< By cell: the number of its process, variable, clock or channel.
};

}  // namespace lazyta::semantics

// The memory for the states' lists of members. A list that is full moves to a larger block, and its old one is used
// again.
//
// A breadth-first search often lengthens all lists in step, so that nobody wants the small blocks any more. These then
// lie side by side, and are merged.
#pragma once

#include <array>
#include <vector>

#include "checker/storage/arena.hpp"
#include "checker/storage/ids.hpp"

namespace lazyta::checker {

/// The members follow it in memory.
struct MemberList {
  static constexpr std::size_t member_bytes = 12;
  static constexpr std::size_t size_classes = 50;

  /// 1, 2, 3, 4, 6, 8, 12 and so on.
  static constexpr std::size_t capacity(std::size_t size_class) {
    return size_class == 0 ? 1 : (2 + (size_class - 1) % 2) << (size_class - 1) / 2;
  }
  static constexpr std::size_t bytes(std::size_t size_class) { return 4 + capacity(size_class) * member_bytes; }

  std::uint32_t size : 26;
  std::uint32_t size_class : 6;
};

/// One thread's source of them. It may be given back those of any thread.
class MemberLists {
 public:
  explicit MemberLists(Arena<MembersId>& arena) : arena_(arena), fresh_(arena) {}

  /// Only its size class is set.
  MembersId allocate(std::size_t size_class);
  void release(MembersId id);
  [[nodiscard]] std::size_t bytes() const { return fresh_.bytes(); }

 private:
  /// Blocks that follow one another, in the arena's units.
  struct Run {
    std::size_t first;
    std::size_t units;
  };

  [[nodiscard]] MembersId& next_free(MembersId id) const;
  [[nodiscard]] std::size_t units_of(std::size_t size_class, MembersId near) const;
  [[nodiscard]] bool has_room_for(std::size_t size_class) const;
  bool find_room_for(std::size_t size_class);
  void add_free(MembersId id, std::size_t size_class);
  Run take_free(std::size_t size_class);
  void cut_up(Run run);
  void merge();

  Arena<MembersId>& arena_;
  Arena<MembersId>::Blocks fresh_;
  std::array<MembersId, MemberList::size_classes> free_{};  ///< Each free block holds the id of the next.
  Run room_{};                                              ///< What is left of a larger one.
  std::uint64_t classes_with_free_ = 0;
  std::size_t free_count_ = 0;
  std::size_t released_since_merging_ = 0;
};

}  // namespace lazyta::checker

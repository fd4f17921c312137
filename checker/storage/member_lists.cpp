#include "checker/storage/member_lists.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace lazyta::checker {

static_assert(MemberList::bytes(0) == sizeof(MemberList) + MemberList::member_bytes);

inline MembersId& MemberLists::next_free(MembersId id) const {
  return *reinterpret_cast<MembersId*>(arena_.at<MemberList>(id) + 1);
}

inline std::size_t MemberLists::units_of(std::size_t size_class, MembersId near) const {
  return (MemberList::bytes(size_class) - 1) / arena_.record_bytes(near) + 1;
}

MembersId MemberLists::allocate(std::size_t size_class) {
  MembersId id = MembersId::none;
  if (free_[size_class] != MembersId::none) {
    id = static_cast<MembersId>(take_free(size_class).first);
  } else if (has_room_for(size_class) || find_room_for(size_class)) {
    id = static_cast<MembersId>(room_.first);
    room_ = {room_.first + units_of(size_class, id), room_.units - units_of(size_class, id)};
  } else {
    id = fresh_.allocate(MemberList::bytes(size_class));
  }
  arena_.at<MemberList>(id)->size_class = size_class;
  return id;
}

bool MemberLists::has_room_for(std::size_t size_class) const {
  return room_.units > 0 && room_.units >= units_of(size_class, static_cast<MembersId>(room_.first));
}

/// Merging sorts all free blocks, so it waits until many of them are new.
bool MemberLists::find_room_for(std::size_t size_class) {
  cut_up(std::exchange(room_, {}));
  if (classes_with_free_ >> size_class == 0 && released_since_merging_ > tuning::lists_worth_merging + free_count_ / 4)
    merge();
  const std::uint64_t large_enough = classes_with_free_ >> size_class;
  if (large_enough != 0) room_ = take_free(size_class + std::countr_zero(large_enough));
  return large_enough != 0;
}

void MemberLists::release(MembersId id) {
  add_free(id, arena_.at<MemberList>(id)->size_class);
  ++released_since_merging_;
}

inline void MemberLists::add_free(MembersId id, std::size_t size_class) {
  next_free(id) = std::exchange(free_[size_class], id);
  classes_with_free_ |= std::uint64_t{1} << size_class;
  ++free_count_;
}

inline MemberLists::Run MemberLists::take_free(std::size_t size_class) {
  const MembersId id = std::exchange(free_[size_class], next_free(free_[size_class]));
  if (free_[size_class] == MembersId::none) classes_with_free_ ^= std::uint64_t{1} << size_class;
  --free_count_;
  return {static_cast<std::size_t>(id), units_of(size_class, id)};
}

/// Into blocks that are as large as can be. A few bytes may be lost.
void MemberLists::cut_up(Run run) {
  for (auto id = static_cast<MembersId>(run.first); run.units > 0 && run.units >= units_of(0, id);) {
    std::size_t size_class = 0;
    while (size_class + 1 < MemberList::size_classes && units_of(size_class + 1, id) <= run.units) ++size_class;
    add_free(id, size_class);
    run = {run.first + units_of(size_class, id), run.units - units_of(size_class, id)};
    id = static_cast<MembersId>(run.first);
  }
}

void MemberLists::merge() {
  std::vector<Run> blocks;
  blocks.reserve(free_count_);
  while (classes_with_free_ != 0) blocks.push_back(take_free(std::countr_zero(classes_with_free_)));
  std::ranges::sort(blocks, {}, &Run::first);

  // Ids in different pages need not be neighbours in memory.
  const auto continues = [](const Run& run, const Run& next) {
    return next.first == run.first + run.units && next.first % ids_in_page != 0;
  };
  for (std::size_t index = 0; index < blocks.size();) {
    Run run = blocks[index++];
    while (index < blocks.size() && continues(run, blocks[index])) run.units += blocks[index++].units;
    cut_up(run);
  }
  released_since_merging_ = 0;
}

}  // namespace lazyta::checker

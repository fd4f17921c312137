#include "checker/storage/member_lists.hpp"

#include <algorithm>
#include <utility>

namespace lazyta::checker {

static_assert(MemberList::bytes(0) == sizeof(MemberList) + MemberList::member_bytes);

inline MembersId& MemberLists::next_free(MembersId id) const {
  return *reinterpret_cast<MembersId*>(arena_.at<MemberList>(id) + 1);
}

inline std::size_t MemberLists::units_of(std::size_t size_class, MembersId near) const {
  return (MemberList::bytes(size_class) - 1) / arena_.record_bytes(near) + 1;
}

/// Merging sorts all free blocks, so it waits until half of them are new.
MembersId MemberLists::allocate(std::size_t size_class) {
  if (free_[size_class] == MembersId::none && free_count_ > 2 * free_count_after_merging_ + tuning::lists_worth_merging)
    merge_for(size_class);
  MembersId id = free_[size_class];
  if (id == MembersId::none) {
    id = fresh_.allocate(MemberList::bytes(size_class));
  } else {
    free_[size_class] = next_free(id);
    free_count_after_merging_ = std::min(free_count_after_merging_, --free_count_);
  }
  arena_.at<MemberList>(id)->size_class = size_class;
  return id;
}

void MemberLists::release(MembersId id) { add_free(id, arena_.at<MemberList>(id)->size_class); }

inline void MemberLists::add_free(MembersId id, std::size_t size_class) {
  next_free(id) = std::exchange(free_[size_class], id);
  ++free_count_;
}

void MemberLists::merge_for(std::size_t size_class) {
  std::vector<Run> blocks;
  blocks.reserve(free_count_);
  for (std::size_t smaller = 0; smaller < size_class; ++smaller) {
    for (MembersId id = std::exchange(free_[smaller], MembersId::none); id != MembersId::none; id = next_free(id))
      blocks.push_back({static_cast<std::size_t>(id), units_of(smaller, id)});
  }
  free_count_ -= blocks.size();
  std::ranges::sort(blocks, {}, &Run::first);

  // Ids in different pages need not be neighbours in memory.
  for (std::size_t index = 0; index < blocks.size();) {
    Run run = blocks[index++];
    for (; index < blocks.size() && blocks[index].first == run.first + run.units && blocks[index].first % ids_in_page != 0; ++index)
      run.units += blocks[index].units;
    cut_up(run, size_class);
  }
  free_count_after_merging_ = free_count_;
}

/// Into blocks of this class, and then of smaller ones. A few bytes may be lost.
void MemberLists::cut_up(Run run, std::size_t size_class) {
  const auto start = static_cast<MembersId>(run.first);
  for (std::size_t larger = size_class + 1; larger > 0; --larger) {
    const std::size_t units = units_of(larger - 1, start);
    for (; run.units >= units; run = {run.first + units, run.units - units})
      add_free(static_cast<MembersId>(run.first), larger - 1);
  }
}

}  // namespace lazyta::checker

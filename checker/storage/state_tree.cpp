#include "checker/storage/state_tree.hpp"

#include <algorithm>

namespace lazyta::checker {

StateTree::StateTree(std::size_t state_words, Budget& budget, unsigned threads)
    : state_words_(state_words),
      key_words_(state_words > tuning::most_uncompressed_words ? arity : state_words),
      groups_(budget),
      table_(budget, threads) {
  if (!compresses()) return;
  const auto third = [&](std::size_t count) { return static_cast<std::uint32_t>(1 + (state_words - 1) * count / 3); };
  slots_ = {{0, 1}, {1, third(1)}, {third(1), third(2)}, {third(2), third(3)}};
  for (std::size_t slot = 0; slot < slots_.size(); ++slot) add_children(slot);
}

/// The words are spread evenly over as few children as keep the tree as low as it can be.
void StateTree::add_children(std::size_t slot) {
  const Slot parent = slots_[slot];
  if (parent.is_word()) return;
  const std::size_t words = parent.end - parent.first;
  std::size_t capacity = 1;
  while (arity * capacity < words) capacity *= arity;
  const std::size_t children = (words + capacity - 1) / capacity;
  const auto border = [&](std::size_t child) {
    return static_cast<std::uint32_t>(parent.first + words * std::min(child, children) / children);
  };
  slots_[slot].children = slots_.size();
  for (std::size_t child = 0; child < arity; ++child) slots_.push_back({border(child), border(child + 1)});
}

inline const StateTree::Word* StateTree::group_of(Word id) const {
  static constexpr Group zeros{};
  return GroupId{id} == GroupId::all_zeros ? zeros.data() : groups_.at<Word>(GroupId{id});
}

inline StateTree::Word StateTree::intern(const Group& group, Arena<GroupId>::Records& allocator, bool concurrent) {
  if ((group[0] | group[1] | group[2] | group[3]) == 0) return static_cast<Word>(GroupId::all_zeros);
  const std::uint64_t hash = hash_of_key(group.data(), arity);
  const auto matches = [&](GroupId id) {
    const Word* const stored = groups_.at<Word>(id);
    return ((stored[0] ^ group[0]) | (stored[1] ^ group[1]) | (stored[2] ^ group[2]) | (stored[3] ^ group[3])) == 0;
  };
  if (const auto id = table_.find<GroupId>(hash, matches); id != GroupId{}) return static_cast<Word>(id);
  const auto create = [&] {
    const GroupId id = allocator.allocate();
    *groups_.at<Group>(id) = group;
    return id;
  };
  const auto key_of = [&](GroupId id) { return groups_.at<Word>(id); };
  const auto rehash = [](const Word* other) { return hash_of_key(other, arity); };
  return static_cast<Word>(table_.insert<GroupId>(hash, concurrent, matches, create, key_of, rehash));
}

StateTree::Word StateTree::word_at(const Word* key, std::size_t index) const {
  assert(index < state_words_);
  if (!compresses()) return key[index];
  for (const Slot* slot = slots_.data();;) {
    for (; slot->end <= index; ++slot) ++key;
    if (slot->is_word()) return *key;
    key = group_of(*key);
    slot = &slots_[slot->children];
  }
}

std::optional<StateTree::Difference> StateTree::first_difference(const Word* first, const Word* second) const {
  std::size_t place = std::mismatch(first, first + key_words_, second).first - first;
  if (place == key_words_) return std::nullopt;
  if (!compresses()) return Difference{place, first[place], second[place]};
  for (const Slot* slot = &slots_[place];; slot = &slots_[slot->children + place]) {
    if (slot->is_word()) return Difference{slot->first, first[place], second[place]};
    first = group_of(first[place]);
    second = group_of(second[place]);
    place = std::mismatch(first, first + arity, second).first - first;
  }
}

/// It starts at the state of all zeros.
StateTree::Cursor::Cursor(StateTree& tree)
    : tree_(tree), groups_(tree.groups_, sizeof(Group)), words_(tree.state_words_), slots_(tree.slots_.size()) {}

void StateTree::Cursor::read(std::uint32_t first_slot, const Word* group) {
  for (std::uint32_t child = 0; child < arity; ++child) {
    if (slots_[first_slot + child] == group[child]) continue;
    slots_[first_slot + child] = group[child];
    const Slot& slot = tree_.slots_[first_slot + child];
    if (slot.is_word()) {
      words_[slot.first] = group[child];
    } else {
      read(slot.children, tree_.group_of(group[child]));
    }
  }
}

void StateTree::Cursor::compress(std::span<const Word> state, Word* key, bool concurrent) {
  assert(tree_.compresses() && state.size() == words_.size());
  target_ = state.data();
  concurrent_ = concurrent;
  find_change(0);
  write(0, key);
}

inline void StateTree::Cursor::find_change(std::size_t from) {
  const Word* const source = words_.data();
  const std::size_t end = words_.size();
  while (from + arity <= end && std::memcmp(source + from, target_ + from, sizeof(Group)) == 0) from += arity;
  while (from < end && source[from] == target_[from]) ++from;
  next_change_ = from;
}

void StateTree::Cursor::write(std::uint32_t first_slot, Word* group) {
  for (std::uint32_t child = 0; child < arity; ++child) {
    const Slot& slot = tree_.slots_[first_slot + child];
    if (next_change_ >= slot.end) {
      group[child] = slots_[first_slot + child];
    } else if (slot.is_word()) {
      group[child] = target_[slot.first];
      find_change(slot.end);
    } else {
      Group below{};
      if (slot.end - slot.first <= arity) {
        for (std::uint32_t word = slot.first; word < slot.end; ++word) below[word - slot.first] = target_[word];
        find_change(slot.end);
      } else {
        write(slot.children, below.data());
      }
      group[child] = tree_.intern(below, groups_, concurrent_);
    }
  }
}

}  // namespace lazyta::checker

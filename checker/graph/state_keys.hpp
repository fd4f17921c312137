// One thread's way between packed states and the keys by which the store knows them.
#pragma once

#include <utility>
#include <vector>

#include "checker/storage/store.hpp"

namespace lazyta::checker {

class StateKeys {
 public:
  explicit StateKeys(Store& store) : store_(store), source_(store.tree), any_state_(store.tree) {}

  /// Makes a state the source of the steps to come, and gives its words.
  std::span<const Word> enter(StateId state) { return source_.unpack(store_.key(state)); }
  /// The words of any state. They last until the next call.
  std::span<const Word> unpack(const Word* key) { return any_state_.unpack(key); }

  /// Drops the keys that `of` has given, and makes room for so many.
  void start(std::size_t count) {
    if (store_.tree.compresses() && keys_.size() < count * store_.tree.key_words())
      keys_.resize(2 * count * store_.tree.key_words());
    next_ = keys_.data();
  }
  /// It is quick for a state near the source. The key lasts as long as `packed`, or until `start`.
  const Word* of(std::span<const Word> packed) {
    if (!store_.tree.compresses()) return packed.data();
    source_.compress(packed, next_, store_.concurrent);
    return std::exchange(next_, next_ + store_.tree.key_words());
  }
  /// The same, and it lasts until the next call.
  const Word* of_single(std::span<const Word> packed) {
    if (!store_.tree.compresses()) return packed.data();
    source_.compress(packed, single_.data(), store_.concurrent);
    return single_.data();
  }

  [[nodiscard]] std::size_t bytes() const { return source_.bytes(); }

 private:
  Store& store_;
  StateTree::Cursor source_;
  StateTree::Cursor any_state_;  ///< For `unpack`, which must not move the other.
  std::vector<Word> keys_;
  Word* next_ = nullptr;
  std::array<Word, tuning::most_uncompressed_words> single_{};
};

}  // namespace lazyta::checker

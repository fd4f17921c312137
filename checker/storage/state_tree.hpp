// Tree compression of discrete states, after Laarman, van de Pol and Weber (SPIN 2011). It loses nothing.
//
// A long state is cut into groups of four words, each group is stored once and replaced by its id, and so on upwards
// until a few words are left: the state's *key*. Equal states have equal keys. A step changes few words, so its target
// shares nearly all groups with its source, and only the others are looked up. A short state is its own key.
//
//     key     w0    a                 b                 c
//     groups        w1 w2 w3 w4       w5 w6 w7 w8       w9 w10 w11
//
// The first word has the locations, which nearly every step changes, and so stays in the key.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "checker/storage/arena.hpp"
#include "checker/storage/intern_table.hpp"
#include "semantics/steps/step.hpp"

namespace lazyta::checker {

class StateTree {
  using Word = semantics::Word;
  static constexpr std::size_t arity = 4;
  using Group = std::array<Word, arity>;
  enum class GroupId : std::uint32_t { all_zeros };

  /// A place in the tree, which holds a word of the state or the id of a group.
  struct Slot {
    std::uint32_t first = 0;  ///< The words of the state that lie under it.
    std::uint32_t end = 0;
    std::uint32_t children = 0;  ///< If there are several: the first of the slots that its group fills.

    [[nodiscard]] bool is_word() const { return end - first <= 1; }
  };

 public:
  /// One thread's place in the tree. It is at one state, and going to another costs what they differ in.
  class Cursor {
   public:
    explicit Cursor(StateTree& tree);

    /// Goes to a state, and gives its words, which last until it goes on.
    std::span<const Word> unpack(const Word* key) {
      if (!tree_.compresses()) return {key, tree_.state_words_};
      read(0, key);
      return words_;
    }
    /// Writes the key of any state, in a tree that compresses. It stays where it is.
    void compress(std::span<const Word> state, Word* key, bool concurrent);
    [[nodiscard]] std::size_t bytes() const { return groups_.bytes(); }

   private:
    void read(std::uint32_t first_slot, const Word* group);
    void write(std::uint32_t first_slot, Word* group);
    void find_change(std::size_t from);

    StateTree& tree_;
    Arena<GroupId>::Records groups_;
    std::vector<Word> words_;
    std::vector<Word> slots_;  ///< What each holds in that state.

    // During `compress`.
    const Word* target_ = nullptr;
    std::size_t next_change_ = 0;  ///< The first word in which it differs and that is not written yet.
    bool concurrent_ = false;
  };

  /// Where two states first differ, and their words there.
  struct Difference {
    std::size_t index;
    Word first;
    Word second;
  };

  StateTree(std::size_t state_words, Budget& budget, unsigned threads);

  [[nodiscard]] bool compresses() const { return key_words_ < state_words_; }
  [[nodiscard]] std::size_t key_words() const { return key_words_; }
  [[nodiscard]] Word word_at(const Word* key, std::size_t index) const;
  [[nodiscard]] std::optional<Difference> first_difference(const Word* first, const Word* second) const;

 private:
  void add_children(std::size_t slot);
  [[nodiscard]] const Word* group_of(Word id) const;
  Word intern(const Group& group, Arena<GroupId>::Records& allocator, bool concurrent);

  std::size_t state_words_;
  std::size_t key_words_;
  std::vector<Slot> slots_;  ///< Four for the key, and four for each group.
  Arena<GroupId> groups_;
  InternTable table_;
};

}  // namespace lazyta::checker

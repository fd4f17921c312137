// Tree compression loses nothing, whatever the length of a state and wherever a cursor is.
#include "checker/storage/state_tree.hpp"

#include <gtest/gtest.h>

#include <map>
#include <random>

namespace lazyta::checker {
namespace {

using Words = std::vector<semantics::Word>;

TEST(StateTree, AKeyStandsForExactlyOneState) {
  const Options options;
  Budget budget(options);
  std::mt19937 dice(1);
  for (const std::size_t length : {9, 10, 13, 14, 17, 49, 50, 77, 200, 1000}) {
    StateTree tree(length, budget, 1);
    ASSERT_TRUE(tree.compresses());
    StateTree::Cursor cursor(tree);
    StateTree::Cursor other(tree);
    std::map<Words, Words> keys;
    std::vector<Words> states{Words(length)};
    for (int step = 0; step < 500; ++step) {
      const Words source = states[dice() % states.size()];
      Words target = source;
      for (std::size_t changes = dice() % 4; changes > 0; --changes) target[dice() % length] = dice() % 3;

      Words source_key(tree.key_words());
      Words key(tree.key_words());
      other.compress(source, source_key.data(), false);
      ASSERT_TRUE(std::ranges::equal(cursor.unpack(source_key.data()), source));
      cursor.compress(target, key.data(), false);
      ASSERT_EQ(keys.try_emplace(target, key).first->second, key);
      ASSERT_TRUE(std::ranges::equal(other.unpack(key.data()), target));

      const std::size_t index = std::ranges::mismatch(source, target).in1 - source.begin();
      const auto difference = tree.first_difference(source_key.data(), key.data());
      ASSERT_EQ(difference ? difference->index : length, index);
      if (difference) {
        ASSERT_EQ(std::pair(difference->first, difference->second), std::pair(source[index], target[index]));
        ASSERT_EQ(tree.word_at(key.data(), index), target[index]);
      }
      states.push_back(target);
    }
  }
}

}  // namespace
}  // namespace lazyta::checker

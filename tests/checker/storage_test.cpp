// The arenas and tables under the graph.
#include <gtest/gtest.h>

#include <numeric>
#include <set>
#include <thread>

#include "checker/searched.hpp"

namespace lazyta::checker {
namespace {

static_assert(!std::is_convertible_v<StateId, ZoneId> && !std::is_convertible_v<std::uint32_t, NodeId>);

struct Storage : testing::Test, Searched {
  Storage()
      : Searched("clock x; int32_t n; process P() { state A; init A; trans A -> A { assign n++; }; } system P;") {}
};

TEST_F(Storage, AnArenasRecordsStartAsZerosAndNeitherMoveNorOverlap) {
  Arena<BlockId> arena(budget);
  Arena<BlockId>::Blocks allocator(arena);
  std::vector<std::pair<BlockId, std::span<std::uint32_t>>> records;
  for (const std::size_t words : {1, 3, 2048, 7, 600'000, 1, 500'000, 2}) {
    const BlockId id = allocator.allocate(4 * words);
    const std::span record(arena.at<std::uint32_t>(id), words);
    EXPECT_EQ(std::ranges::count(record, 0U), std::ssize(record));
    std::ranges::fill(record, static_cast<std::uint32_t>(id));
    records.emplace_back(id, record);
  }
  for (const auto& [id, record] : records) {
    EXPECT_EQ(arena.at<std::uint32_t>(id), record.data());
    EXPECT_EQ(std::ranges::count(record, static_cast<std::uint32_t>(id)), std::ssize(record));
  }
}

TEST_F(Storage, TheUnitOfBlocksGrowsAsTheIdsRunOut) {
  constexpr std::size_t pages = 64;
  constexpr std::size_t block_bytes = 1 << 16;
  Arena<BlockId> arena(budget, pages);
  Arena<BlockId>::Blocks allocator(arena);
  std::vector<BlockId> ids;
  while (ids.size() * block_bytes < 2 * pages * ids_in_page * 4) {  // Twice what ids of four bytes each could name.
    ids.push_back(allocator.allocate(block_bytes));
    arena.at<std::size_t>(ids.back())[0] = ids.size();
    arena.at<std::size_t>(ids.back())[block_bytes / sizeof(std::size_t) - 1] = 0;
  }
  for (std::size_t index = 0; index < ids.size(); ++index) ASSERT_EQ(*arena.at<std::size_t>(ids[index]), index + 1);
}

TEST_F(Storage, RunningOutOfIdsIsALimit) {
  Arena<NodeId> arena(budget, 3);
  Arena<NodeId>::Records allocator(arena, 32);
  const auto fill = [&] {
    for (std::size_t count = 0; count < 3 * ids_in_page; ++count) allocator.allocate();
  };
  EXPECT_THROW(fill(), LimitReached);
}

TEST_F(Storage, AnAllocatorVisitsItsOwnRecordsInOrderAcrossChunks) {
  Arena<NodeId> arena(budget);
  Arena<NodeId>::Records mine(arena, 44);
  Arena<NodeId>::Records other(arena, 12);
  Column<NodeId, std::size_t> places(budget);
  std::vector<NodeId> allocated;
  for (std::size_t count = 0; count < 200'000; ++count) {
    allocated.push_back(mine.allocate());
    places.reach(allocated.back()) = count;
    std::memset(arena.at(allocated.back()), 1, 44);
    ASSERT_EQ(*arena.at<int>(other.allocate()), 0);
  }
  std::vector<NodeId> visited;
  EXPECT_FALSE(mine.find([&](NodeId id) {
    visited.push_back(id);
    return places[id] + 1 != visited.size();
  }));
  EXPECT_EQ(visited, allocated);
}

TEST_F(Storage, TheTableTellsApartKeysWithEqualHashesWhileItGrows) {
  InternTable table(budget, 1);
  const auto hash = [](std::uint32_t key) { return std::uint64_t{key % 7} * 0x0123456789abcdef; };
  const auto is = [](std::uint32_t key) { return [key](StateId id) { return id == StateId{key}; }; };
  std::vector<std::uint32_t> keys(1001);
  std::iota(keys.begin(), keys.end(), 0);
  const auto insert = [&](std::uint32_t key, std::uint32_t id) {
    return table.insert<StateId>(
        hash(key), false, is(key), [id] { return StateId{id}; },
        [&](StateId other) { return &keys[static_cast<std::uint32_t>(other)]; },
        [&](const std::uint32_t* other) { return hash(*other); });
  };
  for (std::uint32_t key = 1; key <= 1000; ++key) {
    EXPECT_EQ(table.find<StateId>(hash(key), is(key)), StateId::none);
    insert(key, key);
  }
  for (std::uint32_t key = 1; key <= 1000; ++key) {
    EXPECT_EQ(table.find<StateId>(hash(key), is(key)), StateId{key});
    EXPECT_EQ(insert(key, 5000), StateId{key});
  }
}

TEST_F(Storage, ThreadsGetTheSameIdsForTheSameBlobs) {
  constexpr std::uint32_t count = 20'000;
  Blobs<ListId> blobs(budget, 3);
  std::array<std::vector<ListId>, 3> ids;
  {
    std::vector<std::jthread> threads;
    threads.reserve(ids.size());
    for (std::vector<ListId>& own : ids) {
      threads.emplace_back([&] {
        Blobs<ListId>::Allocator allocator = blobs.allocator();
        for (std::uint32_t key = 0; key < count; ++key)
          own.push_back(blobs.intern(std::as_bytes(std::span(&key, key == 0 ? 0 : 1)), allocator, true));
      });
    }
  }
  EXPECT_EQ(ids[1], ids[0]);
  EXPECT_EQ(ids[2], ids[0]);
  EXPECT_TRUE(blobs.items<std::uint32_t>(ids[0][0]).empty());
  for (std::uint32_t key = 1; key < count; ++key) ASSERT_EQ(blobs.items<std::uint32_t>(ids[0][key]).front(), key);
}

TEST_F(Storage, AStateKeepsItsWordsMarksAndMembers) {
  Store store(space, Store::Zones::profiles, budget);
  Store::Allocators allocators(store);
  const std::vector<Word> words(product.codec.words(), 5);
  EXPECT_EQ(store.find_state(words.data(), 1), StateId::none);
  const auto [state, added] = store.add_state(words.data(), 1, {}, allocators);
  EXPECT_TRUE(added);
  EXPECT_EQ(store.add_state(words.data(), 1, {}, allocators), std::pair(state, false));

  store.mark(state, Mark::uncacheable);
  store.mark(state, Mark::satisfies_property);
  EXPECT_TRUE(store.is_marked(state, Mark::uncacheable));
  EXPECT_FALSE(store.is_marked(state, Mark::expanded));

  // Each state's list grows through the ones that the other has left.
  using Member = std::array<int, 3>;
  const std::vector<Word> other_words(words.size(), 6);
  const std::array states{state, store.add_state(other_words.data(), 2, {}, allocators).first};
  std::array<std::vector<Member>, 2> expected;
  for (int count = 0; count < 300; ++count) {
    const std::size_t turn = count % 3 == 0 ? 1 : 0;
    expected[turn].resize(count % 100 == 98 ? 3 : expected[turn].size());
    store.add_member(states[turn], expected[turn].size(), Member{count, 1, -count}, allocators);
    expected[turn].push_back({count, 1, -count});
    for (const int each : {0, 1}) ASSERT_TRUE(std::ranges::equal(store.members<Member>(states[each]), expected[each]));
  }
  EXPECT_TRUE(store.is_state(state, words.data()));
}

TEST_F(Storage, ListsThatGrowInStepReuseTheirMemory) {
  Store store(space, Store::Zones::profiles, budget);
  Store::Allocators allocators(store);
  using Member = std::array<int, 3>;
  constexpr int length = 48;
  std::vector<StateId> states;
  for (Word word = 0; word < 20'000; ++word) {
    const std::vector<Word> words(product.codec.words(), word);
    states.push_back(store.add_state(words.data(), store.hash_of(words.data()), {}, allocators).first);
  }
  const auto member = [](StateId state, int index) { return Member{static_cast<int>(state), index, ~index}; };
  for (int index = 0; index < length; ++index) {
    for (const StateId state : states) store.add_member(state, index, member(state, index), allocators);
  }
  for (const StateId state : states) {
    ASSERT_EQ(store.members<Member>(state).size(), length);
    for (int index = 0; index < length; ++index) ASSERT_EQ(store.members<Member>(state)[index], member(state, index));
  }
  // The blocks of all sizes up to this one are over three times as much.
  EXPECT_LT(allocators.members.bytes(), 3 * states.size() * length * sizeof(Member) / 2);
}

TEST_F(Storage, AnEffectComesBackAsItWasStored) {
  Store store(space, Store::Zones::profiles, budget);
  Store::Allocators allocators(store);
  const std::vector<Atom> guard{{1, Atom::Relation::greater, 4}};
  const std::vector<semantics::Assignment> assignments{{1, 7}, {2, 0}};
  const EffectId id = store.intern(ClockEffect{guard, assignments}, allocators);
  EXPECT_EQ(store.intern(ClockEffect{guard, assignments}, allocators), id);
  EXPECT_NE(store.intern(ClockEffect{guard}, allocators), id);
  const ClockEffect effect = store.effect(id);
  EXPECT_TRUE(std::ranges::equal(std::as_bytes(effect.guard), std::as_bytes(std::span(guard))));
  EXPECT_TRUE(std::ranges::equal(std::as_bytes(effect.assignments), std::as_bytes(std::span(assignments))));
}

}  // namespace
}  // namespace lazyta::checker

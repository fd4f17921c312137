// The arenas and tables under the graph.
#include <gtest/gtest.h>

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
  Arena<BlockId>::Allocator allocator(arena);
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

TEST_F(Storage, AnAllocatorVisitsItsOwnRecordsInOrderAcrossChunks) {
  Arena<NodeId> arena(budget);
  Arena<NodeId>::Allocator mine(arena);
  Arena<NodeId>::Allocator other(arena);
  std::vector<NodeId> allocated;
  for (int count = 0; count < 3000; ++count) {
    allocated.push_back(mine.allocate(1001));
    other.allocate(12);
  }
  std::vector<NodeId> visited;
  EXPECT_FALSE(mine.find(1001, [&](NodeId id) {
    visited.push_back(id);
    return false;
  }));
  EXPECT_EQ(visited, allocated);
}

TEST_F(Storage, TheTableTellsApartKeysWithEqualHashesWhileItGrows) {
  InternTable table(budget, 1);
  const auto hash = [](std::uint32_t key) { return std::uint64_t{key % 7} * 0x0123456789abcdef; };
  const auto is = [](std::uint32_t key) { return [key](StateId id) { return id == StateId{key}; }; };
  for (std::uint32_t key = 1; key <= 1000; ++key) {
    EXPECT_EQ(table.find<StateId>(hash(key), is(key)), StateId::none);
    table.insert<StateId>(hash(key), false, is(key), [&] { return StateId{key}; });
  }
  for (std::uint32_t key = 1; key <= 1000; ++key) {
    EXPECT_EQ(table.find<StateId>(hash(key), is(key)), StateId{key});
    EXPECT_EQ(table.insert<StateId>(hash(key), false, is(key), [] { return StateId{5000}; }), StateId{key});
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
  EXPECT_EQ(store.find_state(words, 1), StateId::none);
  const auto [state, added] = store.add_state(words, 1, {}, allocators);
  EXPECT_TRUE(added);
  EXPECT_EQ(store.add_state(words, 1, {}, allocators), std::pair(state, false));

  store.mark(state, Mark::uncacheable);
  store.mark(state, Mark::satisfies_property);
  EXPECT_TRUE(store.is_marked(state, Mark::uncacheable));
  EXPECT_FALSE(store.is_marked(state, Mark::expanded));

  std::vector<int> expected;
  for (int member = 0; member < 100; ++member) {
    expected.resize(member % 30 == 29 ? 3 : expected.size());
    store.add_member(state, expected.size(), member, allocators);
    expected.push_back(member);
    ASSERT_TRUE(std::ranges::equal(store.members<int>(state), expected));
  }
  EXPECT_TRUE(std::ranges::equal(store.words(state), words));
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

#include "semantics/steps/symmetry/relation.hpp"

#include <algorithm>

namespace lazyta::semantics {

Relation Relation::listed(std::vector<Pair> pairs) {
  std::ranges::sort(pairs);
  pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
  const Range range = pairs.empty() ? Range() : Range::between(pairs.front().first, pairs.back().first);
  return {Kind::listed, std::move(pairs), nullptr, range};
}

bool Relation::follows(const ValueMap& other) const {
  if (kind == Kind::listed)
    return std::ranges::all_of(pairs, [&](const Pair& pair) { return other(pair.first) == pair.second; });
  if (kind == Kind::unrelated) return false;
  const auto agree_on = [&](const auto& moved) {
    return range.within(moved.first, moved.first).empty() || (*map)(moved.first) == other(moved.first);
  };
  return map == &other || (std::ranges::all_of(map->moved, agree_on) && std::ranges::all_of(other.moved, agree_on));
}

bool Relation::agrees_as_condition() const {
  if (kind == Kind::mapped) return (*map)(0) == 0;
  return kind == Kind::listed &&
         std::ranges::all_of(pairs, [](const Pair& pair) { return (pair.first == 0) == (pair.second == 0); });
}

Relation Relation::enumerated() const {
  constexpr std::int64_t short_list = 1024;
  if (kind != Kind::mapped || range.size() > short_list) return *this;
  std::vector<Pair> all;
  range.for_each([&](std::int32_t value) { all.emplace_back(value, (*map)(value)); });
  return listed(std::move(all));
}

Relation Relation::joined(const Relation& other) const {
  if (kind == Kind::listed && other.kind == Kind::listed) {
    std::vector<Pair> both = pairs;
    both.insert(both.end(), other.pairs.begin(), other.pairs.end());
    return listed(std::move(both));
  }
  for (const ValueMap* const common : {map, other.map}) {
    if (common != nullptr && follows(*common) && other.follows(*common))
      return mapped(*common, range.joined(other.range));
  }
  return {};
}

Relation Relation::widened(std::span<const ValueMap> maps, Range left) const {
  if (kind == Kind::mapped) return mapped(*map, left);
  const auto found = std::ranges::find_if(maps, [&](const ValueMap& candidate) { return follows(candidate); });
  return found == maps.end() ? Relation() : mapped(*found, left);
}

}  // namespace lazyta::semantics

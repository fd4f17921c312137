#include "semantics/reduce/resets.hpp"

#include <map>

#include "semantics/steps/footprints.hpp"

namespace lazyta::semantics {

class Resets::Wrapper final : public Reduction {
 public:
  Wrapper(std::unique_ptr<NextState> inner, const Resets& resets) : Reduction(std::move(inner)), resets_(resets) {}

  /// Most steps need no reset, so a target is copied only when it changes.
  std::span<const Step> steps(Filter& filter, std::size_t enough) override {
    const std::span<const Step> all = Reduction::steps(filter, enough);
    const std::size_t size = resets_.initial_.size();
    steps_.clear();
    for (std::size_t index = 0; index < all.size(); ++index) {
      if (all[index].fault != nullptr) continue;
      const Word* target = all[index].target.data();
      for (const auto [process, edge] : all[index].edges) {
        for (const std::uint32_t group : resets_.at_risk_[process][edge]) {
          if (!resets_.needs_reset(resets_.groups_[group], target)) continue;
          if (steps_.empty()) {
            steps_.assign(all.begin(), all.end());
            if (targets_.size() < all.size() * size) targets_.resize(all.size() * size);
          }
          Word* const copy = &targets_[index * size];
          if (target != copy) std::copy_n(std::exchange(target, copy), size, copy);
          steps_[index].target = {copy, size};
          resets_.reset(resets_.groups_[group], copy);
        }
      }
    }
    return steps_.empty() ? all : steps_;
  }

 private:
  const Resets& resets_;
  std::vector<Step> steps_;
  std::vector<Word> targets_;
};

Resets::Resets(const Product& product, const Hiding& hiding, const Hiding::Cells& sliced)
    : codec_(product.codec), group_of_(product.program.network.cells.size(), no_group) {
  std::vector<std::int32_t> memory = product.program.bytecode.memory;
  for (const std::int32_t side : product.differences.first_sides(product.program.network)) memory.push_back(side);
  initial_ = codec_.pack(memory);
  add_groups(product.program, hiding, sliced);
  if (!empty()) add_edges(product.program, hiding);
}

void Resets::add_groups(const Program& program, const Hiding& hiding, const Hiding::Cells& sliced) {
  using Places = std::vector<std::pair<std::uint32_t, std::uint32_t>>;  // Processes and their locations.
  std::map<frontend::Address, Places> live_in;
  for (std::uint32_t process = 0; process < hiding.live.size(); ++process) {
    for (std::uint32_t location = 0; location < hiding.live[process].size(); ++location) {
      for (const frontend::Address cell : hiding.live[process][location]) live_in[cell].emplace_back(process, location);
    }
  }

  std::map<std::pair<Places, bool>, std::uint32_t> numbers;
  for (const frontend::Address cell : hiding.optional) {
    const bool is_sliced = std::ranges::binary_search(sliced, cell);
    const auto [entry, is_new] = numbers.try_emplace({std::move(live_in[cell]), is_sliced}, groups_.size());
    if (is_new) groups_.push_back({.is_sliced = is_sliced});
    Group& group = groups_[group_of_[cell] = entry->second];
    const auto [word, mask] = codec_.bits_of(cell);
    if (mask != 0 && (group.bits.empty() || group.bits.back().word != word)) group.bits.push_back({word, 0});
    if (mask != 0) group.bits.back().mask |= mask;
    if (!is_new) continue;
    for (const auto& [index, location] : entry->first.first) {
      const Process& process = program.processes[index];
      if (group.users.empty() || group.users.back().location_cell != process.location_cell)
        group.users.push_back({process.location_cell, std::vector<bool>(process.locations.size())});
      group.users.back().is_live[location] = true;
    }
  }
}

void Resets::add_edges(const Program& program, const Hiding& hiding) {
  const frontend::Network& network = program.network;
  CellSet by_hooks = program.accesses.of(network.before_update).may_write;
  by_hooks.add(program.accesses.of(network.after_update).may_write);
  for (std::uint32_t process = 0; process < network.processes.size(); ++process) {
    std::vector<std::vector<std::uint32_t>> live(network.processes[process].locations.size());
    for (std::size_t location = 0; !hiding.live.empty() && location < live.size(); ++location) {
      for (const frontend::Address cell : hiding.live[process][location]) live[location].push_back(group_of_[cell]);
      make_set(live[location]);
    }
    at_risk_.emplace_back();
    for (const frontend::Edge& edge : network.processes[process].edges) {
      std::vector<std::uint32_t> groups = live[edge.source];
      CellSet written = program.accesses.of(edge.update).may_write;
      written.add(by_hooks);
      written.for_each([&](frontend::Address cell) {
        if (groups.empty() || groups.back() != group_of_[cell]) groups.push_back(group_of_[cell]);
      });
      make_set(groups);
      std::erase_if(groups, [&](std::uint32_t group) {
        return group == no_group || groups_[group].bits.empty() || std::ranges::binary_search(live[edge.target], group);
      });
      at_risk_.back().push_back(std::move(groups));
    }
  }
}

bool Resets::is_live(const Group& group, const Word* state) const {
  return std::ranges::any_of(group.users, [&](const User& user) {
    return user.is_live[codec_.holds(user.location_cell) ? codec_.get(user.location_cell, state) : 0];
  });
}

inline bool Resets::needs_reset(const Group& group, const Word* state) const {
  Word differences = 0;
  for (const auto [word, mask] : group.bits) differences |= (state[word] ^ initial_[word]) & mask;
  return differences != 0 && !is_live(group, state);
}

inline void Resets::reset(const Group& group, Word* state) const {
  for (const auto [word, mask] : group.bits) state[word] = (state[word] & ~mask) | (initial_[word] & mask);
  (group.is_sliced ? has_reset_sliced : has_reset_dead).raise();
}

std::unique_ptr<NextState> Resets::wrap(std::unique_ptr<NextState> inner) const {
  return std::make_unique<Wrapper>(std::move(inner), *this);
}

}  // namespace lazyta::semantics

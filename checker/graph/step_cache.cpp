#include "checker/graph/step_cache.hpp"

#include <algorithm>

namespace lazyta::checker {
namespace {

/// Admits everything, and stores what it is asked.
struct GuardRecorder final : semantics::Filter {
  GuardRecorder(Store& into, Store::Allocators& with) : store(into), allocators(with) {}

  [[nodiscard]] bool admits(Atoms) const override { return true; }
  bool decide(Atoms conjunction) override {
    tested_guards.push_back(store.intern(ClockEffect{conjunction}, allocators));
    return true;
  }

  Store& store;
  Store::Allocators& allocators;
  std::vector<EffectId> tested_guards;
};

}  // namespace

std::optional<StepCache::Entry> StepCache::on_expansion(StateId state) {
  if (store_.is_marked(state, Mark::has_cached_steps)) return entry(store_.cached_steps[state]);
  if (!store_.is_marked(state, Mark::expanded)) {
    store_.mark(state, Mark::expanded);
    return std::nullopt;
  }
  if (store_.is_marked(state, Mark::uncacheable)) return std::nullopt;

  const BlockId block = next_state_.is_cacheable() ? add_entry() : BlockId::none;
  if (block == BlockId::none) {
    store_.mark(state, Mark::uncacheable);
    return std::nullopt;
  }
  BlockId& slot = store_.cached_steps.reach(state);
  const auto lock = store_.lock(state);
  if (slot == BlockId::none) slot = block;  // Another thread may have been quicker.
  store_.mark(state, Mark::has_cached_steps);
  return entry(block);
}

inline StepCache::Entry StepCache::entry(BlockId block) const {
  auto* const header = store_.block<Header>(block);
  auto* const tested_guards = reinterpret_cast<EffectId*>(header + 1);
  return {{tested_guards, header->tested_guards},
          {reinterpret_cast<CachedStep*>(tested_guards + header->tested_guards), header->steps}};
}

/// This runs code behind guards that time may never enable. So it gives up on a fault, a long loop or many steps.
BlockId StepCache::add_entry() {
  GuardRecorder recorder(store_, allocators_);
  const semantics::Machine::RoundLimit round_limit(current_.machine, tuning::speculative_rounds);
  const std::span<const Step> steps = next_state_.steps(recorder, tuning::speculative_steps);
  if (steps.size() >= tuning::speculative_steps || std::ranges::any_of(steps, &Step::fault)) return BlockId::none;

  // The guards of the steps are asked about anyway.
  std::vector<EffectId> guards;
  for (const Step& step : steps) {
    if (!step.guard.empty()) guards.push_back(store_.intern(ClockEffect{step.guard}, allocators_));
  }
  std::ranges::sort(guards);
  std::vector<EffectId>& tested_guards = recorder.tested_guards;
  std::erase_if(tested_guards, [&](EffectId tested) { return std::ranges::binary_search(guards, tested); });

  const BlockId block = allocators_.blocks.allocate(sizeof(Header) + tested_guards.size() * sizeof(EffectId) +
                                                    steps.size() * sizeof(CachedStep));
  auto* const header = new (store_.block<Header>(block))
      Header{static_cast<std::uint32_t>(tested_guards.size()), static_cast<std::uint32_t>(steps.size())};
  std::ranges::copy(tested_guards, reinterpret_cast<EffectId*>(header + 1));
  CachedStep* next = entry(block).steps.data();
  for (const Step& step : steps) {
    const std::span<const Word> key(keys_.of_single(step.target), store_.tree.key_words());
    const StateId target = store_.find_state(key.data(), store_.hash_of(key.data()));
    new (next++)
        CachedStep{store_.intern(ClockEffect{step.guard, step.assignments, EffectId::none, step.renaming}, allocators_),
                   store_.intern_list(step.edges, allocators_), target,
                   target == StateId::none ? store_.intern_list(key, allocators_) : ListId::none};
  }
  return block;
}

}  // namespace lazyta::checker

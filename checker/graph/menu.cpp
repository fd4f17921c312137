#include "checker/graph/menu.hpp"

#include <algorithm>
#include <cstring>
#include <functional>

namespace lazyta::checker {
namespace {

// What a state's record holds in place of a menu, besides `none`. No arena has these ids.
constexpr std::uint32_t expanded_once = 1;
constexpr std::uint32_t unsuitable = 2;

// What lies behind guards that time may never enable is followed only so far.
constexpr std::size_t speculative_steps = 1 << 10;
constexpr std::uint64_t speculative_rounds = 1 << 14;

struct AdmitAll final : semantics::Filter {
  explicit AdmitAll(std::function<void(Atoms)> listener) : note(std::move(listener)) {}
  [[nodiscard]] bool admits(Atoms) const override { return true; }
  bool decide(Atoms conjunction) override {
    note(conjunction);
    return true;
  }
  std::function<void(Atoms)> note;
};

}  // namespace

Blobs::Id Menus::intern(const ClockEffect& effect) {
  const std::size_t size = 1 + (effect.guard.size_bytes() + effect.assignments.size_bytes()) / sizeof(Word);
  if (words_.size() < size) words_.resize(size);
  words_[0] = effect.guard.size();
  auto* const next = reinterpret_cast<std::byte*>(words_.data() + 1);
  std::ranges::copy(std::as_bytes(effect.assignments), std::ranges::copy(std::as_bytes(effect.guard), next).out);
  return store_.intern_list<Word>({words_.data(), size}, hands_);
}

std::optional<std::span<MenuItem>> Menus::visit(StateId state, semantics::Successors& successors,
                                                semantics::Machine& machine) {
  // Where actions are split, only a zone keeps the number of steps down.
  if (store_.product.splits_actions()) return std::nullopt;
  std::atomic<std::uint32_t>& slot = store_.record(state).menu;
  std::uint32_t menu = slot.load(std::memory_order_acquire);
  if (menu <= expanded_once) {
    menu = menu == none ? expanded_once : compose(successors, machine);
    slot.store(menu, std::memory_order_release);
  }
  if (menu <= unsuitable) return std::nullopt;
  auto* const size = store_.block<std::uint32_t>(menu);
  return std::span(reinterpret_cast<MenuItem*>(size + 1), *size);
}

std::uint32_t Menus::compose(semantics::Successors& successors, semantics::Machine& machine) {
  questions_.clear();
  AdmitAll filter([&](Atoms conjunction) { questions_.push_back(intern({conjunction})); });
  const semantics::Machine::RoundLimit round_limit(machine, speculative_rounds);
  const std::span<const Step> steps = successors.list(filter, speculative_steps);
  if (steps.size() >= speculative_steps || std::ranges::any_of(steps, &Step::fault)) return unsuitable;

  std::vector<Blobs::Id> guards;
  for (const Step& step : steps) guards.push_back(step.guard.empty() ? none : intern({step.guard}));
  std::ranges::sort(guards);
  std::erase_if(questions_, [&](Blobs::Id question) { return std::ranges::binary_search(guards, question); });

  const std::size_t size = questions_.size() + steps.size();
  const std::uint32_t menu = hands_.blocks.allocate(sizeof(std::uint32_t) + size * sizeof(MenuItem));
  auto* const header = store_.block<std::uint32_t>(menu);
  *header = size;
  auto* item = reinterpret_cast<MenuItem*>(header + 1);
  for (const Blobs::Id question : questions_) new (item++) MenuItem{question};
  for (const Step& step : steps) {
    const StateId target = store_.find_state(step.target, hash_of(std::as_bytes(step.target)));
    new (item++) MenuItem{intern({step.guard, step.assignments}), target,
                          target == none ? store_.intern_list(step.target, hands_) : none};
  }
  return menu;
}

}  // namespace lazyta::checker

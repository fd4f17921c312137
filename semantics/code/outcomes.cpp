#include "semantics/code/outcomes.hpp"

#include "semantics/code/state.hpp"

namespace lazyta::semantics {
namespace {

void add_update(const Accesses& update, StateMask& deciding, StateMask& written) {
  deciding.add(update.read_before_written);
  deciding.add(update.may_write.without(update.surely_written));
  written.add(update.may_write);
}

}  // namespace

Outcomes::Outcomes(State& state)
    : state_(state),
      uses_(state.product().program.edge_count),
      always_deciding_(state.product().codec, tuning::most_outcome_key_words),
      always_written_(state.product().codec, tuning::most_outcome_key_words) {}

inline void Outcomes::charge_miss(EdgeUse& starter) {
  starter.credit -= tuning::credit_for_outcome_miss;
  if (starter.credit < 0) starter.credit = -tuning::outcome_rest;
}

const Outcome* Outcomes::look_up(Action action) {
  vacancy_ = nullptr;
  EdgeUse& starter = uses_[action.front()->number];
  if (starter.credit < 0) {
    if (++starter.credit == 0) starter.credit = tuning::full_outcome_credit;
    return nullptr;
  }

  constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15;
  const Word* const source = state_.packed().data();
  Word* next = key_.data();
  std::uint64_t hash = 0;
  const auto put = [&](Word word) { hash = (hash + (*next++ = word)) * golden_ratio; };
  for (const Edge* edge : action) {
    EdgeUse& use = uses_[edge->number];
    if (!use.is_prepared) [[unlikely]]
      prepare(*edge, use);
    if (use.deciding.size() >= static_cast<std::size_t>(key_.data() + key_.size() - next)) [[unlikely]] {
      charge_miss(starter);
      return nullptr;
    }
    put(edge->number + 1);
    for (const auto& [word, mask] : use.deciding) put(source[word] & mask);
  }

  const std::size_t size = next - key_.data();
  const Entry*& slot = table_[hash >> (64 - tuning::outcome_slot_bits)];
  if (slot != nullptr && slot->key.size() == size) {
    std::size_t same = 0;
    while (same < size && slot->key[same] == key_[same]) ++same;
    if (same == size) {
      starter.credit = std::min(starter.credit + slot->worth, tuning::full_outcome_credit);
      return &slot->outcome;
    }
  }
  charge_miss(starter);
  key_size_ = size;
  vacancy_ = &slot;
  rounds_at_miss_ = state_.machine.rounds_run();
  return nullptr;
}

/// The edge that starts an action also brings what all actions have in common.
void Outcomes::prepare(const Edge& edge, EdgeUse& use) {
  if (table_.empty()) find_common_masks();
  const Product& product = state_.product();
  const frontend::Process& process = product.program.network.processes[edge.ref.process];
  const frontend::Edge& source = process.edges[edge.ref.edge];
  const StateMask none(product.codec, tuning::most_outcome_key_words);
  StateMask deciding = source.sync == frontend::Sync::receive ? none : always_deciding_;
  StateMask written = source.sync == frontend::Sync::receive ? none : always_written_;
  add_update(product.program.accesses.of(source.update), deciding, written);
  deciding.add(product.program.accesses.of(process.locations[edge.target].invariant).may_read);
  written.add(process.location_cell);

  // Either way the key is then too long, so that nothing is remembered.
  use.deciding = masks_.append(written.is_too_large() ? written.words() : deciding.words());
  use.written = masks_.append(written.words());
  use.is_prepared = true;
}

/// An action may break the varying invariant of a process that stays where it is.
void Outcomes::find_common_masks() {
  const Program& program = state_.product().program;
  const frontend::Network& network = program.network;
  for (const frontend::ExprId hook : {network.before_update, network.after_update})
    add_update(program.accesses.of(hook), always_deciding_, always_written_);
  for (std::size_t process = 0; process < network.processes.size(); ++process) {
    const std::vector<Location>& locations = program.processes[process].locations;
    for (std::size_t location = 0; location < locations.size() && !always_deciding_.is_too_large(); ++location) {
      if (locations[location].fixed_invariant) continue;
      always_deciding_.add(program.processes[process].location_cell);
      always_deciding_.add(program.accesses.of(network.processes[process].locations[location].invariant).may_read);
    }
  }
  table_.resize(std::size_t{1} << tuning::outcome_slot_bits);
}

/// A clock that is assigned more than 0 may break any process's invariant, which the key does not cover.
void Outcomes::add(Action action, bool is_possible, Atoms atoms) {
  const Entry** const slot = std::exchange(vacancy_, nullptr);
  if (std::ranges::any_of(state_.assignments(), &Assignment::value) || bytes_ > tuning::most_outcome_bytes) return;

  const auto rounds =
      std::min<std::uint64_t>(state_.machine.rounds_run() - rounds_at_miss_, tuning::full_outcome_credit);
  Entry& entry = entries_.grow(1)[0];
  entry = {keys_.append({key_.data(), key_size_}), tuning::credit_for_outcome_hit + static_cast<std::int32_t>(rounds)};
  if (is_possible) {
    target_.assign(state_.packed().begin(), state_.packed().end());
    state_.write_target(target_);
    merged_.clear();
    for (const Edge* edge : action) {
      for (const auto& [word, mask] : uses_[edge->number].written) {
        auto write = std::ranges::find(merged_, word, &Outcome::Write::word);
        if (write == merged_.end()) write = merged_.insert(write, {word, ~Word{0}, 0});
        *write = {word, write->kept & ~mask, write->set | (target_[word] & mask)};
      }
    }
    const std::span<EdgeRef> edges = edges_.grow(action.size());
    std::ranges::transform(action, edges.begin(), &Edge::ref);
    entry.outcome = {true, atoms_.append(atoms), assignments_.append(state_.assignments()), edges,
                     writes_.append(merged_)};
  }
  const Outcome& outcome = entry.outcome;
  bytes_ += sizeof entry + entry.key.size_bytes() + outcome.atoms.size_bytes() + outcome.assignments.size_bytes() +
            outcome.edges.size_bytes() + outcome.writes.size_bytes();
  *slot = &entry;
  if (key_size_ == 1) uses_[action.front()->number].constant = &outcome;
}

void Outcomes::forget() {
  std::ranges::fill(table_, nullptr);
  for (EdgeUse& use : uses_) use.constant = nullptr;
  entries_.clear();
  keys_.clear();
  atoms_.clear();
  assignments_.clear();
  edges_.clear();
  writes_.clear();
  bytes_ = 0;
}

}  // namespace lazyta::semantics

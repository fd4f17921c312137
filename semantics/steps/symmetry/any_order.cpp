// The part of `Lockstep` for code that comes to the ids in a different order on the two sides.
#include <algorithm>
#include <deque>

#include "frontend/network/arithmetic.hpp"
#include "semantics/steps/symmetry/lockstep.hpp"

namespace lazyta::semantics {
namespace {

using frontend::Op;

/// The operands of nested operations of one kind, as one list.
void flatten(const frontend::Network& network, const frontend::Expr& operation,
             std::vector<frontend::ExprId>& operands) {
  for (const frontend::ExprId operand : operation.operands) {
    network[operand].op == operation.op ? flatten(network, network[operand], operands) : operands.push_back(operand);
  }
}

/// For a round that is `r = body` or `!(r = body)`, where r is 0 or 1: the cell of r.
std::optional<frontend::Address> result_of_quantifier(const frontend::Network& network, frontend::ExprId round) {
  const frontend::Expr* test = &network[round];
  const bool compares_with_zero = (test->op == Op::equal || test->op == Op::not_equal) &&
                                  network[test->operands[1]].op == Op::constant &&
                                  network[test->operands[1]].value == 0;
  if (test->op == Op::logical_not || compares_with_zero) test = &network[test->operands[0]];
  if (test->op != Op::assign || network[test->operands[0]].op != Op::constant) return std::nullopt;
  const frontend::Address cell = network[test->operands[0]].value;
  return network.cells[cell].min == 0 && network.cells[cell].max == 1 ? std::optional(cell) : std::nullopt;
}

std::uint64_t scrambled(std::uint64_t number) {
  number = (number + 1) * 0x9e3779b97f4a7c15;
  return number ^ number >> 29;
}

}  // namespace

std::optional<Asymmetry> Lockstep::attempt(const std::function<void()>& work) {
  Snapshot before{locals_, returned_, log_.size(), place_};
  spend(1 + (locals_ ? locals_->size() : 0));
  try {
    work();
    return std::nullopt;
  } catch (const Asymmetry& asymmetry) {
    spend(50);  // An exception is slow.
    locals_ = std::move(before.locals);
    returned_ = std::move(before.returned);
    log_.resize(before.log_size);
    place_ = before.place;
    return asymmetry;
  }
}

/// Each operand on the right takes the first on the left that is left over and matches it. The operands of a stretch in
/// which that has changed the order must commute.
void Lockstep::in_any_order(const Operands& operands) {
  if (operands.count == 1) return operands.compare(0, 0);
  std::vector<bool> is_taken(operands.count);
  std::unordered_map<std::uint64_t, std::deque<std::size_t>> by_signature;
  std::vector<Piece> stretch;
  std::size_t first_free = 0;
  Locals stopped;  // The join of the paths that an operand has ended.
  for (std::size_t right = 0; right < operands.count; ++right) {
    // What no path reaches in this order goes unexamined, but it may come first in the left's own.
    require(locals_ || stretch.empty());
    if (operands.may_stop && right > 0) join(stopped, locals_);
    const std::size_t begin = log_.size();
    const auto try_with = [&](std::size_t left) {
      const std::optional<Asymmetry> asymmetry = attempt([&] { operands.compare(left, right); });
      is_taken[left] = !asymmetry;
      return asymmetry;
    };
    const std::uint64_t wanted = operands.signature(right, false);
    const bool is_likely = operands.signature(first_free, true) == wanted;
    std::optional<Asymmetry> asymmetry = is_likely ? try_with(first_free) : Asymmetry{place_};
    if (asymmetry) {
      if (by_signature.empty()) {
        for (std::size_t left = first_free; left < operands.count; ++left)
          by_signature[operands.signature(left, true)].push_back(left);
      }
      std::deque<std::size_t>& candidates = by_signature[wanted];
      while (!candidates.empty() && is_taken[candidates.front()]) candidates.pop_front();
      const auto matches = [&](std::size_t left) { return left != first_free && !is_taken[left] && !try_with(left); };
      // The first one is the likely counterpart, so its asymmetry is the one to show.
      if (std::ranges::none_of(candidates, matches) && (is_likely || (asymmetry = try_with(first_free))))
        throw Asymmetry(*asymmetry);
    }

    stretch.push_back({begin, log_.size()});
    while (first_free < operands.count && is_taken[first_free]) ++first_free;
    if (first_free <= right) continue;
    if (stretch.size() > 1) {
      join(locals_, std::exchange(stopped, std::nullopt));
      require_commuting(stretch, operands.may_stop);
    }
    stretch.clear();
  }
  join(locals_, stopped);
}

void Lockstep::require_commuting(std::span<const Piece> pieces, bool may_stop) {
  spend(pieces.back().end - pieces.front().begin);
  const std::optional<std::vector<Address>> spoilt = commute(log_, pieces, may_stop, network_);
  require(spoilt.has_value());
  for (Locals* const locals : {&locals_, &returned_}) {
    for (const Address cell : *spoilt) {
      if (*locals) (*locals)->erase(cell);
    }
  }
}

Relation Lockstep::run_in_any_order(const Expr& left, const Expr& right, bool is_used) {
  std::vector<ExprId> lefts;
  std::vector<ExprId> rights;
  flatten(network_, left, lefts);
  flatten(network_, right, rights);
  require(lefts.size() == rights.size());
  const bool is_junction = left.op == Op::logical_and || left.op == Op::logical_or;
  const bool gives_last = left.op == Op::sequence && is_used && !lefts.empty();

  Range sum = Range::only(0);
  const auto compare_at = [&](std::size_t first, std::size_t second) {
    const Relation value = run(lefts[first], rights[second], left.op != Op::sequence);
    if (is_junction) require(value.agrees_as_condition());
    if (left.op != Op::add) return;
    require(value.follows(same()));
    sum = apply(Op::add, sum, value.range);
  };
  const auto signature_at = [&](std::size_t position, bool is_left) {
    return signature((is_left ? lefts : rights)[position], is_left);
  };
  in_any_order({lefts.size() - (gives_last ? 1 : 0), is_junction, compare_at, signature_at});
  if (gives_last) return run(lefts.back(), rights.back());
  return Relation::mapped(same(), is_junction ? Range::between(0, 1) : sum);
}

/// The operations in an expression, and the cells of the state that it names outright. Their order does not count.
std::uint64_t Lockstep::signature(ExprId id, bool is_left) {
  if (id == frontend::no_expr || network_[id].op == Op::constant) return 0;
  const std::uint64_t key = 2 * std::uint64_t{id} + (is_left ? 1 : 0);
  if (const auto known = signatures_.find(key); known != signatures_.end()) return known->second;
  spend(1);
  const Expr& expr = network_[id];
  std::uint64_t hash = scrambled(static_cast<std::uint64_t>(expr.op));
  for (const ExprId operand : expr.operands) hash += signature(operand, is_left);
  if ((expr.op == Op::load || expr.op == Op::assign) && network_[expr.operands[0]].op == Op::constant) {
    const Address cell = network_[expr.operands[0]].value;
    if (network_.cells[cell].role <= frontend::Cell::Role::location)
      hash += scrambled(std::uint64_t{is_left ? images_[cell] : cell} << 8);
  }
  return signatures_[key] = hash;
}

std::uint64_t Lockstep::signature(const frontend::Formula& formula, bool is_left) {
  std::uint64_t hash = 0;
  formula.for_each([&](const frontend::Formula& part) { hash += signature(part.test, is_left); });
  return hash;
}

/// Knows `for (i = a; i < b; i++)` with a constant b, and the loops that `for (i : T)` and the quantifiers become.
std::optional<Lockstep::Rounds> Lockstep::rounds_of(const Expr& loop) const {
  const auto steps_of = [&](ExprId id, Op joined_by) {
    std::vector<ExprId> steps;
    network_[id].op == joined_by ? flatten(network_, network_[id], steps) : steps.push_back(id);
    return steps;
  };
  const bool may_stop = network_[loop.operands[0]].op == Op::logical_and;
  std::vector<ExprId> before_test = steps_of(loop.operands[0], may_stop ? Op::logical_and : Op::sequence);
  std::vector<ExprId> after_test = steps_of(loop.operands[1], Op::sequence);
  if (before_test.empty() || after_test.empty()) return std::nullopt;
  const Expr& test = network_[before_test.back()];
  const Expr& next = network_[after_test.back()];
  before_test.pop_back();
  after_test.pop_back();

  if ((test.op != Op::less && test.op != Op::less_equal) || next.op != Op::assign) return std::nullopt;
  const Expr& counter = network_[next.operands[0]];
  const Expr& sum = network_[next.operands[1]];
  const Expr& limit = network_[test.operands[1]];
  const auto is_counter = [&](ExprId id) {
    return network_[id].op == Op::load && network_[id].operands[0] == next.operands[0];
  };
  if (counter.op != Op::constant || limit.op != Op::constant || sum.op != Op::add || !is_counter(test.operands[0]) ||
      !is_counter(sum.operands[0]) || network_[sum.operands[1]].op != Op::constant ||
      network_[sum.operands[1]].value != 1)
    return std::nullopt;

  // The counter's last value, which is the first to fail the test.
  const std::int64_t end = std::int64_t{limit.value} + (test.op == Op::less ? 0 : 1);
  const auto cell = static_cast<Address>(counter.value);
  if (end > network_.cells[cell].max || end <= network_.cells[cell].min) return std::nullopt;
  if (before_test.empty()) return Rounds{cell, static_cast<std::int32_t>(end - 1), after_test, false, true};
  if (!after_test.empty() || (may_stop && before_test.size() > 1)) return std::nullopt;
  return Rounds{cell, static_cast<std::int32_t>(end), before_test, may_stop};
}

/// Returns false if the loops have another form, or match under no value map.
bool Lockstep::run_rounds(const Expr& left, const Expr& right) {
  constexpr std::int64_t most_rounds = 1024;
  const std::optional<Rounds> lefts = rounds_of(left);
  const std::optional<Rounds> rights = rounds_of(right);
  if (!lefts || !rights || !locals_->contains(lefts->counter)) return false;
  const Local& counter = locals_->at(lefts->counter);
  if (counter.partner != rights->counter || !counter.relation.range.single() || !counter.relation.follows(same()) ||
      lefts->last != rights->last || lefts->may_stop != rights->may_stop ||
      lefts->counts_past_last != rights->counts_past_last || lefts->round.size() != rights->round.size())
    return false;
  const auto first = static_cast<std::int32_t>(counter.relation.range.min);
  if (first > lefts->last || lefts->last - std::int64_t{first} >= most_rounds) return false;

  log_.push_back({Access::Kind::read, lefts->counter, 0, counter.assigned_at});
  return std::ranges::any_of(permutation_.value_maps, [&](const ValueMap& map) {
    return map.keeps(first, lefts->last) && !attempt([&] { run_rounds_under(map, first, *lefts, *rights); });
  });
}

void Lockstep::run_rounds_under(const ValueMap& map, std::int32_t first, const Rounds& left, const Rounds& right) {
  std::vector<std::int32_t> sources(left.last - first + 1);
  for (std::int32_t offset = 0; offset < std::ssize(sources); ++offset)
    sources[map(first + offset) - first] = first + offset;
  const auto set_counters = [&](std::int32_t value, std::int32_t image) {
    log_.push_back({Access::Kind::write, left.counter});
    if (locals_) set_local(left.counter, right.counter, Relation::listed({{value, image}}));
  };

  std::vector<Piece> pieces;
  Locals stopped;
  const bool is_reordered = !std::ranges::is_sorted(sources);
  for (const std::int32_t value : sources) {
    require(locals_ || !is_reordered);  // As in `in_any_order`.
    const std::size_t begin = log_.size();
    set_counters(value, map(value));
    const std::size_t counters_set = log_.size();
    for (std::size_t step = 0; step < left.round.size(); ++step) {
      const Relation goes_on = run(left.round[step], right.round[step], left.may_stop);
      require(!left.may_stop || goes_on.agrees_as_condition());
    }
    // No round may change the counter, on either side.
    for (const Access& access : std::span(log_).subspan(counters_set))
      require(access.kind == Access::Kind::read || access.kind >= Access::Kind::fault || access.cell != left.counter);
    require(!locals_ || locals_->contains(left.counter));
    if (left.may_stop) join(stopped, locals_);
    pieces.push_back({begin, log_.size()});
  }
  join(locals_, stopped);

  if (is_reordered) {
    // A quantifier's result is what the round that ends it has found, or else what all have.
    const std::optional<Address> result = left.may_stop ? result_of_quantifier(network_, left.round[0]) : std::nullopt;
    const std::optional<Local> kept =
        result && locals_ && locals_->contains(*result) ? std::optional(locals_->at(*result)) : std::nullopt;
    require_commuting(pieces, left.may_stop);
    if (kept && kept->relation.follows(same())) (*locals_)[*result] = *kept;
  }
  if (left.counts_past_last) set_counters(left.last + 1, left.last + 1);
}

}  // namespace lazyta::semantics

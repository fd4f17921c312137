// The range analysis of invariants, edges and queries.
#include "semantics/analysis/range_walk.hpp"

#include <algorithm>

#include "frontend/network/traversal.hpp"

namespace lazyta::semantics {
namespace {

/// With more channels or more writers than this, a receiver's facts are not worth the look.
constexpr std::int64_t most_partners = 64;

}  // namespace

RangeWalk::RangeWalk(const frontend::Network& network, CellRanges& cells, StopFlag stop)
    : network_(network),
      cells_(cells),
      declared_(network),
      stop_(stop),
      is_followed_(network.functions.size()),
      function_writes_(network.functions.size()),
      synchronised_writes_(network.channels.size() + 1),
      written_at_(network.cells.size()) {
  choose_followed_calls();
}

/// Follows the calls of functions up to the largest size that keeps a round linear in the size of the network.
void RangeWalk::choose_followed_calls() {
  const std::size_t affordable = 50'000 + 2 * network_.expressions.size();
  std::vector<std::uint32_t> sizes(network_.expressions.size());
  for (const std::uint32_t largest : {2000U, 200U, 20U, 0U}) {
    std::size_t repeated = 0;
    for (ExprId id = 0; id < sizes.size(); ++id) {
      const frontend::Expr& expression = network_[id];
      std::uint64_t size = 1;
      for (const ExprId operand : expression.operands) size += sizes[operand];
      if (expression.op == frontend::Op::call) {
        const std::uint32_t body = sizes[network_.functions[expression.value].body];
        is_followed_[expression.value] = body <= largest;
        const std::uint32_t followed = body <= largest ? body : 0;
        size += followed;
        repeated += followed;
      }
      sizes[id] = std::min<std::uint64_t>(size, largest + 1);
    }
    if (repeated <= affordable) return;
  }
}

bool RangeWalk::run(std::vector<Range>& expressions) {
  expressions_ = &expressions;
  for (ExprId id = 0; id < expressions.size(); ++id)
    expressions[id] = network_[id].op == frontend::Op::constant ? Range::only(network_[id].value) : Range{};
  faults_.assign(expressions.size(), false);
  walked_.assign(network_.functions.size(), false);
  found_new_writes_ = false;

  found_new_writes_ |= before_update_writes_.add(writes_of([&] { evaluate_alone({network_.before_update}); }));
  for (std::uint32_t process = 0; process < network_.processes.size(); ++process) walk_process(process);
  evaluate_alone({network_.after_update});

  for (const frontend::Query& query : network_.queries)
    for_each_expression(query, [&](ExprId id) { evaluate_alone({id}); });
  return found_new_writes_;
}

void RangeWalk::walk_process(std::uint32_t index) {
  const frontend::Process& process = network_.processes[index];
  std::vector<Facts> invariants(process.locations.size());
  for (std::size_t location = 0; location < invariants.size(); ++location) {
    assume(process.locations[location].invariant, invariants[location]);
    for (const frontend::Rate& rate : process.locations[location].rates)
      evaluate_alone({rate.when, rate.clock, rate.rate});
  }
  for (const frontend::Edge& edge : process.edges) walk_edge(index, edge, invariants[edge.source]);
}

void RangeWalk::walk_edge(std::uint32_t process, const frontend::Edge& edge, Facts facts) {
  using frontend::Sync;
  assume(edge.guard, facts);
  const Range channels = edge.sync == Sync::none
                             ? Range{}
                             : evaluate(edge.channel, facts).range.within(0, std::ssize(network_.channels) - 1);
  if (edge.update == frontend::no_expr) return;

  note_writes(before_update_writes_, facts);
  if (edge.sync == Sync::receive && !facts.empty()) forget_earlier_updates(process, channels, facts);
  const CellSet written = writes_of([&] { evaluate(edge.update, facts); });
  if (written.empty()) return;
  if (channels.size() > most_partners) {
    found_new_writes_ |= synchronised_writes_.back()[process].add(written);
    return;
  }
  channels.for_each([&](std::int64_t channel) {
    if (edge.sync == Sync::send || network_.channels[channel].broadcast)
      found_new_writes_ |= synchronised_writes_[channel][process].add(written);
  });
}

/// All guards of an action are evaluated before its first update, so a receiver's may be out of date.
void RangeWalk::forget_earlier_updates(std::uint32_t process, const Range& channels, Facts& facts) const {
  if (!knows_writes_ || channels.size() > most_partners) return facts.forget_if([](Address) { return true; });
  const auto forget = [&](const std::map<std::uint32_t, CellSet>& writers) {
    facts.forget_if([&](Address cell) {
      return std::ssize(writers) > most_partners || std::ranges::any_of(writers, [&](const auto& writer) {
               return writer.first != process && writer.second.contains(cell);
             });
    });
  };
  forget(synchronised_writes_.back());
  channels.for_each([&](std::int64_t channel) { forget(synchronised_writes_[channel]); });
}

void RangeWalk::assume(const frontend::Conjunction& conjunction, Facts& facts) {
  for (const frontend::Conjunct& conjunct : conjunction) {
    Facts exempt = conjunct.when == frontend::no_expr ? Facts::unreachable() : split(conjunct.when, facts).if_false;
    if (conjunct.test != frontend::no_expr) split(conjunct.test, facts);
    for (const ExprId id : {conjunct.comparison.left, conjunct.comparison.right, conjunct.comparison.bound}) {
      if (id != frontend::no_expr) evaluate(id, facts);
    }
    facts.join(std::move(exempt));
  }
  // The next evaluation starts with whatever other code has left in the functions' variables.
  facts.forget_if([&](Address cell) { return is_local(cell); });
}

void RangeWalk::evaluate_alone(std::initializer_list<ExprId> expressions) {
  for (const ExprId id : expressions) {
    Facts none;
    if (id != frontend::no_expr) evaluate(id, none);
  }
}

}  // namespace lazyta::semantics

#include "semantics/code/program.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <set>

#include "semantics/analysis/lasting_metas.hpp"
#include "semantics/code/compiler.hpp"
#include "semantics/steps/traits.hpp"

namespace lazyta::semantics {
namespace {

Comparison compile(Compiler& compiler, const Program& program, const frontend::ClockComparison& source) {
  using frontend::Op;
  using Relation = Atom::Relation;
  return {.left = compiler.compile(source.left),
          .right = compiler.compile(source.right),
          .bound = compiler.compile(source.bound),
          .likely_size = program.likely_size(source.bound),
          .is_difference = source.right != frontend::no_expr,
          .relation = source.relation == Op::less         ? Relation::less
                      : source.relation == Op::less_equal ? Relation::less_equal
                      : source.relation == Op::greater    ? Relation::greater
                                                          : Relation::greater_equal,
          .place = program.network[source.bound].place};
}

Formula compile(Compiler& compiler, const Program& program, const frontend::Formula& source) {
  program.stop.check();
  Formula formula{.kind = source.kind, .test = compiler.compile(source.test)};
  if (source.kind == Formula::Kind::comparison) formula.comparison = compile(compiler, program, source.comparison);
  formula.mentions_deadlock = source.kind == Formula::Kind::deadlock;
  formula.timed = formula.mentions_deadlock || source.kind == Formula::Kind::comparison;
  for (const frontend::Formula& part : source.parts) {
    formula.parts.push_back(compile(compiler, program, part));
    formula.timed |= formula.parts.back().timed;
    formula.mentions_deadlock |= formula.parts.back().mentions_deadlock;
  }
  return formula;
}

/// For the routine compiled last.
bool is_costly(const Routine& routine, const Bytecode& bytecode) {
  constexpr std::size_t cheap_length = 24;
  if (routine.kind != Routine::Kind::code) return false;
  const auto code = std::span(bytecode.instructions).subspan(routine.at);
  return code.size() > cheap_length || std::ranges::any_of(code, [](const Instruction& instruction) {
           return instruction.opcode == Opcode::call || instruction.opcode == Opcode::repeat;
         });
}

Conjunction compile(Compiler& compiler, Program& program, const frontend::Conjunction& source) {
  Conjunction conjunction;
  for (const frontend::Conjunct& part : source) {
    Conjunct& conjunct = conjunction.emplace_back();
    const bool always = part.when == frontend::no_expr;
    conjunct.when = compiler.compile(part.when);
    if (part.test != frontend::no_expr) {
      conjunct.kind = always ? Conjunct::Kind::test : Conjunct::Kind::implied;
      conjunct.test = compiler.compile(part.test);
      if (always && is_costly(conjunct.test, program.bytecode)) {
        conjunct.kind = Conjunct::Kind::costly;
        conjunct.index = program.costly_tests.size();
        program.costly_tests.push_back(part.test);
      }
      continue;
    }
    Comparison comparison = compile(compiler, program, part.comparison);
    comparison.origin = part.written;
    comparison.place = program.network.written_constraints[part.written].place;
    conjunct.atom = {comparison.left.low, comparison.relation, comparison.bound.constant(), part.written};
    if (always && !comparison.is_difference && comparison.left.is_constant() && comparison.bound.is_constant() &&
        !conjunct.atom.trivial() && conjunct.atom.constant <= max_clock_constant) {
      conjunct.kind = Conjunct::Kind::atom;
    } else {
      conjunct.kind = Conjunct::Kind::computed;
      conjunct.index = program.comparisons.size();
      program.comparisons.push_back(comparison);
    }
  }
  return conjunction;
}

Location compile(Compiler& compiler, Program& program, const frontend::Location& source,
                 const frontend::Template::Location& drawn) {
  Location location{.committed = drawn.committed, .freezes_time = drawn.committed || drawn.urgent};
  location.invariant = compile(compiler, program, source.invariant);
  location.fixed_invariant = std::ranges::all_of(location.invariant, [](const Conjunct& conjunct) {
    return conjunct.kind == Conjunct::Kind::atom && conjunct.atom.upper();
  });
  std::set<std::array<Routine, 3>> stated;  // `forall (i : T) a[i]' == 0 && forall (j : T) ...` repeats its rates.
  for (const frontend::Rate& rate : source.rates) {
    const Range values = program.ranges.of(rate.rate);
    if (values.single() && values.min == 1 && program.network[rate.rate].op == frontend::Op::constant) continue;
    const Rate compiled{compiler.compile(rate.when), compiler.compile(rate.clock), compiler.compile(rate.rate),
                        program.network[rate.rate].place};
    if (stated.insert({compiled.when, compiled.clock, compiled.rate}).second) location.rates.push_back(compiled);
    program.has_rates = true;
    if (values.within(0, 0).empty()) continue;
    program.has_stopwatches = true;
    program.ranges.clocks(rate.clock).for_each([&](std::int64_t clock) { program.clocks[clock].may_stop = true; });
  }
  return location;
}

void add_edge(Compiler& compiler, Program& program, EdgeRef ref) {
  program.stop.check();
  const frontend::Network& network = program.network;
  const frontend::Edge& source = network.processes[ref.process].edges[ref.edge];
  Edge edge{ref,
            program.edge_count++,
            source.target,
            compiler.compile(source.channel),
            compiler.compile(source.update),
            compile(compiler, program, source.guard)};

  const auto first_test =
      std::ranges::find_if(edge.guard, [](const Conjunct& conjunct) { return conjunct.kind != Conjunct::Kind::atom; });
  if (first_test != edge.guard.end() && first_test->kind == Conjunct::Kind::test &&
      first_test->test.kind != Routine::Kind::code) {
    edge.precondition = first_test->test;
    edge.guard.erase(first_test);
  }

  const auto on_clocks = [](const frontend::Conjunct& conjunct) { return conjunct.test == frontend::no_expr; };
  program.has_guarded_receivers |= source.sync == frontend::Sync::receive &&
                                   std::ranges::any_of(source.guard, on_clocks) &&
                                   program.may_use(source, &frontend::Channel::broadcast);

  Location& location = program.processes[ref.process].locations[source.source];
  if (source.sync == frontend::Sync::none) {
    location.internal.push_back(std::move(edge));
  } else if (source.sync == frontend::Sync::send) {
    if (program.may_use(source, &frontend::Channel::urgent)) location.urgent_senders.push_back(location.senders.size());
    location.senders.push_back(std::move(edge));
  } else if (edge.channel.is_constant()) {
    std::vector<std::uint32_t>& listeners = program.listeners[edge.channel.constant()];
    if (listeners.empty() || listeners.back() != ref.process) listeners.push_back(ref.process);
    location.heard_channels |= std::uint64_t{1} << (edge.channel.constant() & 63);
    location.receivers.push_back(std::move(edge));
  } else {
    location.computed_receivers.push_back(std::move(edge));
  }
}

std::vector<frontend::Address> variables_in_state(const frontend::Network& network, const AccessAnalysis& accesses) {
  MetaSet lasting;
  if (has_metas(network)) {
    lasting = lasting_metas(network, accesses);
    for (const frontend::Query& query : network.queries) add_metas(network, accesses.of(query).may_read, lasting);
  }
  std::vector<frontend::Address> cells;
  for (const frontend::Named& variable : network.variables) {
    if (network.cells[variable.cell].role != frontend::Cell::Role::meta || lasting[variable.cell])
      cells.push_back(variable.cell);
  }
  return cells;
}

std::int32_t channel_of(const Edge& edge) { return edge.channel.constant(); }

}  // namespace

std::span<const Edge> Location::find_receivers(std::int32_t channel) const {
  const auto first = std::ranges::lower_bound(receivers, channel, {}, channel_of);
  auto last = first;
  while (last != receivers.end() && channel_of(*last) == channel) ++last;
  return {first, last};
}

bool Program::may_use(const frontend::Edge& edge, bool frontend::Channel::*property) const {
  bool found = false;
  ranges.channels(edge.channel).for_each([&](std::int64_t channel) { found |= network.channels[channel].*property; });
  return found;
}

std::vector<frontend::Address> Program::variables_left_out() const {
  std::vector<frontend::Address> cells;
  for (const frontend::Named& variable : network.variables) {
    if (!std::ranges::binary_search(state_variables, variable.cell)) cells.push_back(variable.cell);
  }
  return cells;
}

std::int32_t Program::likely_size(frontend::ExprId constant) const {
  const Range& values = ranges.of(constant);
  // So many values come from a type's range, or from arithmetic that the analysis does not follow.
  constexpr std::int64_t implausibly_many = 1 << 15;
  if (values.empty() || values.size() >= implausibly_many || !ranges.settled_early(constant)) return 0;
  const std::int64_t size = std::max(values.max, -values.min);
  return static_cast<std::int32_t>(std::min<std::int64_t>(size, max_clock_constant));
}

Program::Program(const frontend::Network& source, StopFlag stop_flag, std::span<const frontend::Address> left_out)
    : network(source),
      stop(stop_flag),
      ranges(source, stop),
      accesses(source, ranges, stop),
      listeners(source.channels.size()),
      clocks(source.clocks.size() + 1) {
  Compiler compiler(network, bytecode);
  for (std::uint32_t index = 0; index < network.processes.size(); ++index) {
    const frontend::Process& process = network.processes[index];
    const frontend::Template& drawn = network.template_of(process);
    bytecode.memory[process.location_cell] = static_cast<std::int32_t>(drawn.initial);
    processes.push_back({process.location_cell});
    for (std::size_t location = 0; location < process.locations.size(); ++location) {
      processes.back().locations.push_back(
          compile(compiler, *this, process.locations[location], drawn.locations[location]));
    }
    for (std::uint32_t edge = 0; edge < process.edges.size(); ++edge) add_edge(compiler, *this, {index, edge});
    for (Location& location : processes.back().locations) {
      std::ranges::stable_sort(location.receivers, {}, channel_of);
      location.traits = traits_of(location);
    }
    has_priorities |= process.priority != network.processes[0].priority;
  }
  for (const frontend::Channel& channel : network.channels) has_priorities |= channel.priority != 0;
  before_update = compiler.compile(network.before_update);
  after_update = compiler.compile(network.after_update);

  for (const frontend::Query& query : network.queries) {
    queries.push_back({compile(compiler, *this, query.formula), compile(compiler, *this, query.consequence)});
    for (const frontend::Measure& measure : query.measures)
      queries.back().measures.push_back({compiler.compile(measure.value), measure.offset == frontend::no_expr
                                                                              ? Routine{.low = 0}
                                                                              : compiler.compile(measure.offset)});
  }

  for (ClockId clock = 1; clock < clocks.size(); ++clock) {
    if (const std::int32_t start = network.clocks[clock - 1].start; start != 0) clock_starts.push_back({clock, start});
  }
  for (const frontend::Expr& expression : network.expressions) {
    if (expression.op != frontend::Op::assign_clock) continue;
    const Range values = ranges.of(expression.operands[1]).within(0, max_clock_constant);
    ranges.clocks(expression.operands[0]).for_each([&](ClockId clock) {
      Clock& known = clocks[clock];
      known.highest_assigned = std::max(known.highest_assigned, static_cast<std::int32_t>(values.max));
      known.likely_highest_assigned = std::max(known.likely_highest_assigned, likely_size(expression.operands[1]));
    });
  }

  state_variables = variables_in_state(network, accesses);
  std::erase_if(state_variables, [&](frontend::Address cell) { return std::ranges::binary_search(left_out, cell); });
  assert(std::ranges::is_sorted(state_variables));
}

}  // namespace lazyta::semantics

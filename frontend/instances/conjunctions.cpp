// Pushes negations inwards, and turns the integer side of a disjunction into the condition of its clock side.
#include "frontend/instances/conjunctions.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <span>
#include <utility>

#include "frontend/lowering/lower.hpp"

namespace lazyta::frontend {

Value lower_pure(Context& context, const Node& node, std::string_view what) {
  Value value;
  if (effects_of(context, [&] { value = lower(context, node); }).writes != 0) {
    const bool is_slip = node.is(Syntax::assignment) && node[1].joiner->spelling == "=";
    context.faults.fail(node.place, fmt::format("{} must be side-effect free", what),
                        is_slip ? "did you mean '=='?" : "");
  }
  return value;
}

Location ConjunctionBuilder::lower(const Node& label, const WrittenConstraint& site) {
  if (label.is(Syntax::broken)) throw Abandoned();
  site_ = site;
  result_ = {};
  add_written(label);
  // Nothing after a conjunct that is always false is evaluated.
  Conjunction& all = result_.invariant;
  const auto never = std::find_if(all.begin(), all.end(), [&](const Conjunct& conjunct) {
    return conjunct.when == no_expr && conjunct.test != no_expr && context_.code.known(conjunct.test) == 0;
  });
  if (never != all.end()) all.erase(never + 1, all.end());
  return std::move(result_);
}

void ConjunctionBuilder::add_written(const Node& node) {
  if (node.is(Syntax::list) || (node.is(Syntax::chain) && node[1].joiner->level == Level::conjunction)) {
    for_all(node.children, [&](const Node& part) { add_written(part); });
    return;
  }
  site_.place = node.place;
  context_.clock_met_double = false;
  const Value value = lower_pure(context_, node, site_.in_invariant ? "Invariant" : "Guard");
  Conjunction& all = result_.invariant;
  const std::size_t first = all.size();
  add(as_condition(context_, value, node.place), true, no_expr);
  for (Conjunct& conjunct : std::span(all).subspan(first)) conjunct.place = node.place;
}

ExprId ConjunctionBuilder::narrowed(ExprId when, ExprId test, bool holds) {
  Code& code = context_.code;
  if (!holds) test = code.logical_not(test);
  return when == no_expr ? test : code.junction(Op::logical_and, {when, test});
}

/// UPPAAL refuses a label that no zone can stand for, unless a double makes it one for statistical checking.
void ConjunctionBuilder::refuse(Place place, ExprId when, std::string message, std::string hint) {
  if (!context_.clock_met_double) context_.faults.fail(place, std::move(message), std::move(hint));
  result_.invariant.push_back({.when = when, .test = context_.code.unsupported(message, place)});
}

void ConjunctionBuilder::refuse_disjunction(Place place, ExprId when) {
  refuse(place, when,
         fmt::format("The clock constraints of {} must form a conjunction",
                     site_.in_invariant ? "an invariant" : "a guard"));
}

void ConjunctionBuilder::add(ExprId id, bool holds, ExprId when) {
  Code& code = context_.code;
  context_.spend(1, site_.place);
  const Op op = code[id].op;
  const bool timed = code.has(id, Traits::timed);
  if (const Atom* const atom = code.atom_of(id)) {
    add_atom(*atom, code[id].place, holds, when);
  } else if (op == (holds ? Op::logical_and : Op::logical_or) && (timed || when == no_expr)) {
    for (const ExprId operand : std::vector(code[id].operands)) add(operand, holds, when);
  } else if (timed && (op == Op::logical_and || op == Op::logical_or)) {
    add_disjunction(id, holds, when);
  } else if (timed && op == Op::logical_not) {
    add(code[id].operands[0], !holds, when);
  } else if (timed && op == Op::conditional && !code.has(code[id].operands[0], Traits::timed)) {
    const std::vector<ExprId> parts = code[id].operands;

    add(parts[1], holds, narrowed(when, parts[0], true));
    add(parts[2], holds, narrowed(when, parts[0], false));
  } else if (timed && (op == Op::equal || op == Op::not_equal) && code.known(code[id].operands[1]) == 0) {
    add(code[id].operands[0], holds == (op == Op::not_equal), when);
  } else if (timed) {
    result_.invariant.push_back(
        {.when = when,
         .test = code.unsupported("Only a query can use a clock comparison as a number or as the test of ?:",
                                  site_.place)});
  } else if (const ExprId test = narrowed(no_expr, id, holds); code.known(test).value_or(0) == 0) {
    result_.invariant.push_back({.when = when, .test = test});
  }
}

void ConjunctionBuilder::add_disjunction(ExprId id, bool holds, ExprId when) {
  Code& code = context_.code;
  ExprId timed = no_expr;
  std::vector<ExprId> others;
  for (const ExprId operand : code[id].operands) {
    if (!code.has(operand, Traits::timed)) {
      others.push_back(operand);
    } else if (std::exchange(timed, operand) != no_expr) {
      refuse_disjunction(site_.place, when);
      return;
    }
  }
  const ExprId rest = code.junction(code[id].op, others);
  add(timed, holds, narrowed(when, rest, !holds));
}

void ConjunctionBuilder::add_atom(const Atom& atom, Place place, bool holds, ExprId when) {
  ClockComparison comparison = atom.comparison;
  if (atom.kind == Atom::Kind::rate) {
    if (!site_.in_invariant || !holds)
      context_.faults.fail(place, "Only a conjunct of an invariant can set a clock's rate");
    result_.rates.push_back({when, comparison.left, comparison.bound});
    return;
  }
  if (!holds) comparison.relation = opposite(comparison.relation);
  if (comparison.relation == Op::not_equal) {
    refuse_disjunction(place, when);
    return;
  }
  if (comparison.relation == Op::equal && site_.in_invariant && comparison.right == no_expr) {
    refuse(place, when, "An invariant cannot fix a clock with ==", "did you mean '<='?");
    return;
  }

  std::vector<WrittenConstraint>& all = context_.network.written_constraints;
  const auto [entry, is_new] = written_.try_emplace(std::uint64_t{place.text} << 32U | (place.offset + place.length),
                                                    static_cast<std::uint32_t>(all.size()));
  if (is_new) all.push_back({place, site_.template_index, site_.in_invariant, site_.index});
  if (comparison.relation == Op::equal) {
    comparison.relation = Op::greater_equal;
    result_.invariant.push_back({.when = when, .comparison = comparison, .written = entry->second});
    comparison.relation = Op::less_equal;
  }
  result_.invariant.push_back({.when = when, .comparison = comparison, .written = entry->second});
}

}  // namespace lazyta::frontend

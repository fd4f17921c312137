// Queries: their kind, and their formulas as connectives over tests, clock comparisons and `deadlock`.
#include <algorithm>
#include <utility>

#include "frontend/instances/conjunctions.hpp"
#include "frontend/instances/instantiate.hpp"
#include "frontend/lowering/lower.hpp"

namespace lazyta::frontend {
namespace {

/// Ends the work on a query that is well-formed but has no symbolic answer.
struct Declined : std::exception {
  explicit Declined(Diagnostic why) : diagnostic(std::move(why)) {}
  Diagnostic diagnostic;
};

[[noreturn]] void decline(const Context& context, Place place, std::string message) {
  throw Declined(diagnose(context.network.texts, place, std::move(message)));
}

/// Declines what the query itself reads. What its functions may meet is left to the search.
ExprId supported(Context& context, ExprId id) {
  if (id == no_expr || !context.code.has(id, Traits::unsupported)) return id;
  const Expr& expr = context.code[id];
  context.spend(1, expr.place);
  if (expr.op == Op::unsupported) decline(context, expr.place, context.network.messages[expr.value]);
  for (const ExprId operand : expr.operands) supported(context, operand);
  return id;
}

class FormulaBuilder {
 public:
  FormulaBuilder(Context& context, Place place) : context_(context), code_(context.code), place_(place) {}

  Formula build(ExprId id, std::size_t depth = 0) {
    context_.watch.count(1);
    enforce(limits::formula_size, ++size_, place_);
    enforce(limits::nesting, ++depth, place_);
    if (!code_.has(id, Traits::timed)) return {.kind = Formula::Kind::test, .test = supported(context_, id)};
    if (const Atom* const atom = code_.atom_of(id)) return of_atom(*atom, code_[id].place);
    const Op op = code_[id].op;
    if (op == Op::logical_not) return connective(Formula::Kind::negation, build(code_[id].operands[0], depth));
    if (op == Op::logical_and || op == Op::logical_or) return of_junction(id, depth);
    const Cases cases = split(id);
    const ExprId then = code_.junction(Op::logical_and, {cases.test, cases.then});
    const ExprId otherwise = code_.junction(Op::logical_and, {code_.logical_not(cases.test), cases.otherwise});
    return build(code_.junction(Op::logical_or, {then, otherwise}), depth);
  }

 private:
  /// An integer expression is `test ? then : otherwise`.
  struct Cases {
    ExprId test;
    ExprId then;
    ExprId otherwise;
  };

  template <typename... Parts>
  static Formula connective(Formula::Kind kind, Parts... parts) {
    Formula formula{.kind = kind};
    (formula.parts.push_back(std::move(parts)), ...);
    return formula;
  }

  /// Splits on the first condition that holds an atom, or that chooses between values that do.
  Cases split(ExprId id) {
    context_.spend(1, place_);
    const Expr expr = code_[id];
    if (expr.op == Op::conditional) return {expr.operands[0], expr.operands[1], expr.operands[2]};
    if (expr.op == Op::unsupported || expr.op == Op::logical_not || expr.op == Op::logical_and ||
        expr.op == Op::logical_or) {
      return {id, code_.constant(1), code_.constant(0)};
    }
    const auto timed = std::find_if(expr.operands.begin(), expr.operands.end(),
                                    [&](ExprId operand) { return code_.has(operand, Traits::timed); });
    const auto index = static_cast<std::size_t>(timed - expr.operands.begin());
    const Cases inner = split(*timed);
    // The test moves to the front, where the temporaries of the steps before it are not yet assigned.
    if (expr.op == Op::sequence && code_[*timed].op == Op::conditional) {
      decline(context_, place_, "The query chooses between clock comparisons in a way that cannot be split into cases");
    }
    const ExprId then = code_.with_operand(id, index, inner.then);
    return {inner.test, then, code_.with_operand(id, index, inner.otherwise)};
  }

  Formula of_junction(ExprId id, std::size_t depth) {
    const Expr expr = code_[id];
    Formula formula{.kind = expr.op == Op::logical_and ? Formula::Kind::conjunction : Formula::Kind::disjunction};
    const auto is_timed = [&](ExprId operand) { return code_.has(operand, Traits::timed); };
    for (auto begin = expr.operands.begin(); begin != expr.operands.end();) {
      const auto end = is_timed(*begin) ? begin + 1 : std::find_if(begin, expr.operands.end(), is_timed);
      formula.parts.push_back(build(end == begin + 1 ? *begin : code_.junction(expr.op, {begin, end}), depth));
      begin = end;
    }
    return formula;
  }

  Formula of_atom(const Atom& atom, Place place) {
    if (atom.kind == Atom::Kind::deadlock) return {.kind = Formula::Kind::deadlock};
    if (atom.kind == Atom::Kind::rate)
      context_.faults.fail(place, "Only a conjunct of an invariant can set a clock's rate");
    for (const ExprId operand : {atom.comparison.left, atom.comparison.right, atom.comparison.bound})
      supported(context_, operand);
    const auto with = [&](Op relation) {
      Formula formula{.kind = Formula::Kind::comparison, .comparison = atom.comparison};
      formula.comparison.relation = relation;
      return formula;
    };
    if (atom.comparison.relation != Op::equal) return with(atom.comparison.relation);
    return connective(Formula::Kind::conjunction, with(Op::greater_equal), with(Op::less_equal));
  }

  Context& context_;
  Code& code_;
  Place place_;
  std::size_t size_ = 0;
};

Formula lower_formula(Context& context, const Node& node) {
  return FormulaBuilder(context, node.place)
      .build(as_condition(context, lower_pure(context, node, "Property"), node.place));
}

/// An integer, or a clock plus or minus one. UPPAAL's type checker takes nothing else.
Measure lower_measure(Context& context, const Node& node) {
  Code& code = context.code;
  const Value value = lower_pure(context, node, "Property");
  Measure measure{.text = without_comments(spelling(context.network.texts, node.place)),
                  .is_clock = value.type->is(Type::clock | Type::clock_term)};
  if (value.type->is(Type::clock_term) ? value.minus != no_expr : value.obstacle == obstacle::nonlinear) {
    decline(context, node.place,
            "sup, inf and bounds take an integer, or one clock plus or minus an integer, and no other expression over "
            "clocks");
  }
  if (value.type->is(Type::clock_term)) {
    measure.value = value.plus;
    if (code.known(value.id) != 0) measure.offset = value.id;
  } else if (measure.is_clock) {
    measure.value = code.load(value.id);
  } else {
    measure.value = as_integer(context, value, node.place);
    const Type& range = value.type->is(Type::integral) ? *value.type : types::any_integer;
    measure.min = range.min;
    measure.max = range.max;
  }
  for (const ExprId id : {measure.value, measure.offset}) {
    if (id != no_expr && code.has(id, Traits::timed))
      context.faults.fail(node.place,
                          "Type error: sup, inf and bounds take no clock constraints and no deadlock in their list");
    supported(context, id);
  }
  return measure;
}

void lower_by_kind(Context& context, const Node& node, Query& query) {
  using Kind = Query::Kind;
  switch (node.kind) {
    case Syntax::path_query:
      query.kind = node[0].is("E") ? (node[1].is("<") ? Kind::possibly : Kind::potentially_always)
                                   : (node[1].is("<") ? Kind::eventually : Kind::invariantly);
      query.formula = lower_formula(context, node[2]);
      break;
    case Syntax::leads_to:
      query.kind = Kind::leads_to;
      for_all(node.children, [&](const Node& side) {
        (&side == &node[0] ? query.formula : query.consequence) = lower_formula(context, side);
      });
      break;
    case Syntax::extremum:
      query.kind = node[0].is("sup") ? Kind::sup : node[0].is("inf") ? Kind::inf : Kind::bounds;
      if (!node[1].is(Syntax::absent)) attempt([&] { query.formula = lower_formula(context, node[1]); });
      for_all(node[2].children, [&](const Node& item) { query.measures.push_back(lower_measure(context, item)); });
      break;
    case Syntax::statistical:
      decline(context, node.place, "This is a statistical query, and lazyta verifies symbolically");
    case Syntax::game:
      decline(context, node.place, "This query asks for a controller of a timed game, and lazyta does not solve games");
    case Syntax::strategy:
      decline(context, node.place, "This query makes or uses a strategy, and lazyta computes none");
    case Syntax::scenario:
      decline(context, node.place, "This query checks a live sequence chart, and lazyta reads past those");
    case Syntax::refinement:
      decline(context, node.place,
              "This query is about a timed input/output specification, and lazyta checks no refinement");
    case Syntax::robust:
      decline(context, node.place, "This query asks for robustness against clock drift, and lazyta's clocks are exact");
    case Syntax::not_a_query:
      context.faults.fail(
          node.place,
          "This is not a query: one starts with E<>, A[], E[], A<>, sup, inf or bounds, or has the form p --> q");
    default: throw Abandoned();
  }
  if (context.blocker) throw Declined(*context.blocker);
}

/// The query as it is listed, with nothing checked.
Query listed(const QuerySource& source) {
  return {.text = std::string(trimmed(source.text.content)),
          .comment = source.comment,
          .expectation = source.expectation,
          .file = source.text.file,
          .xpath = source.text.xpath,
          .line = source.text.line};
}

/// Gives the other queries back the memory that one took on its way to a limit.
void forget_beyond(Context& context, std::size_t nodes, std::size_t cells) {
  Network& network = context.network;
  const bool has_doubled = network.expressions.size() > 2 * nodes || network.cells.size() > 2 * cells;
  context.code.truncate(nodes, cells);
  context.evaluator.memory.resize(std::min(context.evaluator.memory.size(), cells));
  if (!has_doubled) return;
  network.expressions.shrink_to_fit();
  network.cells.shrink_to_fit();
}

}  // namespace

Query stopped_query(const QuerySource& source, std::string cause) {
  Query query = listed(source);
  query.kind = Query::Kind::stopped;
  query.diagnostics = {{.message = std::move(cause), .file = query.file, .line = query.line, .xpath = query.xpath}};
  return query;
}

Query lower_query(Context& context, const QuerySource& source) {
  Network& network = context.network;
  Query query = listed(source);
  network.texts.push_back(source.text);
  const auto text = static_cast<std::uint32_t>(network.texts.size() - 1);
  const std::size_t nodes = network.expressions.size();
  const std::size_t cells = network.cells.size();
  const Setting in_query(context.in_query, true);
  context.work = 0;
  context.evaluation_budget = limits::evaluation_steps.most;
  try {
    const Parsed parsed = parse_text(network.texts, text, Grammar::query, context.faults, context.watch);
    attempt([&] { lower_by_kind(context, parsed.root, query); });
  } catch (const Stopped& stop) {
    forget_beyond(context, nodes, cells);
    context.faults.clear();
    return stopped_query(source, std::string(stop.what()) + " while loading the query");
  } catch (const LimitExceeded& exceeded) {
    context.faults.add(exceeded);
    forget_beyond(context, nodes, cells);
  } catch (const Declined& declined) {
    query.kind = Query::Kind::unsupported;
    query.diagnostics = {declined.diagnostic};
  }
  if (!context.faults.empty()) {
    query.kind = Query::Kind::faulty;
    query.diagnostics = context.faults.take(network.texts);
  }
  if (!query.diagnostics.empty()) {
    query.formula = query.consequence = {};
    query.measures.clear();
  }
  return query;
}

}  // namespace lazyta::frontend

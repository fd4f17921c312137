// Folding leaves nodes behind, and models declare functions that they never call. Without them, whoever scans the
// network's expressions sees only what can run.
#include <utility>

#include "frontend/instances/instantiate.hpp"

namespace lazyta::frontend {
namespace {

template <typename Visit>
class Roots {
 public:
  explicit Roots(Visit visit) : visit_(visit) {}

  void of(Network& network) {
    for (Process& process : network.processes) {
      for (Location& location : process.locations) {
        of(location.invariant);
        for (Rate& rate : location.rates) each(rate.when, rate.clock, rate.rate);
      }
      for (Edge& edge : process.edges) {
        of(edge.guard);
        each(edge.channel, edge.update);
      }
    }
    each(network.before_update, network.after_update);
    for (Query& query : network.queries) {
      of(query.formula);
      of(query.consequence);
      for (Measure& measure : query.measures) each(measure.value, measure.offset);
    }
  }

 private:
  template <typename... Ids>
  void each(Ids&... ids) {
    ((ids != no_expr ? visit_(ids) : void()), ...);
  }
  void of(Conjunction& conjunction) {
    for (Conjunct& part : conjunction) {
      each(part.when, part.test, part.comparison.left, part.comparison.right, part.comparison.bound);
    }
  }
  void of(Formula& formula) {
    each(formula.test, formula.comparison.left, formula.comparison.right, formula.comparison.bound);
    for (Formula& part : formula.parts) of(part);
  }

  Visit visit_;
};

/// Keeps the live items, in order, and gives each one's new index.
template <typename Item>
std::vector<std::uint32_t> compact(std::vector<Item>& items, const std::vector<bool>& live) {
  std::vector<std::uint32_t> index(items.size());
  std::uint32_t count = 0;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (!live[i]) continue;
    if (count != i) items[count] = std::move(items[i]);
    index[i] = count++;
  }
  items.resize(count);
  return index;
}

bool has_message(const Expr& expr) { return expr.op == Op::invalid || expr.op == Op::unsupported; }

}  // namespace

void prune(Network& network, Watch& watch) {
  watch.reserve(network.expressions.size() * sizeof(std::uint32_t));
  std::vector<bool> live(network.expressions.size());
  std::vector<bool> live_functions(network.functions.size());
  std::vector<bool> live_messages(network.messages.size());
  Roots([&](ExprId id) { live[id] = true; }).of(network);
  // Operands and callees come before their users, so one pass backwards reaches them all.
  for (std::size_t id = live.size(); id-- > 0;) {
    watch.count(1);
    if (!live[id]) continue;
    const Expr& expr = network.expressions[id];
    for (const ExprId operand : expr.operands) live[operand] = true;
    if (has_message(expr)) live_messages[expr.value] = true;
    if (expr.op == Op::call) {
      live_functions[expr.value] = true;
      live[network.functions[expr.value].body] = true;
    }
  }

  const auto expression_index = compact(network.expressions, live);
  const auto function_index = compact(network.functions, live_functions);
  const auto message_index = compact(network.messages, live_messages);
  for (Expr& expr : network.expressions) {
    watch.count(1);
    for (ExprId& operand : expr.operands) operand = expression_index[operand];
    if (has_message(expr)) expr.value = static_cast<std::int32_t>(message_index[expr.value]);
    if (expr.op == Op::call) expr.value = static_cast<std::int32_t>(function_index[expr.value]);
  }
  for (Function& function : network.functions) function.body = expression_index[function.body];
  Roots([&](ExprId& id) { id = expression_index[id]; }).of(network);
}

}  // namespace lazyta::frontend

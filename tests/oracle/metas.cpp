#include "oracle/metas.hpp"

namespace lazyta::oracle {
namespace {

/// Takes from the two sets what each read rules out. The network's array is never `meta`.
class Reads {
 public:
  explicit Reads(Metas& metas) : metas_(metas) {}

  void in(const Term& read, Metas::Set written = {}, bool steers = true) {
    for (int variable = 0; variable < max_variables; ++variable) {
      if (!read.reads(variable)) continue;
      if (steers) metas_.idle.reset(variable);
      if (!written[variable]) metas_.transient.reset(variable);
    }
  }

  void in(const Comparison& comparison) {
    for (const Term& read :
         {comparison.clock, comparison.bound, comparison.minus.value_or(Term{}), comparison.when.value_or(Term{})}) {
      in(read);
    }
  }

  void in(const Condition& condition) {
    for (const Term& read : condition.tests) in(read);
    for (const Comparison& comparison : condition.comparisons) in(comparison);
    for (const Term& read : condition.late_tests) in(read);
  }

  /// `fresh` are the variables that the edge has written, and with a value that no earlier step has left in a meta.
  void in(const std::vector<Statement>& statements, Metas::Set written = {}, Metas::Set fresh = {}) {
    for (const Statement& statement : statements) {
      const bool stores = statement.kind == Statement::Kind::assign && statement.target.op == Operator::leaf;
      in(statement.value, written, !stores || !metas_.idle[statement.target.variable]);
      in_risky_operands(statement.value, fresh);
      if (stores) {
        written.set(statement.target.variable);
        fresh[statement.target.variable] = !reads_any(statement.value, metas_.idle & ~fresh);
      } else {
        in(statement.target, written);
      }
      in(statement.body, written, fresh);
      in(statement.otherwise, written, fresh);
      if (!statement.body.empty() || !statement.otherwise.empty()) fresh.reset();
    }
  }

  /// An old value steers in an operand that can make an operation invalid, or that decides whether another one runs.
  void in_risky_operands(const Term& whole, const Metas::Set& fresh) {
    const Operator op = whole.op;
    const bool decides = op == Operator::choose || op == Operator::logical_and || op == Operator::logical_or;
    if (decides || op == Operator::element || (op >= Operator::divide && op <= Operator::shift_right)) {
      const Term& risky = decides ? whole.operands.front() : whole.operands.back();
      for (int variable = 0; variable < max_variables; ++variable) {
        if (risky.reads(variable) && !fresh[variable]) metas_.idle.reset(variable);
      }
    }
    for (const Term& part : whole.operands) in_risky_operands(part, fresh);
  }

  void in(const Process& process) {
    for (const Location& location : process.locations) {
      in(location.invariant);
      for (const Rate& rate : location.rates) in(rate.rate);
    }
    for (const Edge& edge : process.edges) {
      in(edge.guard);
      in(edge.channel_index);
      in(edge.updates);
    }
  }

  void in(const Formula& formula) {
    in(formula.test);
    in(formula.comparison);
    for (const Formula& part : formula.parts) in(part);
  }

  void in(const Query& query) {
    in(query.formula);
    in(query.consequence);
    in(query.offset);
    if (query.is_extremum() && !query.measures_clock) in(value_of(query.measured));
  }

 private:
  Metas& metas_;
};

}  // namespace

Metas::Metas(const Network& network, const std::vector<Query>& queries) {
  for (std::size_t i = 0; i < network.variables.size(); ++i) idle[i] = transient[i] = network.variables[i].meta;
  Reads reads(*this);
  for (Set before; before != idle;) {
    before = idle;
    for (const Process& process : network.processes) reads.in(process);
    for (const Query& query : queries) reads.in(query);
  }
  transient |= idle;
}

bool reads_any(const Term& value, const Metas::Set& variables) {
  for (int variable = 0; variable < max_variables; ++variable) {
    if (variables[variable] && value.reads(variable)) return true;
  }
  return false;
}

}  // namespace lazyta::oracle

#include "checker/session/verdict.hpp"

namespace lazyta::checker {

void set_verdict(const Question& question, const Outcome& outcome, Result& result) {
  const std::optional<Witness>& witness = outcome.witness;
  if (witness && witness->fault) set_verdict(*witness->fault, question.product.program.network, result);
  if (witness && witness->path.approximate && (!witness->fault || witness->fault->kind == Fault::Kind::invalid)) {
    result.verdict = Verdict::maybe;
    result.message = "Stopwatches are over-approximated, so " +
                     (witness->fault ? "this invalid evaluation may not be real: " + result.message
                                     : "the witness found may not be real");
  } else if (!witness && outcome.approximate && question.may_miss_deadlocks() &&
             (!is_reachability(question.query) || question.compiled.formula.mentions_deadlock)) {
    result.verdict = Verdict::maybe;
    result.message = missed_deadlock_doubt;
  } else if (!witness || !witness->fault) {
    const bool refutes = question.negated || question.query.kind == frontend::Query::Kind::leads_to;
    result.verdict = witness.has_value() != refutes ? Verdict::satisfied : Verdict::not_satisfied;
  }
  if (witness && !witness->remark.empty()) result.message += ". " + witness->remark;
}

void set_verdict(const Fault& fault, const frontend::Network& network, Result& result) {
  result.verdict = fault.kind == Fault::Kind::invalid       ? Verdict::error
                   : fault.kind == Fault::Kind::unsupported ? Verdict::unsupported
                                                            : Verdict::limit;
  result.message = fault.what();
  if (fault.place.length == 0) return;
  result.diagnostics = {frontend::diagnose(network.texts, fault.place, fault.what())};
  const Diagnostic& where = result.diagnostics.front();
  result.message = where.message + " (line " + std::to_string(where.line) +
                   (where.context.empty() ? "" : ", " + where.context) + ")";
}

void set_verdict(const frontend::Query& refused, Result& result) {
  assert(!refused.diagnostics.empty());
  result.verdict = refused.kind == frontend::Query::Kind::stopped       ? Verdict::limit
                   : refused.kind == frontend::Query::Kind::unsupported ? Verdict::unsupported
                                                                        : Verdict::error;
  result.diagnostics = refused.diagnostics;
  result.message = refused.diagnostics.front().message;
}

}  // namespace lazyta::checker

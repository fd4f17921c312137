// From what a search has found to a verdict and its message.
#pragma once

#include "checker/reach/question.hpp"
#include "lazyta/result.hpp"

namespace lazyta::checker {

/// The verdict that follows from a witness, or from there being none.
void set_verdict(const Question& question, const Outcome& outcome, Result& result);
/// The verdict of a query that has met a fault, with its place in the network's text.
void set_verdict(const Fault& fault, const frontend::Network& network, Result& result);
/// The verdict of a query that has diagnostics, and so cannot be asked.
void set_verdict(const frontend::Query& refused, Result& result);

}  // namespace lazyta::checker

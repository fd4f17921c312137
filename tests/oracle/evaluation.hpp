// What terms and statements do: arithmetic in 32-bit two's complement, and the manual's invalid evaluations.
#pragma once

#include <array>
#include <functional>
#include <vector>

#include "oracle/metas.hpp"
#include "oracle/network.hpp"

namespace lazyta::oracle {

using Values = std::array<int, max_variables>;

/// Thrown where a graph, a constant or a loop outgrows its limit.
struct TooLarge {};

[[nodiscard]] bool related(int left, Relation relation, int right);

/// After an invalid evaluation its results mean nothing.
class Evaluation {
 public:
  Evaluation(const Network& network, const Values& variables, int select = 0)
      : values(variables), network_(network), select_(select) {}

  int value(const Term& whole);
  bool holds(const Term& condition) { return value(condition) != 0 && !invalid; }
  /// The value, which must be a position among `size` elements.
  int index(const Term& position, int size);
  int clock(const Term& number) { return index(number, network_.clocks); }

  using AssignClock = std::function<void(int clock, int value)>;
  void run(const std::vector<Statement>& statements, const Metas& metas, const AssignClock& set_clock);

  Values values;
  bool invalid = false;

 private:
  int fail();
  int arithmetic(Operator op, std::int64_t left, std::int64_t right);
  int variable(const Term& place);
  void store(const Statement& statement, const Metas& metas);

  const Network& network_;
  int select_;
  Metas::Set fresh_;  ///< The variables that it has given a value which does not depend on a stale one.
};

}  // namespace lazyta::oracle

// A small network and its queries as plain data. lazyta reads them as text and the oracles read them as they are,
// so the two share no code.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "oracle/code.hpp"

namespace lazyta::oracle {

inline constexpr int max_variables = 6;

/// when imply clock - minus relation bound. Clocks are numbered from 0.
struct Comparison {
  Term clock;
  Relation relation = Relation::less_equal;
  Term bound;
  std::optional<Term> minus;
  std::optional<Term> when;
};

/// A conjunction, in the order of evaluation.
struct Condition {
  std::vector<Term> tests;
  std::vector<Comparison> comparisons;
  std::vector<Term> late_tests;
};

/// clock' == rate, which is 0 or 1.
struct Rate {
  int clock = 0;
  Term rate;
};

struct Location {
  Condition invariant;
  bool urgent = false;
  bool committed = false;
  std::vector<Rate> rates;
};

/// One out of a branch point has only updates and a weight.
struct Edge {
  int source = 0;
  int target = 0;
  bool selects = false;
  Condition guard;
  int channel = none;
  Term channel_index;
  bool sends = false;
  std::vector<Statement> updates;
  std::optional<Term> weight;
};

struct Process {
  std::vector<Location> locations;  ///< The first is the initial one.
  std::vector<Edge> edges;
  int priority = 0;       ///< Never lower than that of the process before.
  int branch_points = 0;  ///< They are numbered after the locations.

  [[nodiscard]] bool is_branch_point(int number) const { return number >= static_cast<int>(locations.size()); }
};

struct Variable {
  int max = 1;
  int min = 0;
  int initial = 0;
  bool meta = false;
  bool hidden = false;  ///< Random queries leave it alone.
};

struct Channel {
  bool urgent = false;
  bool broadcast = false;
  std::vector<int> priorities;  ///< One for each element; a channel with more than one is an array. The default is 0.
};

struct Network {
  int clocks = 0;
  bool clock_array = false;
  std::vector<int> starts;  ///< Each clock's first value; empty if all are 0.
  std::vector<Variable> variables;
  int array_size = 0;  ///< So many of the last variables, which have one type, are the elements of an array.
  std::vector<Channel> channels;
  std::vector<Process> processes;
  bool merges_processes = false;  ///< Those that are alike are printed as instances of one template.

  [[nodiscard]] int array_start() const { return static_cast<int>(variables.size()) - array_size; }
};

struct Formula {
  enum class Kind : std::uint8_t { location, test, comparison, deadlock, negation, conjunction, disjunction };
  Kind kind = Kind::conjunction;  ///< With no parts, it is true.
  std::vector<Formula> parts;
  int process = 0;
  int location = 0;
  Term test;
  Comparison comparison;

  [[nodiscard]] bool mentions_deadlock() const {
    return kind == Kind::deadlock || std::ranges::any_of(parts, &Formula::mentions_deadlock);
  }
};

struct Query {
  enum class Kind : std::uint8_t { possibly, invariantly, potentially_always, eventually, leads_to, sup, inf, bounds };
  Kind kind = Kind::invariantly;
  Formula formula;
  Formula consequence;
  bool measures_clock = false;
  int measured = 0;  ///< The number of a clock or of a variable.
  Term offset;       ///< In sup and inf, this is added to the clock.

  [[nodiscard]] bool is_reachability() const { return kind <= Kind::invariantly; }
  [[nodiscard]] bool is_extremum() const { return kind >= Kind::sup; }
  [[nodiscard]] bool mentions_deadlock() const {
    return formula.mentions_deadlock() || consequence.mentions_deadlock();
  }
};

/// The text that lazyta reads, with every span of time multiplied by `scale`. Process i is named Pi.
[[nodiscard]] std::string to_xta(const Network& network, int scale = 1);
[[nodiscard]] std::string to_text(const Network& network, const Query& query, int scale = 1);
/// Without its `when`.
[[nodiscard]] std::string to_text(const Network& network, const Comparison& comparison);

}  // namespace lazyta::oracle

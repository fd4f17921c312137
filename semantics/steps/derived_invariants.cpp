// Each location gets one difference bound matrix over the process's clocks, around all that arrive there. All that is
// not a plain comparison or assignment of constants is ignored, which only adds behaviour.
#include "semantics/steps/derived_invariants.hpp"

#include <algorithm>
#include <optional>

#include "internal/tuning.hpp"

namespace lazyta::semantics {
namespace {

using frontend::Op;
using Bound = std::int64_t;

constexpr Bound no_limit = Bound{1} << 60;
constexpr Bound zero = 1;
constexpr std::uint32_t nobody = UINT32_MAX;
constexpr std::uint32_t anybody = UINT32_MAX - 1;

Bound sum(Bound a, Bound b) { return a == no_limit || b == no_limit ? no_limit : a + b - ((a | b) & 1); }

/// Who assigns each clock. It is `anybody` unless one process does, and only by constants at the top of its updates.
class ClockOwners {
 public:
  explicit ClockOwners(const frontend::Network& network)
      : owners(network.clocks.size() + 1, nobody), network_(network), seen_(network.expressions.size()) {
    for (const frontend::Function& function : network.functions) disown_all_in(function.body);
    disown_all_in(network.before_update);
    disown_all_in(network.after_update);
    for (std::uint32_t process = 0; process < network.processes.size(); ++process) {
      for (const frontend::Edge& edge : network.processes[process].edges) {
        for (const Assignment& assigned : assignments_of(edge.update))
          owners[assigned.clock] =
              owners[assigned.clock] == nobody || owners[assigned.clock] == process ? process : anybody;
      }
    }
  }

  /// The plain ones, in order.
  std::vector<Assignment> assignments_of(frontend::ExprId update) {
    std::vector<Assignment> assignments;
    for (std::vector<frontend::ExprId> open{update}; !open.empty() && update != frontend::no_expr;) {
      const frontend::ExprId id = open.back();
      const frontend::Expr& expr = network_[id];
      open.pop_back();
      const auto is_constant = [&](frontend::ExprId operand) { return network_[operand].op == Op::constant; };
      if (expr.op == Op::sequence) {
        open.insert(open.end(), expr.operands.rbegin(), expr.operands.rend());
      } else if (expr.op == Op::assign_clock && std::ranges::all_of(expr.operands, is_constant)) {
        assignments.push_back(
            {static_cast<ClockId>(network_[expr.operands[0]].value), network_[expr.operands[1]].value});
      } else {
        disown_all_in(id);
      }
    }
    return assignments;
  }

  std::vector<std::uint32_t> owners;

 private:
  void disown_all_in(frontend::ExprId code) {
    for (std::vector<frontend::ExprId> open{code}; !open.empty();) {
      const frontend::ExprId id = open.back();
      open.pop_back();
      if (id == frontend::no_expr || seen_[id]) continue;
      seen_[id] = true;
      const frontend::Expr& expr = network_[id];
      open.insert(open.end(), expr.operands.begin(), expr.operands.end());
      if (expr.op != Op::assign_clock) continue;
      if (const frontend::Expr& clock = network_[expr.operands[0]]; clock.op == Op::constant) {
        owners[clock.value] = anybody;
      } else {
        std::ranges::fill(owners, anybody);
      }
    }
  }

  const frontend::Network& network_;
  std::vector<bool> seen_;
};

std::vector<Atom> plain_atoms(const frontend::Network& network, const frontend::Conjunction& conjunction) {
  std::vector<Atom> atoms;
  for (const frontend::Conjunct& conjunct : conjunction) {
    const auto [left, right, relation, bound] = conjunct.comparison;
    if (conjunct.test == frontend::no_expr && conjunct.when == frontend::no_expr && right == frontend::no_expr &&
        network[left].op == Op::constant && network[bound].op == Op::constant)
      atoms.push_back(
          {static_cast<ClockId>(network[left].value), relation_of(conjunct.comparison), network[bound].value});
  }
  return atoms;
}

/// Over some clocks, of which the first is clock 0. Atoms and assignments of the others are ignored.
class Matrix {
 public:
  /// All are 0.
  explicit Matrix(const std::vector<ClockId>& clocks)
      : clocks_(&clocks), entries_(clocks.size() * clocks.size(), zero) {}

  Bound& at(std::size_t left, std::size_t right) { return entries_[left * size() + right]; }

  /// Closes it too. Returns whether anything is left.
  bool constrain(Atoms atoms) {
    for (const Atom& atom : atoms) {
      const std::size_t row = row_of(atom.clock);
      if (row == size()) continue;
      Bound& entry = atom.upper() ? at(row, 0) : at(0, row);
      entry = std::min(entry, (atom.upper() ? 2 : -2) * Bound{atom.constant} + (atom.strict() ? 0 : 1));
    }
    for (std::size_t via = 0; via < size(); ++via) {
      for (std::size_t left = 0; left < size(); ++left) {
        for (std::size_t right = 0; right < size(); ++right)
          at(left, right) = std::min(at(left, right), sum(at(left, via), at(via, right)));
        if (at(left, left) < zero) return false;
      }
    }
    return true;
  }

  void assign(const Assignment& assigned) {
    const std::size_t row = row_of(assigned.clock);
    for (std::size_t other = 0; row < size() && other < size(); ++other) {
      if (other == row) continue;
      at(row, other) = sum(at(0, other), zero + 2 * Bound{assigned.value});
      at(other, row) = sum(at(other, 0), zero - 2 * Bound{assigned.value});
    }
  }

  void delay() {
    for (std::size_t row = 1; row < size(); ++row) at(row, 0) = no_limit;
  }

  /// Grows around the other, and returns whether it had to. If it `gives_up`, each bound that must grow is dropped.
  bool join(const Matrix& other, bool gives_up) {
    bool has_grown = false;
    for (std::size_t index = 0; index < entries_.size(); ++index) {
      if (other.entries_[index] <= entries_[index]) continue;
      entries_[index] = gives_up ? no_limit : other.entries_[index];
      has_grown = true;
    }
    return has_grown;
  }

 private:
  [[nodiscard]] std::size_t size() const { return clocks_->size(); }
  [[nodiscard]] std::size_t row_of(ClockId clock) const {
    return std::ranges::find(*clocks_, clock) - clocks_->begin();
  }

  const std::vector<ClockId>* clocks_;
  std::vector<Bound> entries_;
};

/// By location, within its invariant. There is none for one that is never reached.
std::vector<std::optional<Matrix>> reached_by(const frontend::Network& network, const frontend::Process& process,
                                              const std::vector<ClockId>& clocks, ClockOwners& owners) {
  std::vector<std::vector<const frontend::Edge*>> edges_from(process.locations.size());
  for (const frontend::Edge& edge : process.edges) edges_from[edge.source].push_back(&edge);
  std::vector<std::optional<Matrix>> reached(process.locations.size());
  std::vector<int> growths(reached.size());
  std::vector<std::uint32_t> open;
  const auto arrive = [&](std::uint32_t location, Matrix zone) {
    zone.delay();
    if (!zone.constrain(plain_atoms(network, process.locations[location].invariant))) return;
    if (reached[location] && !reached[location]->join(zone, growths[location] >= tuning::growths_before_widening))
      return;
    if (!reached[location]) reached[location] = zone;
    ++growths[location];
    open.push_back(location);
  };
  arrive(network.template_of(process).initial, Matrix(clocks));
  while (!open.empty()) {
    const std::uint32_t location = open.back();
    open.pop_back();
    for (const frontend::Edge* const edge : edges_from[location]) {
      Matrix zone = *reached[location];
      if (!zone.constrain(plain_atoms(network, edge->guard))) continue;
      for (const Assignment& assigned : owners.assignments_of(edge->update)) zone.assign(assigned);
      arrive(edge->target, zone);
    }
  }
  return reached;
}

}  // namespace

DerivedInvariants::DerivedInvariants(const frontend::Network& network) : by_clock_(network.clocks.size() + 1) {
  const auto has_rates = [](const frontend::Process& process) {
    return std::ranges::any_of(process.locations, [](const frontend::Location& each) { return !each.rates.empty(); });
  };
  if (std::ranges::any_of(network.processes, has_rates) || std::ranges::any_of(network.clocks, &frontend::Named::start))
    return;

  ClockOwners owners(network);
  for (std::uint32_t index = 0; index < network.processes.size(); ++index) {
    const frontend::Process& process = network.processes[index];
    std::vector<ClockId> clocks{0};
    const auto add_clocks = [&](const frontend::Conjunction& conjunction) {
      for (const Atom& atom : plain_atoms(network, conjunction)) {
        const bool is_own = owners.owners[atom.clock] == index || owners.owners[atom.clock] == nobody;
        if (is_own && clocks.size() <= tuning::most_clocks_to_relate && std::ranges::count(clocks, atom.clock) == 0)
          clocks.push_back(atom.clock);
      }
    };
    for (const frontend::Location& location : process.locations) add_clocks(location.invariant);
    for (const frontend::Edge& edge : process.edges) add_clocks(edge.guard);
    if (clocks.size() <= 2 || process.edges.size() > tuning::most_edges_to_relate) continue;

    std::vector<std::optional<Matrix>> reached = reached_by(network, process, clocks, owners);
    for (std::size_t row = 1; row < clocks.size(); ++row) {
      Known known{index};
      for (std::optional<Matrix>& zone : reached) known.by_location.push_back(zone ? zone->at(row, 0) : no_limit);
      by_clock_[clocks[row]].push_back(std::move(known));
    }
  }
}

}  // namespace lazyta::semantics

// Shrinks a disagreement greedily, by one deletion at a time.
#include <utility>

#include "oracle/judge.hpp"

namespace lazyta::oracle {
namespace {

class Shrinker {
 public:
  Shrinker(Network network, Query query, const Setup& setup)
      : network_(std::move(network)), query_(std::move(query)), setup_(setup) {}

  std::string run() {
    if (!still_wrong()) return {};
    while (std::exchange(shrunk_, false)) {
      for (Process& process : network_.processes) shrink(process);
      if (!network_.starts.empty()) replace(network_.starts, {});
      shrink(query_.formula);
      shrink(query_.consequence);
    }
    return fault_ + "\n" + to_xta(network_, setup_) + to_text(network_, query_, setup_.scale) + "\n";
  }

 private:
  bool still_wrong() {
    try {
      const std::string fault = judge_afresh(network_, query_, setup_).fault;
      if (fault.empty()) return false;
      fault_ = fault;
      shrunk_ = true;
      return true;
    } catch (const TooLarge&) {
      return false;
    }
  }

  /// Keeps the simpler value if the result stays wrong with it.
  template <class T>
  bool replace(T& value, T simpler) {
    std::swap(value, simpler);
    if (still_wrong()) return true;
    std::swap(value, simpler);
    return false;
  }

  template <class T>
  void thin(std::vector<T>& list) {
    for (std::size_t i = list.size(); i-- > 0;) {
      std::vector<T> shorter = list;
      shorter.erase(shorter.begin() + static_cast<int>(i));
      replace(list, std::move(shorter));
    }
  }

  void shrink(std::vector<Statement>& statements) {
    thin(statements);
    for (Statement& statement : statements) {
      if (statement.spelling != Statement::Spelling::plain) replace(statement.spelling, Statement::Spelling::plain);
      shrink(statement.body);
      shrink(statement.otherwise);
    }
  }

  void shrink(Process& process) {
    thin(process.edges);
    for (Edge& edge : process.edges) {
      thin(edge.guard.tests);
      thin(edge.guard.comparisons);
      thin(edge.guard.late_tests);
      shrink(edge.updates);
      if (edge.channel != none) replace(edge.channel, none);
    }
    for (Location& location : process.locations) {
      thin(location.invariant.tests);
      thin(location.invariant.comparisons);
      thin(location.rates);
      if (location.urgent) replace(location.urgent, false);
      if (location.committed) replace(location.committed, false);
    }
  }

  void shrink(Formula& formula) {
    for (std::size_t i = 0; i < formula.parts.size(); ++i) {
      if (replace(formula, formula.parts[i])) return;
    }
    if (formula.parts.size() > 2) thin(formula.parts);
    for (Formula& part : formula.parts) shrink(part);
  }

  Network network_;
  Query query_;
  const Setup& setup_;
  std::string fault_;
  bool shrunk_ = false;
};

}  // namespace

std::string smallest_fault(Network network, Query query, const Setup& setup) {
  return Shrinker(std::move(network), std::move(query), setup).run();
}

}  // namespace lazyta::oracle

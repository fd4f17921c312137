// Prints a network as XTA and a query as a formula.
#include "oracle/network.hpp"

#include <fmt/core.h>

#include <cctype>
#include <map>

#include "oracle/code_text.hpp"
#include "oracle/templates.hpp"

namespace lazyta::oracle {
namespace {

/// "keyword a, b;", or nothing for an empty list.
std::string statement(const char* keyword, const Texts& parts, const char* separator = ", ") {
  return parts.empty() ? "" : fmt::format("{} {};", keyword, joined(parts, separator));
}

class Printer {
 public:
  Printer(const Network& network, int scale) : network_(network), code_(network, scale) {}

  std::string comparison(const Comparison& atom) {
    return fmt::format("{}{} {} {}", code_.clock(atom.clock), atom.minus ? " - " + code_.clock(*atom.minus) : "",
                       symbol(atom.relation), code_.time(atom.bound));
  }

  std::string measure(const Query& query) {
    if (!query.measures_clock) return code_.text(value_of(query.measured));
    std::string clock = code_.clock({query.measured});
    if (query.offset == Term{}) return clock;
    const bool subtracts = query.offset.is_constant() && query.offset.constant < 0;
    return subtracts ? clock + " - " + code_.time({-query.offset.constant})
                     : clock + " + (" + code_.time(query.offset) + ")";
  }

  std::string formula(const Formula& whole) {
    Texts parts;
    for (const Formula& part : whole.parts) parts.push_back(formula(part));
    switch (whole.kind) {
      case Formula::Kind::location: return fmt::format("P{}.l{}", whole.process, whole.location);
      case Formula::Kind::test: return conjunct(whole.test);
      case Formula::Kind::comparison: return comparison(whole.comparison);
      case Formula::Kind::deadlock: return "deadlock";
      case Formula::Kind::negation: return "!(" + parts.at(0) + ")";
      case Formula::Kind::conjunction: return parts.empty() ? "true" : "(" + joined(parts, " && ") + ")";
      case Formula::Kind::disjunction: return parts.empty() ? "false" : "(" + joined(parts, " || ") + ")";
    }
    return {};
  }

  std::string xta() {
    std::string processes;
    Texts bodies;
    std::string system;
    for (std::size_t i = 0; i < network_.processes.size(); ++i) {
      const std::string own = body(network_.processes[i]);
      bodies.push_back(network_.merges_processes ? code_.take_functions() + own : own);
      processes += fmt::format("process P{}() {{\n{}}}\n", i, own);
      if (i > 0) system += network_.processes[i].priority > network_.processes[i - 1].priority ? " < " : ", ";
      system += fmt::format("P{}", i);
    }
    if (network_.merges_processes)
      processes = with_template(bodies, [&](const std::string& name) { return reference_type(name); });
    return clocks() + code_.variables() + channels() + code_.take_functions() + processes + "system " + system + ";\n";
  }

 private:
  /// For the name of a clock or a variable, and else nothing.
  [[nodiscard]] std::string reference_type(const std::string& name) const {
    if (name.size() < 2 || std::isdigit(name[1]) == 0 || (name[0] != 'x' && name[0] != 'v')) return "";
    if (name[0] == 'x') return "clock &";
    const Variable& variable = network_.variables.at(std::stoul(name.substr(1)));
    return fmt::format("int[{},{}] &", variable.min, variable.max);
  }

  std::string conjunct(const Term& part) {
    return part.op == Operator::compare ? code_.text(part) : code_.summand(part);
  }

  Texts conjuncts(const Condition& condition) {
    Texts parts;
    for (const Term& part : condition.tests) parts.push_back(conjunct(part));
    for (const Comparison& atom : condition.comparisons) {
      parts.push_back(atom.when ? fmt::format("({} imply {})", conjunct(*atom.when), comparison(atom))
                                : comparison(atom));
    }
    for (const Term& part : condition.late_tests) parts.push_back(conjunct(part));
    return parts;
  }

  std::string channel(std::size_t number, const Term& index) {
    const bool is_array = network_.channels[number].priorities.size() > 1;
    return is_array ? fmt::format("c{}[{}]", number, code_.text(index)) : fmt::format("c{}", number);
  }

  std::string transition(const Edge& edge) {
    code_.selecting = edge.selects;
    Texts labels;
    if (edge.selects) labels.emplace_back("select s : int[0,1];");
    labels.push_back(statement("guard", conjuncts(edge.guard), " && "));
    if (edge.channel != none) {
      labels.push_back(fmt::format("sync {}{};", channel(edge.channel, edge.channel_index), edge.sends ? '!' : '?'));
    }
    Texts updates;
    for (const Statement& update : edge.updates) updates.push_back(code_.update(update));
    labels.push_back(statement("assign", updates));
    if (edge.weight) labels.push_back(statement("probability", {code_.text(*edge.weight)}));
    std::erase(labels, "");
    code_.selecting = false;
    return fmt::format("l{} -> l{} {{ {} }}", edge.source, edge.target, joined(labels, " "));
  }

  std::string body(const Process& process) {
    Texts states;
    Texts branch_points;
    Texts committed;
    Texts urgent;
    Texts edges;
    for (const Location& location : process.locations) {
      const std::string name = fmt::format("l{}", states.size());
      Texts invariant = conjuncts(location.invariant);
      for (const Rate& rate : location.rates) {
        invariant.push_back(fmt::format("{}' == {}", code_.clock({rate.clock}), code_.summand(rate.rate)));
      }
      states.push_back(invariant.empty() ? name : fmt::format("{} {{ {} }}", name, joined(invariant, " && ")));
      if (location.committed) committed.push_back(name);
      if (location.urgent) urgent.push_back(name);
    }
    for (int i = 0; i < process.branch_points; ++i) {
      branch_points.push_back(fmt::format("l{}", states.size() + branch_points.size()));
    }
    for (const Edge& edge : process.edges) edges.push_back(transition(edge));
    Texts lines{statement("state", states),
                statement("branchpoint", branch_points),
                statement("commit", committed),
                statement("urgent", urgent),
                "init l0;",
                statement("trans", edges, ",\n        ")};
    std::erase(lines, "");
    return "  " + joined(lines, "\n  ") + "\n";
  }

  std::string clocks() {
    Texts starts;
    for (const int start : network_.starts) starts.push_back(code_.time({start}));
    if (network_.clock_array) {
      return fmt::format("clock x[{}]{};\n", network_.clocks,
                         starts.empty() ? "" : " = {" + joined(starts, ", ") + "}");
    }
    Texts names;
    for (int i = 0; i < network_.clocks; ++i) {
      names.push_back(code_.clock({i}) + (starts.empty() || starts[i] == "0" ? "" : " = " + starts[i]));
    }
    return statement("clock", names) + "\n";
  }

  std::string channels() {
    std::string text;
    std::map<int, Texts> levels{{0, {"default"}}};
    for (std::size_t i = 0; i < network_.channels.size(); ++i) {
      const Channel& declared = network_.channels[i];
      const int size = static_cast<int>(declared.priorities.size());
      text += fmt::format("{}{}chan {};\n", declared.urgent ? "urgent " : "", declared.broadcast ? "broadcast " : "",
                          channel(i, {size}));
      for (int k = 0; k < size; ++k) {
        if (declared.priorities[k] != 0) levels[declared.priorities[k]].push_back(channel(i, {k}));
      }
    }
    Texts order;
    for (const auto& [priority, names] : levels) order.push_back(joined(names, ", "));
    return order.size() == 1 ? text : text + statement("chan priority", order, " < ") + "\n";
  }

  const Network& network_;
  CodePrinter code_;
};

}  // namespace

std::string to_xta(const Network& network, int scale) { return Printer(network, scale).xta(); }

std::string to_text(const Network& network, const Comparison& comparison) {
  return Printer(network, 1).comparison(comparison);
}

std::string to_text(const Network& network, const Query& query, int scale) {
  Printer printer(network, scale);
  const std::string formula = printer.formula(query.formula);
  const std::string measured = query.is_extremum() ? printer.measure(query) : "";
  switch (query.kind) {
    case Query::Kind::possibly: return "E<> " + formula;
    case Query::Kind::invariantly: return "A[] " + formula;
    case Query::Kind::potentially_always: return "E[] " + formula;
    case Query::Kind::eventually: return "A<> " + formula;
    case Query::Kind::leads_to: return formula + " --> " + printer.formula(query.consequence);
    case Query::Kind::sup: return "sup{" + formula + "}: " + measured;
    case Query::Kind::inf: return "inf{" + formula + "}: " + measured;
    case Query::Kind::bounds: return "bounds{" + formula + "}: " + measured;
  }
  return {};
}

}  // namespace lazyta::oracle

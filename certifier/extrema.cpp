#include "certifier/extrema.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "certifier/zone_path.hpp"

namespace lazyta::certifier {

using semantics::Atom;

Extrema::Extrema(Reader& reader, semantics::PlainState& state)
    : state_(state), query_(state.network().queries[0]), is_sup_(query_.kind == frontend::Query::Kind::sup) {
  for (const frontend::Measure& measure : query_.measures) {
    const auto kind = static_cast<Kind>(reader.number("the kind of an extremum", !measure.is_clock ? 1
                                                                                 : is_sup_         ? 3
                                                                                                   : 2));
    values_.push_back({measure, kind, reader.signed_number("an extremum", -max_bound, max_bound)});
    try {
      if (kind != Kind::none) check_path(reader, values_.back());
    } catch (const std::runtime_error& cause) {
      throw Refusal(fmt::format("{}: {}", measure.text, cause.what()));
    }
  }
}

bool Extrema::needs_graph() const {
  return std::ranges::any_of(values_, [](const Value& value) { return value.kind != Kind::endless; });
}

/// In the present state: the atoms under which a clock's measure is better than the number, or as good. None is
/// "always", and no result is "never".
std::optional<std::vector<Atom>> Extrema::beyond(const Value& value, std::int64_t number, bool strictly) const {
  using enum Atom::Relation;
  const auto clock = static_cast<semantics::ClockId>(state_.evaluate(value.measure.value));
  const std::int64_t constant =
      number - (value.measure.offset == frontend::no_expr ? 0 : state_.evaluate(value.measure.offset));
  if (constant > INT32_MAX) throw Refusal("a clock is compared with too large a number");
  const Atom atom{clock, is_sup_ ? (strictly ? greater : greater_equal) : (strictly ? less : less_equal),
                  static_cast<std::int32_t>(std::max<std::int64_t>(constant, -1))};
  if (!atom.trivial()) return std::vector{atom};
  return is_sup_ ? std::optional(std::vector<Atom>()) : std::nullopt;
}

/// An extremum is a whole number, so one that is not attained is shown by a value within 1 of it.
void Extrema::check_path(Reader& reader, const Value& value) {
  const semantics::PlainProperty predicate{&query_.formula};
  ZonePath path(state_);
  steps_ += path.follow(reader, [](const Zone&, const Zone&) {});
  if (value.kind == Kind::endless) {
    if (!path.holds_throughout(path.zone(), predicate)) throw Refusal("the predicate does not hold at the path's end");
    const auto clock = static_cast<semantics::ClockId>(state_.evaluate(value.measure.value));
    state_.evaluate(value.measure.offset);
    path.require_running(clock);
    path.check_loop();
    if (path.zone()(clock, 0) != unbounded && !path.loop_raises(clock))
      throw Refusal("the path does not make it grow without bound");
    return;
  }

  bool is_reached = path.holds_somewhere(predicate, {});
  if (is_reached && !value.measure.is_clock) {
    const std::int32_t found = state_.evaluate(value.measure.value);
    is_reached = is_sup_ ? found >= value.number : found <= value.number;
  } else if (is_reached) {
    const auto atoms = value.kind == Kind::attained ? beyond(value, value.number, false)
                                                    : beyond(value, value.number + (is_sup_ ? -1 : 1), true);
    is_reached = atoms && path.holds_somewhere(predicate, *atoms);
  }
  if (!is_reached) throw Refusal("the path does not reach its value");
}

void Extrema::check_bounds(NodeView& view) const {
  view.find_term({&query_.formula}, [&](const semantics::Term& term) {
    if (!view.may_meet(term)) return false;
    for (const Value& value : values_) {
      if (value.kind != Kind::endless && may_be_better(view, term, value))
        throw Refusal(fmt::format("its zone and bounds do not rule out a {} value of {}",
                                  value.kind == Kind::none ? "first"
                                  : is_sup_                ? "greater"
                                                           : "smaller",
                                  value.measure.text));
    }
    return false;
  });
}

bool Extrema::may_be_better(NodeView& view, const semantics::Term& term, const Value& value) const {
  if (value.kind == Kind::none) return true;
  if (!value.measure.is_clock) {
    const std::int32_t found = state_.evaluate(value.measure.value);
    return is_sup_ ? found > value.number : found < value.number;
  }
  std::optional<std::vector<Atom>> atoms = beyond(value, value.number, value.kind == Kind::attained);
  if (!atoms) return false;
  // What is above the node's bound L says something of the simulator only in this weaker form.
  if (const std::size_t row = atoms->empty() ? 0 : view.node().row_of(atoms->front().clock); is_sup_ && row != 0) {
    const auto [clock, lower, upper] = view.node().bounds[row];
    if (lower >= 0 && lower < atoms->front().constant)
      atoms->push_back({clock, Atom::Relation::greater, static_cast<std::int32_t>(lower)});
  }
  return view.may_meet(term, *atoms);
}

std::string Extrema::spelt() const {
  std::string text;
  for (const auto& [measure, kind, number] : values_) {
    const std::string relation =
        measure.is_clock ? fmt::format("{}{}", is_sup_ ? '<' : '>', kind == Kind::attained ? "=" : "") : "";
    text += text.empty() ? "" : ", ";
    text += kind == Kind::none ? "none" : kind == Kind::endless ? "unbounded" : relation + std::to_string(number);
  }
  return text;
}

}  // namespace lazyta::certifier

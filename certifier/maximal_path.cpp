#include "certifier/maximal_path.hpp"

#include "certifier/zone_path.hpp"

namespace lazyta::certifier {

std::size_t check_maximal_path(Reader& reader, semantics::PlainState& state, const Staying& staying) {
  ZonePath path(state);
  const auto holds = [&](const Zone& zone, semantics::PlainProperty property) {
    try {
      return path.holds_throughout(zone, property);
    } catch (const std::runtime_error&) {
      return false;  // Before the premise, the formulas need have no value.
    }
  };
  bool has_begun = !staying.premise;
  const ZonePath::Watch watch = [&](const Zone& on_the_way, const Zone& there) {
    has_begun = has_begun && holds(on_the_way, staying.property);
    if (has_begun) return;
    if (!staying.premise || path.has_loop()) throw Refusal("it does not stay where the formula needs it to");
    has_begun = holds(there, *staying.premise) && holds(there, staying.property);
  };

  const std::size_t steps = path.follow(reader, watch);
  if (!has_begun) throw Refusal("the path does not stay away from the consequence after the premise");
  if (path.has_loop()) {
    path.check_loop();
  } else if (!path.waits_out(
                 [&](const Zone& on_the_way, const Zone&) { has_begun = holds(on_the_way, staying.property); }) ||
             !has_begun) {
    throw Refusal("the path is not maximal: a step or a delay leads on from its end");
  }
  return steps;
}

}  // namespace lazyta::certifier

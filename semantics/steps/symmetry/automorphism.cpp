#include "semantics/steps/symmetry/automorphism.hpp"

#include <algorithm>

namespace lazyta::semantics {
namespace {

frontend::Place place_of(const frontend::Network& network, frontend::ExprId expression) {
  if (expression == frontend::no_expr) return {};
  frontend::Place place = network[expression].place;
  for (auto operand = network[expression].operands.begin();
       place.length == 0 && operand != network[expression].operands.end(); ++operand)
    place = place_of(network, *operand);
  return place;
}

frontend::Place place_of(const frontend::Conjunction& conjunction) {
  return conjunction.empty() ? frontend::Place() : conjunction.front().place;
}

/// Whether it can be false for all values of the clocks.
bool may_be_false(const frontend::Network& network, const frontend::Conjunct& conjunct) {
  if (conjunct.test != frontend::no_expr || conjunct.comparison.right != frontend::no_expr) return true;
  const frontend::Expr& bound = network[conjunct.comparison.bound];
  return bound.op != frontend::Op::constant || bound.value < 0 ||
         (bound.value == 0 && conjunct.comparison.relation == frontend::Op::less);
}

}  // namespace

/// Each edge has an image. A power of the permutation is its inverse, so each edge is also an image.
void Automorphism::check_network() {
  check_declarations();
  // An asymmetry is most likely in a process that moves.
  for (const bool moves : {true, false}) {
    for (std::uint32_t process = 0; process < network_.processes.size(); ++process) {
      if ((permutation_.processes[process] != process) == moves) check_process(process);
    }
  }
  for (const frontend::ExprId hook : {network_.before_update, network_.after_update}) {
    lockstep_.restart(place_of(network_, hook));
    lockstep_.compare_updates(hook, hook);
  }
  check_broadcasts();
  // A target's invariants are evaluated in the order of the processes, until one is false.
  if (invariant_with_fault_ && invariant_may_be_false_ && !std::ranges::is_sorted(permutation_.processes))
    throw Asymmetry{*invariant_with_fault_};
}

void Automorphism::check_declarations() const {
  const auto require = [](bool holds) {
    if (!holds) throw Asymmetry{};
  };
  for (std::size_t index = 0; index < network_.processes.size(); ++index) {
    const frontend::Process& process = network_.processes[index];
    const frontend::Process& image = network_.processes[permutation_.processes[index]];
    require(process.template_index == image.template_index && process.priority == image.priority);
  }
  for (std::size_t index = 0; index < network_.channels.size(); ++index) {
    const frontend::Channel& channel = network_.channels[index];
    const frontend::Channel& image = network_.channels[permutation_.channels[index]];
    require(channel.urgent == image.urgent && channel.broadcast == image.broadcast &&
            channel.priority == image.priority);
  }
  for (std::size_t index = 0; index < network_.variables.size(); ++index) {
    const frontend::Cell& cell = network_.cells[network_.variables[index].cell];
    const frontend::Cell& image = network_.cells[network_.variables[permutation_.variables[index]].cell];
    require(cell.role == image.role && cell.min == image.min && cell.max == image.max &&
            permutation_.values_of(index).keeps(cell.min, cell.max));
  }
}

void Automorphism::check_process(std::uint32_t process) {
  const frontend::Process& left = network_.processes[process];
  const frontend::Process& right = network_.processes[permutation_.processes[process]];
  for (std::size_t index = 0; index < left.locations.size(); ++index) {
    const frontend::Location& location = left.locations[index];
    const frontend::Location& image = right.locations[index];
    lockstep_.restart(place_of(location.invariant));
    lockstep_.compare(location.invariant, image.invariant);
    if (std::ranges::count(lockstep_.log(), Access::Kind::fault, &Access::kind) > 0)
      invariant_with_fault_ = place_of(location.invariant);
    for (const frontend::Conjunct& conjunct : location.invariant)
      invariant_may_be_false_ |= may_be_false(network_, conjunct);

    if (location.rates.size() != image.rates.size()) throw Asymmetry{place_of(location.invariant)};
    for (std::size_t rate = 0; rate < location.rates.size(); ++rate) {
      lockstep_.compare_conditions(location.rates[rate].when, image.rates[rate].when);
      lockstep_.compare_clocks(location.rates[rate].clock, image.rates[rate].clock);
      lockstep_.compare_integers(location.rates[rate].rate, image.rates[rate].rate);
    }
  }
  std::uint32_t likely = 0;
  for (std::uint32_t edge = 0; edge < left.edges.size(); ++edge) {
    likely = find_image({process, edge}, likely) + 1;
    if (left.edges[edge].sync == frontend::Sync::receive) add_receiver(process, left.edges[edge]);
  }
}

/// The search goes round from the likely one. The asymmetry shown is that against the same edge of the template.
std::uint32_t Automorphism::find_image(EdgeRef edge, std::uint32_t likely) {
  const frontend::Edge& left = network_.processes[edge.process].edges[edge.edge];
  const std::vector<frontend::Edge>& candidates = network_.processes[permutation_.processes[edge.process]].edges;
  const frontend::Place place = network_.template_of(network_.processes[edge.process]).edges[left.parts[0].edge].place;
  std::optional<Asymmetry> shown;
  for (std::size_t offset = 0; offset < candidates.size(); ++offset) {
    const std::uint32_t index = (likely + offset) % candidates.size();
    const frontend::Edge& right = candidates[index];
    if (left.source != right.source || left.target != right.target || left.sync != right.sync) continue;
    const std::optional<Asymmetry> asymmetry = lockstep_.attempt([&] { compare(left, right, place); });
    if (!asymmetry) return index;
    if (!shown && left.parts[0].edge == right.parts[0].edge) shown = asymmetry;
  }
  throw Asymmetry(shown.value_or(Asymmetry{place}));
}

/// The log is left with what the update does.
void Automorphism::compare(const frontend::Edge& left, const frontend::Edge& right, frontend::Place place) {
  lockstep_.restart(place);
  channels_ = lockstep_.compare_channels(left.channel, right.channel);
  lockstep_.restart(place);
  lockstep_.compare(left.guard, right.guard);
  lockstep_.restart(place);
  lockstep_.compare_updates(left.update, right.update);
}

void Automorphism::add_receiver(std::uint32_t process, const frontend::Edge& edge) {
  for (const std::int32_t channel : channels_) {
    if (!network_.channels[channel].broadcast) continue;
    Reception& reception = receptions_[channel];
    if (reception.processes.empty() || reception.processes.back() != process) {
      reception.processes.push_back(process);
      reception.pieces.push_back({reception.log.size(), reception.log.size()});
    }
    for (const Access& access : lockstep_.log()) {
      if (access.kind >= Access::Kind::fault || access.cell == Access::no_cell ||
          network_.cells[access.cell].is_local())
        continue;
      reception.log.push_back(access);
      if (access.kind != Access::Kind::read && reception.place.length == 0)
        reception.place = place_of(network_, edge.update);
    }
    reception.pieces.back().end = reception.log.size();
  }
}

/// The receivers' updates run in the order of the processes, which the permutation may change.
void Automorphism::check_broadcasts() const {
  for (const auto& [channel, reception] : receptions_) {
    std::vector<std::uint32_t> processes = reception.processes;
    std::ranges::sort(processes);
    // Only those from the first to the last that changes its place in that order must commute.
    std::vector<std::uint32_t> by_image = processes;
    std::ranges::sort(by_image, {}, [&](std::uint32_t process) { return permutation_.processes[process]; });
    const auto first = std::ranges::mismatch(processes, by_image).in1;
    if (first == processes.end()) continue;
    const std::uint32_t last = *std::mismatch(processes.rbegin(), processes.rend(), by_image.rbegin()).first;
    std::vector<Piece> pieces;
    for (std::size_t index = 0; index < reception.pieces.size(); ++index) {
      if (*first <= reception.processes[index] && reception.processes[index] <= last)
        pieces.push_back(reception.pieces[index]);
    }
    if (!commute(reception.log, pieces, false, network_)) throw Asymmetry{reception.place};
  }
}

void Automorphism::check_query(const frontend::Query& query) {
  for (const frontend::Formula* const formula : {&query.formula, &query.consequence}) {
    lockstep_.restart({});
    lockstep_.compare(*formula, *formula);
  }
  for (const frontend::Measure& measure : query.measures) {
    lockstep_.restart({});
    // The search for a clock's bound follows one clock, so that must stay where it is.
    if (measure.is_clock) lockstep_.compare_clocks(measure.value, measure.value);
    lockstep_.compare_integers(measure.value, measure.value);
    lockstep_.compare_integers(measure.offset, measure.offset);
  }
}

}  // namespace lazyta::semantics

// Solves each conjunct of a guard or an invariant for the delay, exactly, and words what it finds.
#include "semantics/concrete/blocked_window.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <map>
#include <set>
#include <utility>

namespace lazyta::semantics::blocked {

using frontend::Address;
using frontend::ExprId;
using frontend::no_expr;
using frontend::Op;

Reason plain(const std::string& text) { return {text, text}; }

Reason invalid(const frontend::EvaluationFault& fault) {
  return {"invalid", "it cannot be evaluated: " + one_line(fault.what())};
}

std::string one_line(std::string_view text) {
  std::string line;
  for (const char character : text) {
    if (std::isspace(static_cast<unsigned char>(character)) == 0) {
      line += character;
    } else if (!line.empty() && line.back() != ' ') {
      line += ' ';
    }
  }
  if (line.ends_with(' ')) line.pop_back();
  return line;
}

Reason Cause::falsity() const {
  const std::string sentence = subject + (afterwards ? " would not hold afterwards" : " is false");
  return {sentence, sentence + values};
}

bool Window::contains(const Window& other) const {
  return first_.position <= other.first_.position &&
         (!last_ || (other.last_ && other.last_->position <= last_->position));
}

Window Window::of(const std::string& process) const {
  Window named = *this;
  named.first_.cause.subject += " of " + process;
  if (named.last_) named.last_->cause.subject += " of " + process;
  return named;
}

std::vector<Window> Window::split(const std::vector<Window>& guards) const {
  std::map<WideTicks, std::pair<End, End>> cuts;  // The end of one piece and the start of the next.
  const auto outside = [](const End& end, int step) {
    const Cause cause{"avoiding " + end.cause.subject, end.cause.values};
    return End{end.position + step, end.time, cause};
  };
  for (const Window& guard : guards) {
    cuts.try_emplace(guard.first_.position, outside(guard.first_, -1), guard.first_);
    if (guard.last_) cuts.try_emplace(guard.last_->position + 1, *guard.last_, outside(*guard.last_, 1));
  }
  std::vector<Window> pieces{*this};
  for (const auto& [position, ends] : cuts) {
    if (position <= first_.position || (last_ && position > last_->position)) continue;
    pieces.back().end_at(ends.first);
    pieces.emplace_back(*this).start_at(ends.second);
  }
  return pieces;
}

void Window::start_at(const End& first) {
  if (empty() || first.position <= first_.position) return;
  first_ = first;
  close_if_crossed();
}

void Window::end_at(const End& last) {
  if (empty() || (last_ && last.position >= last_->position)) return;
  last_ = last;
  close_if_crossed();
}

void Window::intersect(const Window& other) {
  if (other.empty()) close(other.why_empty());
  start_at(other.first_);
  if (other.last_) end_at(*other.last_);
}

void Window::close(Reason reason) {
  if (!empty()) reason_ = std::move(reason);
}

void Window::close_if_crossed() {
  if (!last_ || first_.position <= last_->position) return;
  if (last_->position < 0) return close(last_->cause.falsity());

  const auto subject = [](const End& end) {
    return end.cause.subject + (end.cause.afterwards ? ", which must hold afterwards," : "");
  };
  const std::string needs = (first_.position % 2 == 0 ? "at least " : "more than ") + first_.time;
  std::string allows = (last_->position % 2 == 0 ? "allows at most " : "allows less than ") + last_->time;
  if (last_->position == 0) allows = last_->time.empty() ? "stops time" : "allows no wait";
  close({first_.cause.subject + last_->cause.subject,
         fmt::format("{} needs a wait of {}{}, but {} {}{}", subject(first_), needs, first_.cause.values,
                     subject(*last_), allows, last_->cause.values == first_.cause.values ? "" : last_->cause.values)});
}

std::string Labels::where(std::size_t process) const {
  const frontend::Process& instance = network_.processes[process];
  return instance.name + "." + network_.template_of(instance).locations[state_.location_index(process)].name;
}

/// A clock that the action has assigned does not depend on the delay before it.
ClockValue Labels::clock(ClockId id) const {
  const Assignment* assigned = state_.assignment_of(id);
  return assigned != nullptr ? ClockValue{run_.in_ticks(assigned->value), 0} : run_.clock(id);
}

void Labels::meet_guard(Window& window, std::size_t process, const frontend::Edge& edge) {
  const auto& written = network_.template_of(network_.processes[process]).edges[edge.parts.front().edge];
  meet(window, edge.guard, {written.guard.text, "guard"});
}

void Labels::meet_invariant(Window& window, std::size_t process, bool afterwards) {
  const frontend::Process& instance = network_.processes[process];
  const frontend::Conjunction& invariant = instance.locations[state_.location_index(process)].invariant;
  if (invariant.empty()) return;
  const auto& written = network_.template_of(instance).locations[state_.location_index(process)];
  meet(window, invariant, {written.invariant.text, "invariant", " of " + where(process), afterwards});
}

void Labels::meet(Window& window, const frontend::Conjunction& conjunction, const Label& label) {
  try {
    for (const frontend::Conjunct& conjunct : conjunction) {
      if (window.empty()) return;
      if (conjunct.when != no_expr && state_.evaluate(conjunct.when) == 0) continue;
      if (conjunct.test == no_expr) {
        meet_comparison(window, conjunct, label);
      } else if (state_.evaluate(conjunct.test) == 0) {
        window.close(describe(conjunct.place, label, {}, conjunct.test).falsity());
      }
    }
  } catch (const frontend::EvaluationFault& fault) {
    window.close(invalid(fault));
  }
}

void Labels::meet_comparison(Window& window, const frontend::Conjunct& conjunct, const Label& label) {
  const frontend::ClockComparison& comparison = conjunct.comparison;
  const ClockId left = state_.evaluate(comparison.left);
  const ClockId right = comparison.right == no_expr ? 0 : state_.evaluate(comparison.right);
  const WideTicks bound = run_.in_ticks(state_.evaluate(comparison.bound));
  const Delays delays = Delays::where(clock(left) - clock(right), relation_of(comparison), bound);
  if (delays == Delays{}) return;

  const Cause cause = describe(conjunct.place, label, {left, right}, comparison.bound);
  if (delays.empty()) {
    window.close(cause.falsity());
  } else if (delays.first > 0) {
    window.start_at({delays.first, decimal(delays.first / 2, run_.ticks_per_unit()), cause});
  } else {
    window.end_at({delays.last, decimal((delays.last + 1) / 2, run_.ticks_per_unit()), cause});
  }
}

Cause Labels::describe(frontend::Place place, const Label& label, const std::vector<ClockId>& clocks,
                       ExprId expression) {
  // The label's text has no comments. If the conjunct has one inside it, the whole label is quoted instead.
  const std::string whole = one_line(label.text);
  const std::string part = one_line(frontend::spelling(network_.texts, place));
  const bool inside = !part.empty() && whole.find(part) != std::string::npos;

  std::string values;
  const auto add = [&](const std::string& name, const std::string& value) {
    values += fmt::format("{}{} = {}", values.empty() ? " (" : ", ", name, value);
  };
  for (const ClockId id : clocks) {
    if (id == 0) continue;
    const bool stopped = clock(id).rate == 0 && !label.afterwards;
    add(network_.clocks[id - 1].name,
        decimal(clock(id).ticks, run_.ticks_per_unit()) + (stopped ? " and stopped" : ""));
  }
  for (const Address cell : variables_read(expression)) {
    add(network_.cells[cell].name, std::to_string(state_.value(cell)));
  }
  if (!values.empty()) values += ")";
  return {fmt::format("the {} {}{}", label.noun, inside ? part : whole, label.owner), values, label.afterwards};
}

/// The first few variables that the evaluation of an expression reads. It must have no side effect.
std::vector<Address> Labels::variables_read(ExprId expression) {
  constexpr std::size_t shown = 4;
  std::vector<Address> cells;
  state_.observer().on_read = [&](Address cell) {
    if (cells.size() < shown && network_.cells[cell].is_variable() && std::ranges::count(cells, cell) == 0)
      cells.push_back(cell);
  };
  try {
    state_.evaluate(expression);
  } catch (const Fault&) {
    // What was read before the fault explains it.
  }
  state_.observer() = {};
  return cells;
}

}  // namespace lazyta::semantics::blocked

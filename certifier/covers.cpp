#include "certifier/covers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "certifier/wording.hpp"

namespace lazyta::certifier {

void Covers::check_start() {
  const std::vector<frontend::Named>& clocks = state_.network().clocks;
  state_.enter(state_.initial());
  state_.check_initial();
  std::vector<semantics::Assignment> first_values;
  for (semantics::ClockId clock = 1; clock <= clocks.size(); ++clock)
    first_values.push_back({clock, clocks[clock - 1].start});
  const Node nothing;
  arrive_(Image(nothing, nothing.zone, first_values, clocks.size()), state_.packed(), [&](const Image& image) {
    if (cover(image, state_.packed(), reductions_.first_word) != Cover::holds)
      throw Refusal(fmt::format("no node covers the initial state ({})", describe(state_)));
  });
}

/// The words are likely to be in the order of the steps, so the search for one goes round from the step's position.
void Covers::check_steps(const Graph::Entry& entry, NodeView& view) {
  const std::vector<std::size_t>& words = entry.words;
  std::size_t position = 0;
  for (const semantics::Step& step : view.steps()) {
    const auto refusal = [&](std::string_view cause) {
      return Refusal(fmt::format("step {}: {}", describe(state_.network(), step), cause));
    };
    const std::optional<Zone> part = view.part_within(step.guard);
    if (part && step.fault != nullptr) throw refusal(step.fault->what());
    if (!part || !entry.stubborn.follows(step)) continue;

    const auto require_cover = [&](const Image& image) {
      Cover best = words.empty() ? cover(image, step.target, {}) : Cover::no_node;
      for (std::size_t offset = 0; offset < words.size() && best != Cover::holds; ++offset)
        best = std::min(best, cover(image, step.target, graph_.word(words[(position + offset) % words.size()])));
      if (best == Cover::holds) return;
      throw refusal(best == Cover::no_node ? "no node has the state that it leads to"
                    : best == Cover::bounds_too_low
                        ? "the node's bounds are lower than those of each node that the step may lead to"
                        : "no node covers the zone that it leads to");
    };
    arrive_(Image(view.node(), *part, step.assignments, state_.network().clocks.size()), step.target,
            std::ref(require_cover));
    ++position;
  }
}

Cover Covers::cover(const Image& image, std::span<const semantics::Word> target, const GeneratorWord& word) {
  permuted_.assign(target.begin(), target.end());
  sources_.resize(state_.network().clocks.size() + 1);
  std::iota(sources_.begin(), sources_.end(), 0);
  reductions_.generators.apply(word, permuted_, sources_);
  if (!word.empty()) state_.normalise(permuted_);

  const std::span<const Node*> nodes = graph_.at(permuted_);
  Cover best = Cover::no_node;
  for (auto node = nodes.begin(); node != nodes.end() && best != Cover::holds; ++node) {
    best = std::min(best, image.cover_by(**node, sources_));
    if (best == Cover::holds)
      std::rotate(nodes.begin(), node, nodes.end());  // It or one soon after is likely to serve next.
  }
  return best;
}

void for_each_node(const Graph& graph, NodeView& view, const std::function<void(const Graph::Entry&)>& check) {
  for (std::size_t index = 0; index < graph.entries().size(); ++index) {
    const Graph::Entry& entry = graph.entries()[index];
    view.state.enter(*entry.state);
    try {
      view.enter_in_graph(*entry.node);
      check(entry);
    } catch (const std::runtime_error& cause) {
      throw Refusal(fmt::format("node {} ({}): {}", index + 1, describe(view.state), cause.what()));
    }
  }
}

}  // namespace lazyta::certifier

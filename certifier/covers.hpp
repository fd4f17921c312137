// Finds the node of a graph that stands for what a step leads to, under one of the permutations that are offered.
#pragma once

#include "certifier/graph.hpp"
#include "certifier/node_view.hpp"

namespace lazyta::certifier {

class Covers {
 public:
  /// Gets what a step makes of a node. It must call `cover` with each image that the graph has to stand for.
  using Arrive = std::function<void(const Image& image, std::span<const semantics::Word> target,
                                    const std::function<void(const Image&)>& cover)>;
  /// The graph must stand for all of it.
  static void wholly(const Image& image, std::span<const semantics::Word>,
                     const std::function<void(const Image&)>& cover) {
    cover(image);
  }

  Covers(Graph& graph, semantics::PlainState& state, const ClaimedReductions& reductions, Arrive arrive = wholly)
      : graph_(graph), state_(state), reductions_(reductions), arrive_(std::move(arrive)) {}

  /// These throw Refusal. The first also throws Fault if the model has no initial state.
  void check_start();
  /// Of the steps that the entry follows. The view is at its node.
  void check_steps(const Graph::Entry& entry, NodeView& view);
  /// The best that any node of the permuted state does.
  [[nodiscard]] Cover cover(const Image& image, std::span<const semantics::Word> target, const GeneratorWord& word);

 private:
  Graph& graph_;
  semantics::PlainState& state_;
  const ClaimedReductions& reductions_;
  Arrive arrive_;
  std::vector<semantics::Word> permuted_;
  std::vector<semantics::ClockId> sources_;
};

/// Calls `check` with the view at each entry in turn, and says in a refusal which one it is about.
void for_each_node(const Graph& graph, NodeView& view, const std::function<void(const Graph::Entry&)>& check);

}  // namespace lazyta::certifier

// The nodes of a certificate, read and sorted by discrete state. The steps between them are not stored: the model has
// them.
#pragma once

#include <map>
#include <span>
#include <string_view>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "certifier/node.hpp"
#include "certifier/reader.hpp"
#include "certifier/reductions.hpp"
#include "semantics/steps/plain_state.hpp"

namespace lazyta::certifier {

/// The clock differences that a certificate's discrete states tell apart, with their cuts.
[[nodiscard]] semantics::Differences read_differences(Reader& reader, const frontend::Network& network);

class Graph {
 public:
  using Packed = std::vector<semantics::Word>;
  struct Entry {
    const Packed* state;
    const Node* node;
    std::vector<std::size_t> words;  ///< By their numbers. One of them serves each step.
    StubbornClaim stubborn;
  };

  enum class Zones { closed_under_delays, as_given };

  /// It moves `state` through the nodes. Throws Refusal.
  Graph(Reader& reader, semantics::PlainState& state, const ClaimedReductions& reductions,
        Zones zones = Zones::closed_under_delays);
  Graph(const Graph&) = delete;
  Graph& operator=(const Graph&) = delete;

  /// In the order of the file.
  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
  [[nodiscard]] const GeneratorWord& word(std::size_t number) const { return words_[number]; }
  /// The nodes of the initial state, or of a step's target. The caller may reorder them.
  [[nodiscard]] std::span<const Node*> at(std::span<const semantics::Word> state);
  /// Takes all nodes out of `at`, and puts one back.
  void withdraw_all();
  void restore(const Entry& entry) { states_[*entry.state].push_back(entry.node); }

 private:
  struct Hash {
    std::size_t operator()(const Packed& state) const {
      return std::hash<std::string_view>()(
          {reinterpret_cast<const char*>(state.data()), state.size() * sizeof(semantics::Word)});
    }
  };

  void read_reductions(Reader& reader, const frontend::Network& network, const ClaimedReductions& reductions,
                       Entry& entry);
  const Node& read_node(Reader& reader, std::int64_t clocks, bool may_delay);

  std::vector<std::vector<ClockBounds>> bounds_;
  std::vector<std::vector<Constraint>> zones_;                        ///< By clock number, not by row.
  std::map<std::tuple<std::size_t, std::size_t, bool>, Node> nodes_;  ///< By zone, bounds and leave to delay.
  std::unordered_map<Packed, std::vector<const Node*>, Hash> states_;
  std::vector<Entry> entries_;
  std::vector<GeneratorWord> words_;
  std::vector<semantics::EdgeRef> edges_;
  Packed key_;
};

}  // namespace lazyta::certifier

// A label has lost its comments, so a constraint is found by its tokens and not by its place in the file.
#include "apps/web/constraint_spans.hpp"

#include <algorithm>
#include <cassert>
#include <map>
#include <numeric>

#include "frontend/network/characters.hpp"
#include "frontend/syntax/tokens.hpp"

namespace lazyta::apps {
namespace {

/// A label in which each token can be claimed once.
class LabelTokens {
 public:
  explicit LabelTokens(std::string_view text) : text_(text), unclaimed_(frontend::tokens_of(text)) {}

  std::optional<Span> claim(const std::vector<std::string_view>& wanted) {
    assert(!wanted.empty());
    for (auto first = unclaimed_.begin();; ++first) {
      first = std::search(first, unclaimed_.end(), wanted.begin(), wanted.end());
      if (first == unclaimed_.end()) return std::nullopt;
      if (first != unclaimed_.begin() && first[-1] == ".") continue;  // `x < 5` is no part of `r.x < 5`.
      const auto end = first + std::ssize(wanted);
      const Span span{characters_before(first->data()), characters_before(end[-1].data() + end[-1].size())};
      std::fill(first, end, std::string_view());
      return span;
    }
  }

 private:
  [[nodiscard]] std::size_t characters_before(const char* position) const {
    return frontend::character_count({text_.data(), position});
  }

  std::string_view text_;
  std::vector<std::string_view> unclaimed_;  ///< A claimed token is empty.
};

const frontend::Label& label_of(const frontend::Network& network, const ConstraintUse& use) {
  const auto& owner = *std::ranges::find(network.templates, use.template_name, &frontend::Template::name);
  return use.in_invariant ? owner.locations[use.index].invariant : owner.edges[use.index].guard;
}

}  // namespace

std::vector<std::optional<Span>> constraint_spans(const frontend::Network& network,
                                                  const std::vector<ConstraintUse>& uses) {
  std::vector<std::vector<std::string_view>> wanted;
  wanted.reserve(uses.size());
  for (const ConstraintUse& use : uses) wanted.push_back(frontend::tokens_of(use.text));
  // The longest go first, so that `x < 5` does not take the start of `x < 5 + n`.
  std::vector<std::size_t> order(uses.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater{}, [&](std::size_t index) { return wanted[index].size(); });

  std::map<const frontend::Label*, LabelTokens> labels;
  std::vector<std::optional<Span>> spans(uses.size());
  for (const std::size_t index : order) {
    const frontend::Label& label = label_of(network, uses[index]);
    spans[index] = labels.try_emplace(&label, label.text).first->second.claim(wanted[index]);
  }
  return spans;
}

}  // namespace lazyta::apps

// Collects the faults of a model, so that one run reports them all.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <exception>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "frontend/network/limits.hpp"
#include "frontend/network/source.hpp"

namespace lazyta::frontend {

/// Leaves a construct whose fault is on record. Whoever can go on with the next construct catches it.
struct Abandoned : std::exception {};

/// Ends the work on the whole model, or on one query.
struct LimitExceeded : std::exception {
  LimitExceeded(const Limit& exceeded, Place where) : limit(exceeded), place(where) {}
  [[nodiscard]] std::string message() const;
  Limit limit;
  Place place;
};

inline void enforce(const Limit& limit, std::uint64_t amount, Place place) {
  if (amount > limit.most) throw LimitExceeded(limit, place);
}

/// Whether `work` ran to its end.
template <typename Work>
bool attempt(Work&& work) {
  try {
    std::forward<Work>(work)();
    return true;
  } catch (const Abandoned&) {
    return false;
  }
}

/// Finds the name that a misspelt one most likely stands for.
class Suggestion {
 public:
  explicit Suggestion(std::string_view misspelt);
  /// Takes time linear in the candidate's length.
  void consider(std::string_view candidate);
  /// "did you mean 'length'?", or empty.
  [[nodiscard]] std::string hint() const;
  /// About one step for each character looked at.
  [[nodiscard]] std::uint64_t work() const { return work_; }

 private:
  static constexpr std::size_t longest_typed_name = 64;

  [[nodiscard]] std::size_t distance_to(std::string_view candidate) const;

  std::string_view misspelt_;
  std::array<std::uint64_t, 256> positions_{};  ///< For each character, a bit for each place of it in `misspelt_`.
  std::string_view best_;
  std::size_t distance_;
  std::uint64_t work_ = 0;
};

class Faults {
 public:
  /// A place keeps its first fault only, however many instances share it.
  void add(Place place, std::string message, std::string hint = {});
  [[noreturn]] void fail(Place place, std::string message, std::string hint = {});
  void add(const LimitExceeded& exceeded) { faults_.push_back({exceeded.place, exceeded.message(), {}}); }

  /// The hint for a name, among those that `offer(suggestion)` has it consider. That costs a look at every name, so the
  /// faults that come after a fixed amount of such work go without.
  template <typename Offer>
  std::string hint_for(std::string_view misspelt, Offer offer) {
    constexpr std::uint64_t most_work = 30'000'000;
    constexpr std::uint64_t least_work = most_work / 300;
    if (hint_work_ >= most_work) return {};
    Suggestion suggestion(misspelt);
    offer(suggestion);
    hint_work_ += std::max(suggestion.work(), least_work);
    return suggestion.hint();
  }

  [[nodiscard]] bool empty() const { return faults_.empty(); }
  /// Hands the faults over in file order, and forgets them.
  [[nodiscard]] std::vector<Diagnostic> take(const std::vector<Text>& texts);
  void clear();

 private:
  struct Fault {
    Place place;
    std::string message;
    std::string hint;
  };
  std::vector<Fault> faults_;
  std::uint64_t hint_work_ = 0;
  std::set<std::pair<std::uint32_t, std::uint32_t>> places_;
};

}  // namespace lazyta::frontend

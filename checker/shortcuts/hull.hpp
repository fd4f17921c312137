// The hull: a search that keeps one zone for each discrete state, around all that arrive there. That only adds
// behaviour. So if it ends without a goal or a fault, there is none, and its graph is an ordinary certificate.
//
// If it meets one, the path there may be false. It then starts again, and keeps the zones on that path apart.
#pragma once

#include <memory>
#include <set>
#include <vector>

#include "checker/reach/question.hpp"

namespace lazyta::checker {

class Hull {
 public:
  enum class Status { unfinished, proved, given_up };

  [[nodiscard]] static bool can_serve(const Question& question);

  explicit Hull(const Question& question);

  /// Goes on until its effort since the start has reached the work or the memory of `allowed`.
  Status run(Effort allowed);
  [[nodiscard]] Effort effort() const;
  [[nodiscard]] const Counts& counts() const { return counts_; }
  /// Once it is `proved`.
  [[nodiscard]] Search& search() { return *search_; }

 private:
  struct ByWords {
    using is_transparent = void;
    bool operator()(std::span<const Word> a, std::span<const Word> b) const {
      return std::ranges::lexicographical_compare(a, b);
    }
  };

  Status advance();
  void start();
  /// Returns false if the whole path was split already.
  bool split_along(const Finding& finding);

  const Question& question_;
  Goal goal_;
  std::set<std::vector<Word>, ByWords> split_;  ///< The discrete states that keep their zones apart.
  std::unique_ptr<Search> search_;
  Counts counts_;
  Work earlier_work_ = 0;  ///< Of the attempts that have failed.
};

}  // namespace lazyta::checker

// Keeps a recursive enumeration within the stack, however many cases a model makes it split on.
#pragma once

#include <string>

#include "semantics/steps/step.hpp"

namespace lazyta::semantics {

inline constexpr int max_nested_splits = 1000;

/// One level, for as long as it lives. Throws Fault.
class Nesting {
 public:
  explicit Nesting(int& depth) : depth_(depth) {
    if (depth == max_nested_splits) [[unlikely]] {
      throw Fault(
          Fault::Kind::limit, {},
          "One state needs more than the limit of " + std::to_string(max_nested_splits) + " nested case splits");
    }
    ++depth;
  }
  Nesting(const Nesting&) = delete;
  Nesting& operator=(const Nesting&) = delete;
  ~Nesting() { --depth_; }

 private:
  int& depth_;
};

}  // namespace lazyta::semantics

// What a graph says of its reductions as a whole. One of version 1 has none.
#pragma once

#include <memory>

#include "certifier/stubborn.hpp"

namespace lazyta::certifier {

struct ClaimedReductions {
  Generators generators;
  GeneratorWord first_word;  ///< For the initial state.
  std::unique_ptr<StubbornCheck> stubborn_check;
};

}  // namespace lazyta::certifier

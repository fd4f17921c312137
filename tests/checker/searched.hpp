// A network with all that a search of it needs, for tests that go below the public interface.
#pragma once

#include <string>

#include "checker/reach/search.hpp"
#include "frontend/load.hpp"

namespace lazyta::checker {

struct Searched {
  explicit Searched(const std::string& xta) : network(frontend::parse(xta)) {}

  frontend::Network network;
  semantics::Program program{network};
  semantics::Product product{program, nullptr};
  semantics::StateSpace space{product, semantics::StaticBounds(product)};
  Options options;
  Budget budget{options};
};

}  // namespace lazyta::checker

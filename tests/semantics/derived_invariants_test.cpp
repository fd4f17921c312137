// The bounds that follow from one process's own edges.
#include <gtest/gtest.h>

#include "frontend/load.hpp"
#include "semantics/steps/derived_invariants.hpp"

namespace lazyta::semantics {
namespace {

/// The least c for which `x <= c` is derived in the location `busy`, or -1.
int bound_of_x(const std::string& update = "y = 0", const std::string& others = "", const std::string& globals = "") {
  const frontend::Network network =
      frontend::parse("clock x, y, z, w[2]; int[0,1] i; " + globals + R"(
    process P() { state idle, busy { y <= 5 }, done { x <= 99 }; init idle;
      trans idle -> busy { guard y <= 10; assign )" +
                      update + R"(; }, busy -> done {}, done -> idle { assign x = 0, y = 0; }; }
    process Q() { state q; init q; trans q -> q { )" +
                      others + " }; } system P, Q;");
  struct InBusy {
    static std::uint32_t location_index(std::uint32_t process) { return process == 0 ? 1 : 0; }
  };
  const DerivedInvariants derived(network);
  for (std::int32_t constant = 0; constant < 99; ++constant) {
    if (derived.imply({1, Atom::Relation::less_equal, constant}, InBusy())) return constant;
  }
  return -1;
}

TEST(DerivedInvariants, RelateClocksThatAreResetTogether) {
  EXPECT_EQ(bound_of_x(), 15);
  EXPECT_EQ(bound_of_x("y = 2"), 13);
  EXPECT_EQ(bound_of_x("i = 1, y = 0", "assign z = 0;"), 15);
}

TEST(DerivedInvariants, SayNothingOfClocksThatOtherCodeMayAssign) {
  EXPECT_EQ(bound_of_x("y = 0", "assign y = 0;"), -1);
  EXPECT_EQ(bound_of_x("y = 0", "assign x = 50;"), -1);
  EXPECT_EQ(bound_of_x("y = i"), -1);
  EXPECT_EQ(bound_of_x("y = 0, w[i] = 0"), -1);
  EXPECT_EQ(bound_of_x("y = 0", "assign f();", "void f() { y = 0; }"), -1);
}

}  // namespace
}  // namespace lazyta::semantics

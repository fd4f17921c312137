// Fuzzes query files against one model. No query may keep the model from loading.
#include <cstdlib>

#include "frontend/syntax/document.hpp"
#include "frontend/syntax/encoding.hpp"
#include "fuzz/exercise.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace lazyta::frontend;
  constexpr std::string_view model = R"(
    typedef int[0,2] T; const int N = 3; const double D = 1.5;
    clock x, y, z[T]; hybrid clock h; double d; chan c; bool b; int v, a[T]; struct { int p; T q[2]; } r;
    int f(int n, int &m) { return n + m; }
    process P(const T id) { clock t; int u[id + 1]; bool g(bool e) { return e; } state L, M; init L; }
    process Q() { state L; init L; }
    system P, Q;)";
  std::vector<std::string> formulas;
  for (QuerySource& query : read_query_file(decode(testing::as_text(data, size)), "fuzz.q", {})) {
    formulas.push_back(std::move(query.text.content));
  }
  if (!testing::exercise(model, formulas)) std::abort();
  return 0;
}

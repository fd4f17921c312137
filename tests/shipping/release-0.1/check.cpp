// Prints the verdict of each query of a model.
#include <iostream>
#include <lazyta/lazyta.hpp>

int main(int argc, char** argv) try {
  if (argc != 2) {
    std::cerr << "usage: check MODEL\n";
    return 2;
  }
  const auto model = lazyta::Model::load(argv[1]);
  lazyta::Verifier verifier(model, {.time_limit = 60});
  for (std::size_t query = 0; query < model.query_count(); ++query) {
    const lazyta::Result result = verifier.verify(query);
    std::cout << model.formula(query) << ": " << lazyta::to_string(result.verdict) << '\n';
  }
} catch (const lazyta::LoadError& error) {
  for (const auto& fault : error.diagnostics())
    std::cerr << fault.file << ':' << fault.line << ": " << fault.message << '\n';
  return 1;
}

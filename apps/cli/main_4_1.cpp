// The same program in the dialect of verifyta 4.1, for clients that would misread any other. It depends on no variable
// and no other file, so it can be copied or linked to wherever a client looks.
#include "apps/cli/program.hpp"

int main(int argc, char** argv) {
  return lazyta::apps::run_program({argv, static_cast<std::size_t>(argc)}, lazyta::apps::Dialect::v4);
}

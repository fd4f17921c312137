// The program lazyta, which stands in for UPPAAL's verifyta.
#include "apps/cli/program.hpp"

int main(int argc, char** argv) { return lazyta::apps::run_program({argv, static_cast<std::size_t>(argc)}); }

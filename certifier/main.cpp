// lazyta-certify: checks the certificates that `lazyta --certificate` writes, without trusting its search.
#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <string>
#include <system_error>
#include <vector>

#include "certifier/folder.hpp"
#include "lazyta/diagnostic.hpp"

namespace {

constexpr const char* usage = R"(Usage: lazyta-certify MODEL FOLDER [QUERIES]

Checks each certificate that `lazyta --certificate FOLDER` wrote against MODEL as it is now.
With QUERIES, each must prove one of the formulas in that file.
The exit status is 0 if there is at least one certificate and all hold, and 1 otherwise.)";

void print(const std::string& line) {
  if (std::puts(line.c_str()) == EOF || std::fflush(stdout) != 0) {
    throw std::system_error(errno, std::generic_category(), "Cannot write to standard output");
  }
}

void complain(const std::string& line) { static_cast<void>(std::fprintf(stderr, "%s\n", line.c_str())); }

bool run(const std::vector<std::string>& arguments) {
  const auto only = [&](const char* flag) { return arguments.size() == 1 && arguments[0] == flag; };
  if (only("--help") || only("-h") || only("--version")) {
    print(only("--version") ? "lazyta-certify " LAZYTA_VERSION : usage);
    return true;
  }
  const auto is_no_path = [](const std::string& argument) { return argument.empty() || argument[0] == '-'; };
  if (arguments.size() < 2 || arguments.size() > 3 || std::ranges::any_of(arguments, is_no_path)) {
    complain(usage);
    return false;
  }
  return lazyta::certifier::certify_folder(arguments[0], arguments[1], arguments.size() == 3 ? arguments[2] : "",
                                           print);
}

}  // namespace

int main(int count, char** arguments) {
  static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
  try {
    return run({arguments + 1, arguments + count}) ? 0 : 1;
  } catch (const lazyta::LoadError& error) {
    for (const lazyta::Diagnostic& fault : error.diagnostics()) {
      const std::string line = fault.line > 0 ? ":" + std::to_string(fault.line) : "";
      complain(fault.file + line + ": [error] " + fault.message + ".");
    }
  } catch (const std::exception& error) {
    complain(std::string("lazyta-certify: ") + error.what());
  }
  return 1;
}

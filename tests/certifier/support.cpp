#include "certifier/support.hpp"

#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <system_error>

#include "certifier/certify.hpp"
#include "frontend/load.hpp"

namespace lazyta::certifier {

const char* const fischer = R"(
  int[0,3] id;
  process P(const int[1,3] me) {
    clock x;
    state idle, req { x <= 2 }, wait, cs;
    init idle;
    trans idle -> req { guard id == 0; assign x = 0; },
          req -> wait { assign x = 0, id = me; },
          wait -> req { guard id == 0; assign x = 0; },
          wait -> cs { guard x > 2 && id == me; },
          cs -> idle { assign id = 0; };
  }
  system P;)";

Scratch::Scratch() {
  std::string name = std::filesystem::temp_directory_path() / "lazyta-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) throw std::system_error(errno, std::generic_category(), name);
  path = name;
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(path, ignored);
}

std::string read_file(const std::filesystem::path& file) {
  std::ostringstream bytes;
  bytes << std::ifstream(file, std::ios::binary).rdbuf();
  return bytes.str();
}

void write_file(const std::filesystem::path& file, const std::string& bytes) {
  std::ofstream(file, std::ios::binary) << bytes;
}

std::string edited(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

std::size_t location_count(const std::string& model) {
  std::size_t count = 0;
  for (const auto& process : frontend::parse(model).processes) count += process.locations.size();
  return count;
}

Document certificate_of(const std::string& model, const std::string& formula, Options options) {
  const Scratch folder;
  options.certificate_folder = folder.path;
  const Result result = Verifier(Model::parse(model, {formula}), options).verify(0);
  if (result.certificate.empty()) throw std::runtime_error(result.no_certificate + " " + result.message);
  return decode(read_file(result.certificate), location_count(model));
}

std::string judge(const std::string& model, const std::string& bytes) {
  try {
    std::stringbuf buffer(bytes);
    Reader reader(buffer);
    certify(reader, frontend::parse(model, {reader.claim().formula}));
    return "accepted";
  } catch (const Refusal& refusal) {
    return refusal.what();
  }
}

std::string judge(const std::string& model, const Document& document) { return judge(model, encode(document)); }

testing::AssertionResult mentions(const std::string& text, const std::string& part) {
  if (text.find(part) != std::string::npos) return testing::AssertionSuccess();
  return testing::AssertionFailure() << "'" << part << "' is not in: " << text;
}

}  // namespace lazyta::certifier

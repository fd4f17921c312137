// Makes certificates with the verifier, and checks them in the same process.
#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <string>

#include "certifier/document.hpp"
#include "lazyta/lazyta.hpp"

namespace lazyta::certifier {

/// A folder that goes with the object.
struct Scratch {
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  std::filesystem::path path;
};

[[nodiscard]] std::string read_file(const std::filesystem::path& file);
void write_file(const std::filesystem::path& file, const std::string& bytes);
/// `text` with its first `from` replaced.
[[nodiscard]] std::string edited(std::string text, const std::string& from, const std::string& to);

[[nodiscard]] std::size_t location_count(const std::string& model);
/// What the verifier writes for the formula.
[[nodiscard]] Document certificate_of(const std::string& model, const std::string& formula, Options options = {});
/// "accepted", or the cause of the refusal.
[[nodiscard]] std::string judge(const std::string& model, const std::string& bytes);
[[nodiscard]] std::string judge(const std::string& model, const Document& document);

[[nodiscard]] testing::AssertionResult mentions(const std::string& text, const std::string& part);

/// Fischer's protocol for three processes, which is correct. With `x >= 2` for its `x > 2` it is not.
extern const char* const fischer;
inline constexpr const char* mutual_exclusion = "A[] P(1).cs + P(2).cs + P(3).cs <= 1";

}  // namespace lazyta::certifier

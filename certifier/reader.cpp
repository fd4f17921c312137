#include "certifier/reader.hpp"

#include <fmt/core.h>

namespace lazyta::certifier {

Reader::Reader(std::streambuf& bytes) : bytes_(bytes) {
  const auto expect = [&](std::string_view text, const char* otherwise) {
    for (const char wanted : text) {
      if (static_cast<char>(byte()) != wanted) throw Refusal(otherwise);
    }
  };
  expect("lazyta certificate ", "this is not a certificate of lazyta");
  const char* const later = "the certificate has a later format than this lazyta-certify reads, which is version 2";
  version_ = byte() - '0';
  if (version_ != 1 && version_ != 2) throw Refusal(later);
  expect("\n", later);

  for (std::int64_t left = number("the length of the formula"); left > 0; --left) {
    claim_.formula.push_back(static_cast<char>(byte()));
  }
  claim_.from_model = number("the origin of the formula", 1) == 1;
  claim_.satisfied = number("the verdict", 1) == 1;
  claim_.evidence = static_cast<Evidence>(number("the kind of evidence", version_ == 1 ? 1 : 3));
}

unsigned char Reader::byte() {
  const int next = bytes_.sbumpc();
  if (next == std::streambuf::traits_type::eof()) {
    throw Refusal(fmt::format("the file is cut short after {} bytes", offset_));
  }
  ++offset_;
  return static_cast<unsigned char>(next);
}

std::uint64_t Reader::bits(std::string_view what) {
  std::uint64_t value = 0;
  for (int shift = 0; shift < 63; shift += 7) {
    const std::uint64_t next = byte();
    value |= (next & 0x7f) << shift;
    if (next < 0x80) return value;
  }
  damaged(what);
}

std::int64_t Reader::number(std::string_view what, std::int64_t max) {
  const auto value = static_cast<std::int64_t>(bits(what));
  if (value > max) damaged(what);
  return value;
}

std::int64_t Reader::signed_number(std::string_view what, std::int64_t min, std::int64_t max) {
  const std::int64_t folded = number(what);
  const std::int64_t value = folded % 2 == 0 ? folded / 2 : -(folded / 2) - 1;
  if (value < min || value > max) damaged(what);
  return value;
}

void Reader::expect_end() {
  if (bytes_.sgetc() != std::streambuf::traits_type::eof()) {
    throw Refusal(fmt::format("the file goes on after the certificate ends at byte {}", offset_));
  }
}

void Reader::damaged(std::string_view what) const {
  throw Refusal(fmt::format("the file is damaged at byte {}: {} is out of range", offset_, what));
}

}  // namespace lazyta::certifier

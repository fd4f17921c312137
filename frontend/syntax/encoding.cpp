// Detects a file's encoding from its bytes, and converts it.
#include "frontend/syntax/encoding.hpp"

#include <algorithm>
#include <cstdint>

namespace lazyta::frontend {
namespace {

constexpr char32_t replacement_character = 0xFFFD;

void append_utf8(std::string& text, char32_t code) {
  if (code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) code = replacement_character;
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  unsigned tail = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>((0xFF80U >> tail) | (code >> (6 * tail)));
  while (tail-- > 0) text += static_cast<char>(0x80U | ((code >> (6 * tail)) & 0x3FU));
}

std::string from_wide(std::string_view bytes, std::size_t width, bool big_endian) {
  const auto unit = [&](std::size_t offset) {
    char32_t code = 0;
    for (std::size_t i = 0; i < width; ++i) {
      code = code << 8U | static_cast<unsigned char>(bytes[offset + (big_endian ? i : width - 1 - i)]);
    }
    return code;
  };
  std::string text;
  for (std::size_t offset = 0; offset + width <= bytes.size(); offset += width) {
    char32_t code = unit(offset);
    if (code >> 10U == 0x36 && offset + 2 * width <= bytes.size() && unit(offset + width) >> 10U == 0x37) {
      offset += width;
      code = 0x10000 + ((code & 0x3FFU) << 10U | (unit(offset) & 0x3FFU));
    }
    append_utf8(text, code);
  }
  return text;
}

/// The length of the well-formed multi-byte character that `bytes` starts with, or 0.
std::size_t utf8_length(std::string_view bytes) {
  const auto byte = [&](std::size_t i) { return i < bytes.size() ? static_cast<unsigned char>(bytes[i]) : 0U; };
  const unsigned lead = byte(0);
  if (lead < 0xC2 || lead > 0xF4) return 0;
  const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  char32_t code = lead & (0x7FU >> length);
  for (std::size_t i = 1; i < length; ++i) {
    if ((byte(i) & 0xC0U) != 0x80) return 0;
    code = code << 6U | (byte(i) & 0x3FU);
  }
  const char32_t least = length == 2 ? 0x80 : length == 3 ? 0x800 : 0x10000;
  return code >= least && code <= 0x10FFFF && (code < 0xD800 || code >= 0xE000) ? length : 0;
}

char32_t from_windows_1252(unsigned char byte) {
  constexpr std::u32string_view beyond_latin_1 = U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  static_assert(beyond_latin_1.size() == 32);
  return byte < 0xA0 ? beyond_latin_1[byte - 0x80] : byte;
}

std::string from_narrow(std::string_view bytes) {
  while (bytes.starts_with("\uFEFF")) bytes.remove_prefix(3);
  // DOS ends a file with Ctrl-Z, and some programs write their string's terminator.
  while (bytes.ends_with('\x1A') || bytes.ends_with('\0')) bytes.remove_suffix(1);
  std::string text;
  text.reserve(bytes.size());
  while (true) {
    const auto* const special = std::find_if(
        bytes.begin(), bytes.end(), [](char byte) { return byte == '\r' || static_cast<unsigned char>(byte) >= 0x80; });
    text.append(bytes.begin(), special);
    bytes = {special, bytes.end()};
    if (bytes.empty()) return text;
    std::size_t length = utf8_length(bytes);
    if (length != 0) {
      text += bytes.substr(0, length);
    } else if (bytes[0] == '\r') {
      text += '\n';
      length = bytes.starts_with("\r\r\n") ? 3 : bytes.starts_with("\r\n") ? 2 : 1;
    } else {
      append_utf8(text, from_windows_1252(static_cast<unsigned char>(bytes[0])));
      length = 1;
    }
    bytes.remove_prefix(length);
  }
}

}  // namespace

std::string decode(std::string_view bytes) {
  using std::string_view_literals::operator""sv;
  // Without a mark, the zero bytes of the first character tell: a model starts with ASCII.
  const auto zero = [&](std::size_t i) { return i < bytes.size() && bytes[i] == '\0'; };
  if (zero(0) && zero(1)) return from_narrow(from_wide(bytes, 4, true));
  if (zero(2) && zero(3) && (zero(1) || bytes.starts_with("\xFF\xFE"sv)))
    return from_narrow(from_wide(bytes, 4, false));
  if (zero(0) || bytes.starts_with("\xFE\xFF"sv)) return from_narrow(from_wide(bytes, 2, true));
  if (zero(1) || bytes.starts_with("\xFF\xFE"sv)) return from_narrow(from_wide(bytes, 2, false));
  return from_narrow(bytes);
}

}  // namespace lazyta::frontend

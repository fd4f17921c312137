// Detects a file's encoding from its bytes, and converts it.
#include "frontend/syntax/encoding.hpp"

#include <algorithm>
#include <cstdint>

#include "frontend/network/characters.hpp"

namespace lazyta::frontend {
namespace {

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
    append_character(text, code);
  }
  return text;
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
    std::size_t length = 1;
    if (bytes[0] == '\r') {
      text += '\n';
      length = bytes.starts_with("\r\r\n") ? 3 : bytes.starts_with("\r\n") ? 2 : 1;
    } else if (const std::optional<Character> character = first_character(bytes)) {
      length = character->length;
      text += bytes.substr(0, length);
    } else {
      append_character(text, from_windows_1252(static_cast<unsigned char>(bytes[0])));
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

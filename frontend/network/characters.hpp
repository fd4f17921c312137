// The characters of UTF-8 text. Nothing else in the project decodes or encodes one.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace lazyta::frontend {

struct Character {
  char32_t code;
  std::size_t length;  ///< In bytes.
};

/// Absent if `bytes` does not start with a well-formed character.
[[nodiscard]] std::optional<Character> first_character(std::string_view bytes);

/// Appends U+FFFD in place of a number that is no character, such as half of a surrogate pair.
void append_character(std::string& text, char32_t code);

/// Whether a byte is not the first of its character, so that text must not be cut before it.
constexpr bool continues_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; }

/// It also takes malformed text, which an XML entity such as `&#xD800;` gives.
[[nodiscard]] std::size_t character_count(std::string_view text);

}  // namespace lazyta::frontend

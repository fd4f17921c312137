#include "frontend/network/characters.hpp"

#include <utf8.h>

#include <algorithm>
#include <iterator>

namespace lazyta::frontend {

// utfcpp's checked decoder throws, which is too slow for a large file in another encoding.
std::optional<Character> first_character(std::string_view bytes) {
  constexpr std::size_t longest = 4;
  const std::string_view start = bytes.substr(0, longest);
  if (utf8::find_invalid(start.begin(), start.end()) == start.begin()) return std::nullopt;
  const char* end = start.data();
  const char32_t code = utf8::unchecked::next(end);
  return Character{code, static_cast<std::size_t>(end - start.data())};
}

void append_character(std::string& text, char32_t code) {
  const bool is_character = code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
  utf8::unchecked::append(is_character ? code : U'\uFFFD', std::back_inserter(text));
}

std::size_t character_count(std::string_view text) {
  return text.size() - static_cast<std::size_t>(std::ranges::count_if(text, continues_character));
}

}  // namespace lazyta::frontend

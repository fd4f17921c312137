// Small pieces of text that several formats share.
#include "apps/formats/text.hpp"

#include <algorithm>
#include <optional>

#include "frontend/network/characters.hpp"

namespace lazyta::apps {
namespace {

/// The length of the character that `text` starts with; 0 if it is malformed, a control character, or barred from XML.
std::size_t printable_length(std::string_view text) {
  const std::optional<frontend::Character> first = frontend::first_character(text);
  if (!first) return 0;
  const bool is_control = first->code < ' ' || (first->code >= 0x7F && first->code < 0xA0);
  return is_control || first->code == 0xFFFE || first->code == 0xFFFF ? 0 : first->length;
}

}  // namespace

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts) {
    if (&part != parts.data()) text += separator;
    text += part;
  }
  return text;
}

std::string printable(std::string_view text) {
  std::string clean;
  while (!text.empty()) {
    const std::size_t length = printable_length(text);
    clean += length > 0 ? text.substr(0, length) : text.front() >= '\t' && text.front() <= '\r' ? " " : "?";
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return clean;
}

}  // namespace lazyta::apps

// Positions in the user's file, and the white space and comments between tokens.
#include "frontend/network/source.hpp"

#include <algorithm>
#include <utility>

#include "frontend/network/characters.hpp"

namespace lazyta::frontend {
namespace {

/// A backslash may continue a line.
bool is_visible_ascii(char byte) { return byte > ' ' && byte <= '~' && byte != '\\'; }

/// Text pasted from documents brings no-break spaces, zero-width spaces and byte-order marks.
std::size_t space_length(std::string_view text) {
  if (text.empty()) return 0;
  if (text[0] == ' ' || (text[0] >= '\t' && text[0] <= '\r')) return 1;
  if (is_visible_ascii(text[0])) return 0;
  if (text[0] == '\\') {
    const std::size_t end = text.find_first_not_of(" \t\r", 1);
    return end != std::string_view::npos && text[end] == '\n' ? end + 1 : 0;
  }
  for (const std::string_view space : {"\u00A0", "\u200B", "\u3000", "\uFEFF"}) {
    if (text.starts_with(space)) return space.size();
  }
  return 0;
}

/// The length of the XML entity that `text` starts with, or 0.
std::size_t entity_length(std::string_view text) {
  if (text.starts_with("&#")) {
    const std::size_t end = text.find_first_not_of("0123456789abcdefABCDEFx", 2);
    return end != std::string_view::npos && text[end] == ';' ? end + 1 : 0;
  }
  for (const std::string_view entity : {"&lt;", "&gt;", "&amp;", "&quot;", "&apos;"}) {
    if (text.starts_with(entity)) return entity.size();
  }
  return 0;
}

}  // namespace

void Cursor::advance_to(std::size_t offset) {
  offset = std::min(offset, text_.size());
  if (offset <= offset_) return;
  std::string_view passed = text_.substr(offset_, offset - offset_);
  for (std::size_t end = passed.find('\n'); end != std::string_view::npos; end = passed.find('\n')) {
    ++line;
    column = 1;
    passed.remove_prefix(end + 1);
  }
  column += static_cast<int>(character_count(passed));
  offset_ = offset;
}

std::string_view trimmed(std::string_view text) {
  if (!text.empty() && is_visible_ascii(text.front()) && is_visible_ascii(text.back())) return text;
  while (const std::size_t length = space_length(text)) text.remove_prefix(length);
  for (std::size_t length = 1; length <= std::min<std::size_t>(text.size(), 3); ++length) {
    if (space_length(text.substr(text.size() - length)) != length) continue;
    text.remove_suffix(length);
    length = 0;
  }
  return text;
}

std::size_t comment_length(std::string_view text) {
  if (text.starts_with("//")) return std::min(text.find('\n'), text.size());
  if (!text.starts_with("/*")) return 0;
  const std::size_t end = text.find("*/", 2);
  return end == std::string_view::npos ? 0 : end + 2;
}

std::size_t blank_length(std::string_view text) {
  if (text.empty() || (is_visible_ascii(text[0]) && text[0] != '/')) return 0;
  std::string_view rest = text;
  while (const std::size_t length = rest.starts_with('/') ? comment_length(rest) : space_length(rest)) {
    rest.remove_prefix(length);
  }
  return text.size() - rest.size();
}

std::string without_comments(std::string_view text) {
  if (text.find('/') == std::string_view::npos) return std::string(trimmed(text));
  std::string kept;
  for (std::size_t slash = text.find('/'); slash != std::string_view::npos; slash = text.find('/')) {
    const std::size_t length = comment_length(text.substr(slash));
    if (length == 0 && text.substr(slash).starts_with("/*")) break;
    kept += text.substr(0, length == 0 ? slash + 1 : slash);
    text.remove_prefix(slash + std::max<std::size_t>(length, 1));
    if (length != 0 && !kept.empty() && space_length(text) == 0 && kept.back() != ' ' && kept.back() != '\n')
      kept += ' ';
  }
  kept += text;
  return std::string(trimmed(kept));
}

std::string_view spelling(const std::vector<Text>& texts, Place place) {
  const std::string_view content = texts[place.text].content;
  return content.substr(std::min<std::size_t>(place.offset, content.size()), place.length);
}

Diagnostic diagnose(const std::vector<Text>& texts, Place place, std::string message) {
  return Locator(texts[place.text]).diagnose(place, std::move(message));
}

std::size_t Locator::escaped_offset(std::size_t offset) {
  const std::string_view escaped = text_.escaped;
  for (; offset_ < offset && escaped_offset_ < escaped.size(); ++offset_) {
    if (continues_character(text_.content[offset_])) continue;
    escaped_offset_ += std::max<std::size_t>(entity_length(escaped.substr(escaped_offset_)), 1);
    while (escaped_offset_ < escaped.size() && continues_character(escaped[escaped_offset_])) ++escaped_offset_;
  }
  return escaped_offset_;
}

Diagnostic Locator::diagnose(Place place, std::string message) {
  const std::string_view content = text_.content;
  const std::size_t offset = std::min<std::size_t>(place.offset, content.size());
  in_file_.advance_to(text_.escaped.empty() ? offset : escaped_offset(offset));
  in_element_.advance_to(offset);

  // A generated model may have a megabyte on one line.
  constexpr std::size_t margin = 200;
  std::size_t begin = offset;
  while (begin > 0 && content[begin - 1] != '\n' && (offset - begin < margin || continues_character(content[begin]))) {
    --begin;
  }
  std::size_t end = offset;
  while (end < content.size() && content[end] != '\n' && (end - offset < margin || continues_character(content[end]))) {
    ++end;
  }
  return {.message = std::move(message),
          .file = text_.file,
          .line = in_file_.line,
          .column = in_file_.column,
          .xpath = text_.xpath,
          .element_line = text_.xpath.empty() ? in_file_.line : in_element_.line,
          .context = text_.context,
          .excerpt = std::string(content.substr(begin, end - begin)),
          .excerpt_offset = static_cast<int>(offset - begin),
          .excerpt_length = static_cast<int>(std::min<std::size_t>(place.length, end - offset))};
}

}  // namespace lazyta::frontend

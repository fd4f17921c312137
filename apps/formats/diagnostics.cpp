// The wording and layout of faults.
#include "apps/formats/diagnostics.hpp"

#include <algorithm>
#include <new>

#include "apps/formats/outcome.hpp"
#include "apps/formats/text.hpp"
#include "frontend/network/characters.hpp"

namespace lazyta::apps {
namespace {

/// The start of verifyta's line. Version 5 puts a fault of a query outside the model under the model's name.
std::string verifyta_place(const Diagnostic& fault, const OutputSettings& settings) {
  const std::string model = settings.model.string();
  if (!fault.xpath.empty()) return fmt::format("{}:{}:{}", model, fault.xpath, std::max(fault.element_line, 1));
  if (fault.file.empty()) return fmt::format("{}::{}", model, std::max(fault.element_line, 1));
  if (fault.line == 0) return fault.file;
  if (fault.file != model && settings.dialect == Dialect::v5) return fmt::format("{}::{}", model, fault.line);
  return fmt::format("{}:{}", fault.file, fault.line);
}

/// "gate.xml:41:18, template Gate, guard of Free -> Occ", or as much of it as is known.
std::string human_place(const Diagnostic& fault) {
  std::vector<std::string> parts;
  if (!fault.file.empty() && fault.line > 0) {
    parts.push_back(fault.column > 0 ? fmt::format("{}:{}:{}", fault.file, fault.line, fault.column)
                                     : fmt::format("{}:{}", fault.file, fault.line));
  }
  if (!fault.context.empty()) parts.push_back(fault.context);
  return join(parts, ", ");
}

std::string underlined_excerpt(const Diagnostic& fault, const Stream& stream) {
  const std::string_view excerpt = fault.excerpt;
  const std::size_t offset = std::min(static_cast<std::size_t>(fault.excerpt_offset), excerpt.size());
  const std::size_t indent = frontend::character_count(printable(excerpt.substr(0, offset)));
  const std::size_t length =
      frontend::character_count(printable(excerpt.substr(offset, static_cast<std::size_t>(fault.excerpt_length))));
  std::string mark = fmt::format("{:~<{}}", '^', length);
  if (!fault.hint.empty()) mark += " " + printable(fault.hint);
  return fmt::format("    {}\n    {}{}\n", printable(excerpt), std::string(indent, ' '),
                     stream.paint(Colour::green, mark));
}

std::string error_line(const Stream& stream, std::string_view place, std::string_view message) {
  return fmt::format("{}: {} {}.\n", place, stream.paint(Colour::red, "[error]"), printable(message));
}

}  // namespace

void print_diagnostics(Console& console, const OutputSettings& settings, const std::vector<Diagnostic>& diagnostics) {
  for (const Diagnostic& fault : diagnostics) {
    std::string text = error_line(console.err, verifyta_place(fault, settings), fault.message);
    if (console.err.is_terminal()) {
      if (const std::string place = human_place(fault); !place.empty()) text += "  " + printable(place) + "\n";
      if (!fault.excerpt.empty()) {
        text += underlined_excerpt(fault, console.err);
      } else if (!fault.hint.empty()) {
        text += "  " + printable(fault.hint) + "\n";
      }
    }
    console.complain(text);
  }
}

void print_error(Console& console, std::string_view message) {
  console.complain(error_line(console.err, "lazyta", message));
}

Diagnostic at_query(const frontend::Query& query, std::string message) {
  return {.message = std::move(message), .file = query.file, .line = query.line, .xpath = query.xpath};
}

std::vector<Diagnostic> causes(const frontend::Query& query, const Result& result) {
  if (!result.diagnostics.empty()) return result.diagnostics;
  Diagnostic cause = at_query(query, result.message);
  if (result.verdict == Verdict::limit) {
    cause.message += fmt::format(" ({} states explored, {} stored)", result.counts.visited, result.counts.stored);
  }
  return {cause};
}

std::string placed_message(const Diagnostic& fault) {
  std::string place = human_place(fault);
  if (place.empty()) place = fault.file;
  return place.empty() ? fault.message : fmt::format("{} ({})", fault.message, place);
}

std::string placed_message(const Result& result) {
  if (result.diagnostics.empty() || is_answer(result.verdict)) return result.message;
  return placed_message(result.diagnostics.front());
}

const char* describe_exception(const std::exception& error) {
  return dynamic_cast<const std::bad_alloc*>(&error) != nullptr ? "Out of memory" : error.what();
}

}  // namespace lazyta::apps

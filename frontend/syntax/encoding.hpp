// The one place where bytes become text, so that every way of saving a file gives the same model.
#pragma once

#include <string>
#include <string_view>

namespace lazyta::frontend {

/// Gives valid UTF-8 without a byte-order mark, whose lines end in LF. It reads UTF-8, UTF-16 and UTF-32, and takes any
/// other byte as Windows-1252. Declared encodings are often wrong, and only comments can tell code pages apart.
[[nodiscard]] std::string decode(std::string_view bytes);

}  // namespace lazyta::frontend

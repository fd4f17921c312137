// Small pieces of text that several formats share.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace lazyta::apps {

[[nodiscard]] std::string join(const std::vector<std::string>& parts, std::string_view separator);

/// One line of valid UTF-8 that is safe in XML and on a terminal, whatever a model or a file name holds: white space
/// becomes a space, and any other control character or stray byte a question mark.
[[nodiscard]] std::string printable(std::string_view text);

}  // namespace lazyta::apps

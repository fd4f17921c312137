// The answer to a query, in one word.
#pragma once

#include <string_view>

namespace lazyta {

enum class Verdict { satisfied, not_satisfied, maybe, unsupported, error, limit };

[[nodiscard]] std::string_view to_string(Verdict verdict);

}  // namespace lazyta

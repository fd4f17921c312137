// Prints processes whose texts have the same shape as instances of one template, so that lazyta can find their
// symmetry.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace lazyta::oracle {

/// `bodies` are those of P0, P1 and so on. The first few become instances of T, if they differ only in numbers and in
/// names for which `type_of` gives the same text; each such place becomes a parameter.
[[nodiscard]] std::string with_template(const std::vector<std::string>& bodies,
                                        const std::function<std::string(const std::string& name)>& type_of);

}  // namespace lazyta::oracle

// The files of page/ as one HTML text, cut where the data goes. embed.cmake writes the definitions.
#pragma once

#include <string_view>

namespace lazyta::apps {

extern const std::string_view page_before_data;
extern const std::string_view page_after_data;

}  // namespace lazyta::apps

// Lets pugixml write to a checked stream.
#pragma once

#include <pugixml.hpp>

#include "apps/platform/output.hpp"

namespace lazyta::apps {

class XmlSink : public pugi::xml_writer {
 public:
  explicit XmlSink(Stream& stream) : stream_(stream) {}
  void write(const void* data, std::size_t size) override { stream_.write({static_cast<const char*>(data), size}); }

 private:
  Stream& stream_;
};

inline constexpr std::string_view xml_declaration = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

/// Appends an element with these attributes.
inline pugi::xml_node add_element(pugi::xml_node parent, const char* name,
                                  std::initializer_list<std::pair<const char*, std::string>> attributes = {}) {
  pugi::xml_node element = parent.append_child(name);
  // pugixml answers a failed allocation with an empty handle, which would leave a gap in the file.
  if (!element) throw std::bad_alloc();
  for (const auto& [key, value] : attributes) {
    if (!element.append_attribute(key).set_value(value.c_str())) throw std::bad_alloc();
  }
  return element;
}

}  // namespace lazyta::apps

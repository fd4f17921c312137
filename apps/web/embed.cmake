# Puts the STYLES and SCRIPTS into page.html, and writes the result to OUTPUT as the definitions for page.hpp.
foreach(kind STYLES SCRIPTS)
  set(joined "")
  foreach(file ${${kind}})
    file(READ ${file} text)
    string(APPEND joined "${text}")
  endforeach()
  set(${kind} "${joined}")
endforeach()

set(DATA ")page\";\nconst std::string_view page_after_data = R\"page(")
file(READ page/page.html page)
string(CONFIGURE "${page}" page @ONLY)
file(WRITE ${OUTPUT} "#include \"apps/web/page.hpp\"
namespace lazyta::apps {
const std::string_view page_before_data = R\"page(${page})page\";
}
")

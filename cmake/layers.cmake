option(LAZYTA_WERROR "Treat compiler warnings as errors" OFF)

# The language and warning settings of every target in the project.
function(lazyta_target target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
                                           $<$<BOOL:${LAZYTA_WERROR}>:-Werror>)
  # GCC 12 sees overlapping copies inside std::string where there are none (its bug 105329).
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
endfunction()

# lazyta_layer(NAME [EXCEPT ROOM]) makes the library lazyta_NAME of all sources under the current folder, but for
# programs' main files and a room that is a layer of its own. Its include path holds a link to that folder alone, so the
# folder's headers compile only in targets that link it.
function(lazyta_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 layer "" EXCEPT "")
  set(view ${PROJECT_BINARY_DIR}/layers/${name})
  file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR})
  get_filename_component(parent ${view}/${folder} DIRECTORY)
  file(MAKE_DIRECTORY ${parent})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${view}/${folder} SYMBOLIC)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
  list(FILTER sources EXCLUDE REGEX "(^|/)main[^/]*\\.cpp$|^${layer_EXCEPT}/")
  add_library(lazyta_${name} STATIC ${sources})
  lazyta_target(lazyta_${name})
  # Users may link the library into a shared one, such as a Python module; that must not cost any inlining.
  set_target_properties(lazyta_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_options(lazyta_${name} PRIVATE -fno-semantic-interposition)
  target_include_directories(lazyta_${name} PUBLIC $<BUILD_INTERFACE:${view}>
                                                   $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
endfunction()

# lazyta_inner_loop(NAME REGEX) compiles the sources of a layer that match as one unit, so that the search's inner loop
# is inlined across its files. The others become a second unit.
function(lazyta_inner_loop name regex)
  get_target_property(sources lazyta_${name} SOURCES)
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP rest)
  list(FILTER sources INCLUDE REGEX ${regex})
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP inner_loop)
  set_target_properties(lazyta_${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  target_compile_options(lazyta_${name} PRIVATE
                         $<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU>>:--param=inline-unit-growth=100>)
endfunction()

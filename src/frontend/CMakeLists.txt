find_package(pugixml REQUIRED)
find_package(pegtl REQUIRED)

lazyta_layer(
  frontend
  # From bytes to syntax trees.
  document.cpp
  encoding.cpp
  faults.cpp
  grammar.cpp
  load.cpp
  query_file.cpp
  source.cpp
  tree_builder.cpp
  xml_reader.cpp
  # From syntax trees to a network.
  assigned.cpp
  assignments.cpp
  builtins.cpp
  calls.cpp
  cells.cpp
  clock_terms.cpp
  code.cpp
  conjunctions.cpp
  context.cpp
  declarations.cpp
  edges.cpp
  evaluator.cpp
  expressions.cpp
  instantiate.cpp
  notes.cpp
  operators.cpp
  prune.cpp
  quantifiers.cpp
  queries.cpp
  real_arithmetic.cpp
  real_code.cpp
  real_operators.cpp
  statements.cpp
  types.cpp
  values.cpp)
target_link_libraries(lazyta_frontend PRIVATE fmt::fmt pugixml::pugixml $<BUILD_INTERFACE:taocpp::pegtl>)
set_target_properties(lazyta_frontend PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 9)
set_source_files_properties(grammar.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

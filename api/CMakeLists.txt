lazyta_layer(api)
target_link_libraries(lazyta_api PUBLIC lazyta_checker)

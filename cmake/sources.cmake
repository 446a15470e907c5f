# sources_in(variable folder...) lists the sources and headers of these folders, without those of their subfolders.
# A new file is found at the next build.
function(sources_in variable)
    list(TRANSFORM ARGN APPEND "/*.cpp" OUTPUT_VARIABLE sources)
    list(TRANSFORM ARGN APPEND "/*.h" OUTPUT_VARIABLE headers)
    file(GLOB found CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" ${sources} ${headers})
    list(TRANSFORM found REPLACE "^\\./" "")
    set(${variable} ${found} PARENT_SCOPE)
endfunction()

# Reading headers takes most of a small file's time, so the sources of a folder are compiled together.
# Names that are private to a file must therefore be unique in its folder.

set(PERIPHON_FILES_PER_UNIT 14) # more would make a change to one file slow to rebuild

# compile_by_folder(target [ALONE regex] [LIGHTLY regex] [AS_ONE_FOLDER regex])
#   ALONE    sources that cannot share a unit
#   LIGHTLY  sources with no hot loop, which are optimised less; not for a target with precompiled headers
#   AS_ONE_FOLDER  small folders that share units, since each unit has a fixed cost
function(compile_by_folder target)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "ALONE;LIGHTLY;AS_ONE_FOLDER" "")
    if(NOT PERIPHON_UNITY)
        return()
    endif()
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
    get_target_property(sources ${target} SOURCES)
    foreach(source IN LISTS sources)
        if(IS_ABSOLUTE "${source}" OR NOT source MATCHES "\\.cpp$" OR (arg_ALONE AND source MATCHES "${arg_ALONE}"))
            continue()
        endif()
        cmake_path(GET source PARENT_PATH folder)
        if(arg_AS_ONE_FOLDER AND folder MATCHES "${arg_AS_ONE_FOLDER}")
            set(folder "${CMAKE_MATCH_0}")
        endif()
        string(MAKE_C_IDENTIFIER "in_${folder}" group)
        if(arg_LIGHTLY AND source MATCHES "${arg_LIGHTLY}")
            string(APPEND group _light)
        endif()
        list(APPEND members_${group} "${source}")
        list(APPEND groups ${group})
    endforeach()

    list(REMOVE_DUPLICATES groups)
    foreach(group IN LISTS groups)
        list(LENGTH members_${group} count)
        math(EXPR units "(${count} + ${PERIPHON_FILES_PER_UNIT} - 1) / ${PERIPHON_FILES_PER_UNIT}")
        set(index 0)
        foreach(source IN LISTS members_${group})
            math(EXPR unit "${index} * ${units} / ${count}")
            math(EXPR index "${index} + 1")
            set_source_files_properties("${source}" PROPERTIES UNITY_GROUP ${group}_${unit})
            if(group MATCHES "_light$")
                set(file "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${target}.dir/Unity/unity_${group}_${unit}_cxx.cxx")
                if(NOT EXISTS "${file}") # CMake 3.31 looks for it before it has written it
                    file(WRITE "${file}" "")
                endif()
                set_source_files_properties("${file}" PROPERTIES COMPILE_OPTIONS "${PERIPHON_LIGHT_OPTIMISATION}")
            endif()
        endforeach()
    endforeach()
endfunction()

# GCC spends a seventh of its time collecting its own garbage, which frees little. This is in kilobytes.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=750000>)

set(PERIPHON_LIGHT_OPTIMISATION $<$<CONFIG:Release>:-Og>)
# At that level GCC takes every comparison of std::optional for a read of an unset value.
list(APPEND PERIPHON_LIGHT_OPTIMISATION $<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU>>:-Wno-maybe-uninitialized>)

include(GNUInstallDirs)
set(id app.periphon.Periphon)
set(made "${CMAKE_CURRENT_BINARY_DIR}")

# The manual page and the completion come from the program's own table of commands.
add_executable(write_manual write_manual.cpp)
target_link_libraries(write_manual PRIVATE periphon_app)
add_custom_command(OUTPUT periphon.1.gz periphon.bash
    COMMAND write_manual page > periphon.1
    COMMAND gzip -9nf periphon.1
    COMMAND write_manual completion > periphon.bash
    DEPENDS write_manual)
add_custom_target(manual ALL DEPENDS periphon.1.gz periphon.bash)

install(TARGETS periphon)
install(TARGETS periphon-commands periphon-window periphon-sofa DESTINATION ${CMAKE_INSTALL_LIBDIR}/periphon)
install(FILES ${made}/periphon.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${made}/periphon.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME periphon)
install(FILES ${id}.desktop DESTINATION ${CMAKE_INSTALL_DATADIR}/applications)
install(FILES ${id}.metainfo.xml DESTINATION ${CMAKE_INSTALL_DATADIR}/metainfo)
install(FILES ${id}.mime.xml DESTINATION ${CMAKE_INSTALL_DATADIR}/mime/packages RENAME ${id}.xml)
install(FILES ../app/icons/periphon.svg DESTINATION ${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps RENAME ${id}.svg)
set(documents ${CMAKE_INSTALL_DATADIR}/doc/periphon)
install(FILES copyright ../README.md ../CHANGELOG.md ../CONTRIBUTING.md DESTINATION ${documents})
install(DIRECTORY ../docs DESTINATION ${documents})

if(DEFINED ENV{DEBEMAIL} AND DEFINED ENV{DEBFULLNAME})
    set(CPACK_PACKAGE_CONTACT "$ENV{DEBFULLNAME} <$ENV{DEBEMAIL}>")
else()
    set(CPACK_PACKAGE_CONTACT "The Periphon project <nobody@periphon.invalid>")
endif()

# Debian demands a changelog.
string(TIMESTAMP now "%a, %d %b %Y %H:%M:%S +0000" UTC)
file(WRITE ${made}/changelog "periphon (${PROJECT_VERSION}) unstable; urgency=medium\n\n"
    "  * Periphon ${PROJECT_VERSION}. Its changes are in CHANGELOG.md.\n\n -- ${CPACK_PACKAGE_CONTACT}  ${now}\n")
execute_process(COMMAND gzip -9nf ${made}/changelog COMMAND_ERROR_IS_FATAL ANY)
install(FILES ${made}/changelog.gz DESTINATION ${documents})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME periphon)
set(CPACK_PACKAGE_DESCRIPTION "Periphon plays a 360 film, and turns its ambisonic sound with the mouse or a
head tracker, on headphones or speakers. It also measures, mixes, checks and
exports such sound, and runs unattended shows.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_COMPRESSION_TYPE xz)
set(CPACK_DEBIAN_PACKAGE_SECTION video)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# These are loaded as it runs, so no link shows them.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "qt6-qpa-plugins, qt6-wayland, libgl1-mesa-dri, fonts-dejavu-core, libasound2-plugins")
if(Qt6_VERSION VERSION_LESS 6.5)
    string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", libqt6svg6")
else()
    string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", qt6-svg-plugins")
endif()
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS rtkit)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bluez, pipewire-jack | jackd")
include(CPack)

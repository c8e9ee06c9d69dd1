# What `cmake --install` puts in place, and the Debian package that holds it.
include(GNUInstallDirs)
set(CMAKE_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(share ${CMAKE_INSTALL_DATAROOTDIR})
set(documents ${share}/doc/glasshouse)

install(TARGETS glasshouse glasshouse-cli)
if(TARGET glasshouse_speaker AND LINUX)
  # Debian requires a module to name the C library, even if it calls nothing there.
  target_link_options(glasshouse_speaker PRIVATE LINKER:--push-state,--no-as-needed,-lc,--pop-state)
endif()
install(FILES data/glasshouse.desktop DESTINATION ${share}/applications)
install(FILES data/local.glasshouse.Glasshouse.metainfo.xml DESTINATION ${share}/metainfo)
install(FILES data/glasshouse.xml DESTINATION ${share}/mime/packages)
install(FILES ../resources/icons/glasshouse.svg DESTINATION ${share}/icons/hicolor/scalable/apps)
install(FILES ../resources/icons/glasshouse.png DESTINATION ${share}/icons/hicolor/256x256/apps)
foreach(size 48 64)
  install(FILES data/glasshouse-${size}.png DESTINATION ${share}/icons/hicolor/${size}x${size}/apps RENAME glasshouse.png)
endforeach()
install(FILES ../README.md DESTINATION ${documents})
install(DIRECTORY ../docs DESTINATION ${documents} PATTERN *.sh EXCLUDE)
install(FILES ../LICENSE DESTINATION ${documents} RENAME copyright)

# Debian wants these compressed, with no time stamp.
function(install_compressed name destination)
  add_custom_command(OUTPUT ${name}.gz DEPENDS data/${name}
      COMMAND gzip -9n < ${CMAKE_CURRENT_SOURCE_DIR}/data/${name} > ${name}.gz VERBATIM)
  add_custom_target(compressed_${name} ALL DEPENDS ${name}.gz)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${name}.gz DESTINATION ${destination})
endfunction()
install_compressed(glasshouse.1 ${CMAKE_INSTALL_MANDIR}/man1)
install_compressed(glasshouse-cli.1 ${CMAKE_INSTALL_MANDIR}/man1)
install_compressed(changelog ${documents})

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS ${CMAKE_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS})
set(CPACK_PACKAGE_NAME glasshouse)
# The project has no address; this domain is reserved, and reaches nobody.
set(CPACK_PACKAGE_CONTACT "The Glasshouse contributors <maintainers@glasshouse.example>")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "1970 IBM computer room on the desktop")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
"Glasshouse emulates a System/360 Model 50 with its front panel, disk drives,
card equipment, printer and typewriter terminals. It comes with its own
operating system and Conversational Remote Job Entry, written from IBM's
manuals, so it needs no disk images. Its disk packs are Hercules CKD files.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_COMPRESSION_TYPE xz)
set(CPACK_DEBIAN_PACKAGE_SECTION otherosfs)
# package.sh works out the dependencies.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "hercules, zstd, telnet")
include(CPack)

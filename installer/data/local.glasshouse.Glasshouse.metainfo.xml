<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>local.glasshouse.Glasshouse</id>
  <name>Glasshouse</name>
  <summary>Run a 1970 computer room</summary>
  <metadata_license>MIT</metadata_license>
  <project_license>MIT</project_license>
  <developer_name>The Glasshouse contributors</developer_name>
  <description>
    <p>
      Glasshouse emulates an IBM System/360 Model 50 with its front panel, disk drives, card reader, printer and
      typewriter terminals. Power it on, load the system, log on to Conversational Remote Job Entry, and submit a job.
    </p>
    <p>
      It needs no disk images and no IBM software. Disk packs can be examined, saved, restored, and exchanged with the
      Hercules emulator.
    </p>
  </description>
  <launchable type="desktop-id">glasshouse.desktop</launchable>
  <provides>
    <binary>glasshouse</binary>
    <binary>glasshouse-cli</binary>
    <mediatype>application/x-glasshouse-pack</mediatype>
    <mediatype>application/x-glasshouse-site</mediatype>
  </provides>
  <content_rating type="oars-1.1"/>
  <releases>
    <release version="0.1.0" date="2026-12-20"/>
  </releases>
</component>

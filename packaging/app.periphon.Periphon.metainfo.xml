<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>app.periphon.Periphon</id>
  <name>Periphon</name>
  <summary>Monitor for 360 video with ambisonic sound</summary>
  <metadata_license>CC0-1.0</metadata_license>
  <project_license>GPL-3.0-or-later</project_license>
  <description>
    <p>Periphon opens a 360 film as it is. Drag to look around, or put on a head tracker, and the sound turns with you, on headphones or on speakers of any layout.</p>
    <ul>
      <li>Directors pin notes to a frame and a direction</li>
      <li>Mixers compare renders, monitor a DAW, measure loudness and export for YouTube</li>
      <li>Hosts run an unattended show that starts when the headset is picked up</li>
    </ul>
  </description>
  <launchable type="desktop-id">app.periphon.Periphon.desktop</launchable>
  <provides>
    <binary>periphon</binary>
    <mediatype>application/x-periphon-project</mediatype>
  </provides>
  <content_rating type="oars-1.1"/>
</component>

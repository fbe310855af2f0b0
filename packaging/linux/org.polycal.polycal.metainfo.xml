<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.polycal.polycal</id>
  <name>polycal</name>
  <summary>Plan repeating meetups for a group</summary>
  <metadata_license>MIT</metadata_license>
  <project_license>MIT</project_license>
  <developer_name>The polycal contributors</developer_name>
  <description>
    <p>
      Say who wants to see whom and how often, and polycal finds a repeating plan that respects
      everyone's free days. A gauge for each relationship shows who is due to meet.
    </p>
    <p>
      The plan can be exported to Google, Outlook and Apple calendars. Your data stays on your
      computer: polycal connects only to the calendars and links that you give it.
    </p>
  </description>
  <launchable type="desktop-id">org.polycal.polycal.desktop</launchable>
  <provides>
    <binary>polycal</binary>
    <mediatype>application/x-polycal</mediatype>
  </provides>
  <content_rating type="oars-1.1"/>
  <releases>
    <release version="1.2.0" date="2026-12-20"/>
    <release version="1.1.0" date="2026-12-20"/>
    <release version="1.0.0" date="2026-12-20"/>
  </releases>
</component>

<modules-state xmlns="urn:ietf:params:xml:ns:yang:ietf-yang-library">
  <module><name>gear</name><revision>2026-01-01</revision></module>
</modules-state>

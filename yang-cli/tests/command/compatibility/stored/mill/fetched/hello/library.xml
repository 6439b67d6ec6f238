<hello xmlns="urn:ietf:params:xml:ns:netconf:base:1.0">
  <capabilities>
    <capability>urn:ietf:params:netconf:base:1.0</capability>
    <capability>urn:example:gear?module=gear&amp;revision=2026-01-01</capability>
  </capabilities>
  <session-id>1</session-id>
</hello>

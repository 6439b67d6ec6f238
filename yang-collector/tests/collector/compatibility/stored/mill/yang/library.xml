<hello xmlns="urn:ietf:params:xml:ns:netconf:base:1.0">
  <capabilities>
    <capability>urn:example:mill?module=mill</capability>
  </capabilities>
</hello>

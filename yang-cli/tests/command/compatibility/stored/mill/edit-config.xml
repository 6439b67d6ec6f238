<config xmlns="urn:ietf:params:xml:ns:netconf:base:1.0">
  <mill xmlns="urn:example:mill">
    <wheel>
      <id>1</id>
      <load>50</load>
    </wheel>
    <wheel nc:operation="delete" xmlns:nc="urn:ietf:params:xml:ns:netconf:base:1.0">
      <id>2</id>
    </wheel>
    <wheel nc:operation="create" xmlns:nc="urn:ietf:params:xml:ns:netconf:base:1.0">
      <id>3</id>
      <grain>rye</grain>
    </wheel>
    <loft>
      <sacks xmlns="urn:example:hoist">4</sacks>
    </loft>
  </mill>
</config>

<mill xmlns="urn:example:mill">
  <wheel>
    <id>1</id>
    <turns>18446744073709551615</turns>
    <load>50</load>
  </wheel>
  <wheel>
    <id>3</id>
    <grain>rye</grain>
  </wheel>
  <loft>
    <sacks xmlns="urn:example:hoist">4</sacks>
  </loft>
</mill>

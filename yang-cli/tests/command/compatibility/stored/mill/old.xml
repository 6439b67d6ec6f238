<mill xmlns="urn:example:mill">
  <wheel>
    <id>1</id>
    <turns>18446744073709551615</turns>
    <load>40</load>
  </wheel>
  <wheel>
    <id>2</id>
    <brake>true</brake>
  </wheel>
  <loft>
    <sacks xmlns="urn:example:hoist">3</sacks>
  </loft>
</mill>

<hello xmlns="urn:ietf:params:xml:ns:netconf:base:1.0"><capabilities><capability>urn:ietf:params:netconf:base:1.0</capability></capabilities><session-id>1</session-id></hello>]]>]]>
<rpc-reply xmlns="urn:ietf:params:xml:ns:netconf:base:1.0" message-id="1"><data><yang-library xmlns="urn:ietf:params:xml:ns:yang:ietf-yang-library"><module-set><name>all</name><module><name>gear</name><revision>2026-01-01</revision><namespace>urn:example:gear</namespace></module></module-set><content-id>1</content-id></yang-library></data></rpc-reply>]]>]]>
<rpc-reply xmlns="urn:ietf:params:xml:ns:netconf:base:1.0" message-id="2"><data xmlns="urn:ietf:params:xml:ns:yang:ietf-netconf-monitoring">module gear {
  namespace "urn:example:gear";
  prefix g;
  revision 2026-01-01;
  feature oiled;
  leaf teeth { type uint8; }
  leaf oil { if-feature oiled; type boolean; }
}
</data></rpc-reply>]]>]]>
<rpc-reply xmlns="urn:ietf:params:xml:ns:netconf:base:1.0" message-id="3"><ok/></rpc-reply>]]>]]>

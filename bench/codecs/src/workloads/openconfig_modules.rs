/// The modules of the OpenConfig workload, for the generator, the loader and libyang.
const MODULES: [&str; 10] = [
    "iana-if-type",
    "openconfig-interfaces",
    "openconfig-if-ethernet",
    "openconfig-if-aggregate",
    "openconfig-if-ip",
    "openconfig-vlan",
    "openconfig-vlan-types",
    "openconfig-acl",
    "openconfig-packet-match-types",
    "openconfig-defined-sets",
];

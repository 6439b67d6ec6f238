//! OpenConfig's interfaces and access lists. The structs have only the nodes that the data has.

use crate::Peers;

crate::forms::in_both_forms! {
    node!(Data as "data" {
        acl as "openconfig-acl:acl": Option<Acl>,
        interfaces as "openconfig-interfaces:interfaces": Option<Interfaces>,
    });
    node!(Enabled { enabled: Option<bool> });

    node!(Interfaces in "http://openconfig.net/yang/interfaces" { interface: Vec<Interface> });
    node!(Interface {
        name: String,
        config: Option<InterfaceConfig>,
        hold_time: Option<HoldTime>,
        subinterfaces: Option<Subinterfaces>,
        aggregation as "openconfig-if-aggregate:aggregation": Option<Aggregation>,
        ethernet as "openconfig-if-ethernet:ethernet": Option<Ethernet>,
    });
    node!(InterfaceConfig {
        name: Option<String>,
        r#type: Option<InterfaceType>,
        mtu: Option<u16>,
        description: Option<String>,
        enabled: Option<bool>,
    });
    identities!(InterfaceType, "iana-if-type", "ianaift", "urn:ietf:params:xml:ns:yang:iana-if-type" {
        Ethernet = "ethernetCsmacd",
        Lag = "ieee8023adLag",
    });
    node!(HoldTime { config: Option<HoldTimeConfig> });
    node!(HoldTimeConfig { up: Option<u32>, down: Option<u32> });

    node!(Aggregation in "http://openconfig.net/yang/interfaces/aggregate" { config: Option<AggregationConfig> });
    node!(AggregationConfig { lag_type: Option<LagType>, min_links: Option<u16> });
    enumeration!(LagType { Lacp = "LACP", Static = "STATIC" });

    node!(Ethernet in "http://openconfig.net/yang/interfaces/ethernet" {
        config: Option<EthernetConfig>,
        switched_vlan as "openconfig-vlan:switched-vlan": Option<SwitchedVlan>,
    });
    node!(EthernetConfig {
        mac_address: Option<String>,
        auto_negotiate: Option<bool>,
        port_speed: Option<Speed>,
        aggregate_id as "openconfig-if-aggregate:aggregate-id": Option<AggregateId>,
    });
    node!(AggregateId in "http://openconfig.net/yang/interfaces/aggregate" = String);
    identities!(Speed, "openconfig-if-ethernet", "oc-eth", "http://openconfig.net/yang/interfaces/ethernet" {
        Ten = "SPEED_10GB",
        Hundred = "SPEED_100GB",
    });
    node!(SwitchedVlan in "http://openconfig.net/yang/vlan" { config: Option<SwitchedVlanConfig> });
    node!(SwitchedVlanConfig {
        interface_mode: Option<VlanMode>,
        native_vlan: Option<u16>,
        access_vlan: Option<u16>,
        trunk_vlans: Vec<Union<i32, String, XML>>,
    });
    enumeration!(VlanMode { Access = "ACCESS", Trunk = "TRUNK" });

    node!(Subinterfaces { subinterface: Vec<Subinterface> });
    node!(Subinterface {
        index: u32,
        config: Option<SubinterfaceConfig>,
        ipv4 as "openconfig-if-ip:ipv4": Option<Ip>,
        ipv6 as "openconfig-if-ip:ipv6": Option<Ip>,
        vlan as "openconfig-vlan:vlan": Option<Vlan>,
    });
    node!(SubinterfaceConfig { index: Option<u32>, description: Option<String> });
    node!(Ip in "http://openconfig.net/yang/interfaces/ip" { addresses: Option<Addresses>, config: Option<Enabled> });
    node!(Addresses { address: Vec<Address> });
    node!(Address { ip: String, config: Option<AddressConfig> });
    node!(AddressConfig { ip: Option<String>, prefix_length: Option<u8> });
    node!(Vlan in "http://openconfig.net/yang/vlan" { r#match: Option<Match> });
    node!(Match { single_tagged: Option<SingleTagged> });
    node!(SingleTagged { config: Option<SingleTaggedConfig> });
    node!(SingleTaggedConfig { vlan_id: Option<u16> });

    node!(Acl in "http://openconfig.net/yang/acl" { acl_sets: Option<AclSets>, interfaces: Option<Bindings> });
    node!(AclSets { acl_set: Vec<AclSet> });
    node!(AclSet { name: String, r#type: Option<AclType>, config: Option<AclSetConfig>, acl_entries: Option<AclEntries> });
    node!(AclSetConfig { name: Option<String>, r#type: Option<AclType> });
    identities!(AclType, "openconfig-acl", "oc-acl", "http://openconfig.net/yang/acl" { V4 = "ACL_IPV4", V6 = "ACL_IPV6" });
    node!(AclEntries { acl_entry: Vec<AclEntry> });
    node!(AclEntry {
        sequence_id: u32,
        config: Option<AclEntryConfig>,
        ipv4: Option<Header>,
        ipv6: Option<Header>,
        transport: Option<Transport>,
        actions: Option<Actions>,
    });
    node!(AclEntryConfig { sequence_id: Option<u32> });
    node!(Header { config: Option<HeaderConfig> });
    node!(HeaderConfig { source_address: Option<String>, destination_address: Option<String>, protocol: Option<u8> });
    node!(Transport { config: Option<TransportConfig> });
    node!(TransportConfig { destination_port: Option<Union<i32, String, XML>> });
    node!(Actions { config: Option<ActionsConfig> });
    node!(ActionsConfig { forwarding_action: Option<Action> });
    identities!(Action, "openconfig-acl", "oc-acl", "http://openconfig.net/yang/acl" { Accept = "ACCEPT", Drop = "DROP" });

    node!(Bindings { interface: Vec<Binding> });
    node!(Binding {
        id: String,
        config: Option<BindingConfig>,
        interface_ref: Option<InterfaceRef>,
        ingress_acl_sets: Option<IngressSets>,
    });
    node!(BindingConfig { id: Option<String> });
    node!(InterfaceRef { config: Option<InterfaceRefConfig> });
    node!(InterfaceRefConfig { interface: Option<String>, subinterface: Option<u32> });
    node!(IngressSets { ingress_acl_set: Vec<IngressSet> });
    node!(IngressSet { set_name: String, r#type: Option<AclType>, config: Option<IngressSetConfig> });
    node!(IngressSetConfig { set_name: Option<String>, r#type: Option<AclType> });
}

pub fn openconfig() -> Peers {
    Peers::of::<json::Data, xml::Data>()
}

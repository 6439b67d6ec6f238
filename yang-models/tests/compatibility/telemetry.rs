//! The names and shapes in `yang_models::telemetry`. Add to this file; do not edit what is there.

use yang_models::telemetry as set;
use yang_runtime::{AnyData, Container, DateAndTime, Extra, List, Module, Name, Schema, XPath};

use set::ietf_telemetry_message::message;
use message::telemetry_message_metadata::yang_push_subscription;

signatures! {
    set::ietf_datastores::Datastore::Unlisted => fn(Name) -> set::ietf_datastores::Datastore;
    || &set::ietf_datastores::MODULE => fn() -> &'static Module;
    || &set::ietf_inet_types::MODULE => fn() -> &'static Module;
    || &set::ietf_interfaces::MODULE => fn() -> &'static Module;
    || &set::ietf_ip::MODULE => fn() -> &'static Module;
    || &set::ietf_netconf_acm::MODULE => fn() -> &'static Module;
    || &set::ietf_network_instance::MODULE => fn() -> &'static Module;
    || &set::ietf_platform_manifest::MODULE => fn() -> &'static Module;
    || &set::ietf_restconf::MODULE => fn() -> &'static Module;
    set::ietf_subscribed_notifications::EncodingIdentity::Unlisted
        => fn(Name) -> set::ietf_subscribed_notifications::EncodingIdentity;
    set::ietf_subscribed_notifications::TransportIdentity::Unlisted
        => fn(Name) -> set::ietf_subscribed_notifications::TransportIdentity;
    || &set::ietf_subscribed_notifications::MODULE => fn() -> &'static Module;
    set::ietf_telemetry_message::SessionProtocol::Unlisted
        => fn(Name) -> set::ietf_telemetry_message::SessionProtocol;
    || &set::ietf_telemetry_message::MODULE => fn() -> &'static Module;
    || &set::ietf_yang_library::MODULE => fn() -> &'static Module;
    || &set::ietf_yang_patch::MODULE => fn() -> &'static Module;
    || &set::ietf_yang_push::MODULE => fn() -> &'static Module;
    || &set::ietf_yang_push_telemetry_message::MODULE => fn() -> &'static Module;
    || &set::ietf_yang_revisions::MODULE => fn() -> &'static Module;
    || &set::ietf_yang_schema_mount::MODULE => fn() -> &'static Module;
    || &set::ietf_yang_semver::MODULE => fn() -> &'static Module;
    || &set::ietf_yang_structure_ext::MODULE => fn() -> &'static Module;
    || &set::ietf_yang_types::MODULE => fn() -> &'static Module;
    || &set::SCHEMA => fn() -> &'static Schema;
}

variants!(set::ietf_datastores::Datastore: Candidate Conventional Dynamic Intended Operational Running Startup);
closed_enum!(set::ietf_inet_types::IpAddress { Ipv4Address(set::ietf_inet_types::Ipv4Address), Ipv6Address(set::ietf_inet_types::Ipv6Address) });
closed_enum!(set::ietf_inet_types::Host { IpAddress(set::ietf_inet_types::IpAddress), HostName(set::ietf_inet_types::HostName) });
same_type!(set::ietf_subscribed_notifications::Encoding = set::ietf_subscribed_notifications::EncodingIdentity);
same_type!(set::ietf_subscribed_notifications::SubscriptionId = u32);
same_type!(set::ietf_subscribed_notifications::Transport = set::ietf_subscribed_notifications::TransportIdentity);
variants!(set::ietf_subscribed_notifications::EncodingIdentity: EncodeJson EncodeXml);
closed_struct!(yang_push_subscription::update_trigger::periodic::Periodic { period: Option<set::ietf_yang_push::Centiseconds>, anchor_time: Option<set::ietf_yang_types::DateAndTime>, extra: Extra });
closed_struct!(yang_push_subscription::update_trigger::on_change::OnChange { dampening_period: Option<set::ietf_yang_push::Centiseconds>, sync_on_start: Option<bool>, extra: Extra });
closed_enum!(yang_push_subscription::FilterSpec { SubtreeFilter(AnyData), XpathFilter(set::ietf_yang_types::Xpath1_0) });
closed_enum!(yang_push_subscription::Target { Stream(String), Datastore(set::ietf_datastores::Datastore) });
closed_enum!(yang_push_subscription::UpdateTrigger { Periodic(yang_push_subscription::update_trigger::periodic::Periodic), OnChange(yang_push_subscription::update_trigger::on_change::OnChange) });
closed_struct!(yang_push_subscription::Module { name: set::ietf_yang_types::YangIdentifier, revision: Option<set::ietf_yang_revisions::RevisionDate>, version: Option<set::ietf_yang_semver::Version>, extra: Extra });
closed_struct!(message::telemetry_message_metadata::YangPushSubscription { id: Option<set::ietf_subscribed_notifications::SubscriptionId>, filter_spec: Option<yang_push_subscription::FilterSpec>, target: Option<yang_push_subscription::Target>, transport: Option<set::ietf_subscribed_notifications::Transport>, encoding: Option<set::ietf_subscribed_notifications::Encoding>, purpose: Option<String>, update_trigger: Option<yang_push_subscription::UpdateTrigger>, module: List<yang_push_subscription::Module>, yang_library_content_id: Option<String>, extra: Extra });
resolves!(message::network_operator_metadata::labels::value::number_choice::NumberChoice);
resolves!(message::network_operator_metadata::labels::value::string_choice::StringChoice);
resolves!(message::network_operator_metadata::labels::value::anydata_choice::AnydataChoice);
closed_enum!(message::network_operator_metadata::labels::value::NumberChoice { NumberValue(u64) });
closed_enum!(message::network_operator_metadata::labels::value::StringChoice { StringValue(String) });
closed_enum!(message::network_operator_metadata::labels::value::AnydataChoice { AnydataValues(AnyData) });
closed_enum!(message::network_operator_metadata::labels::Value { NumberChoice(message::network_operator_metadata::labels::value::NumberChoice), StringChoice(message::network_operator_metadata::labels::value::StringChoice), AnydataChoice(message::network_operator_metadata::labels::value::AnydataChoice) });
closed_struct!(message::network_operator_metadata::Labels { name: String, value: Option<message::network_operator_metadata::labels::Value>, extra: Extra });
closed_struct!(message::NetworkNodeManifest { name: Option<String>, vendor: Option<String>, vendor_pen: Option<u32>, software_version: Option<String>, software_flavor: Option<String>, os_version: Option<String>, os_type: Option<String>, extra: Extra });
closed_struct!(message::TelemetryMessageMetadata { node_export_timestamp: Option<set::ietf_yang_types::DateAndTime>, collection_timestamp: Option<set::ietf_yang_types::DateAndTime>, notification_event: Option<set::ietf_telemetry_message::TelemetryNotificationEventType>, sequence_number: Option<set::ietf_yang_types::Counter32>, session_protocol: Option<set::ietf_telemetry_message::TelemetrySessionProtocolType>, export_address: Option<set::ietf_inet_types::Host>, export_port: Option<set::ietf_inet_types::PortNumber>, collection_address: Option<set::ietf_inet_types::Host>, collection_port: Option<set::ietf_inet_types::PortNumber>, yang_push_subscription: Container<message::telemetry_message_metadata::YangPushSubscription>, extra: Extra });
closed_struct!(message::DataCollectionManifest { name: Option<String>, vendor: Option<String>, vendor_pen: Option<u32>, software_version: Option<String>, software_flavor: Option<String>, os_version: Option<String>, os_type: Option<String>, extra: Extra });
closed_struct!(message::NetworkOperatorMetadata { labels: List<message::network_operator_metadata::Labels>, extra: Extra });
closed_struct!(set::ietf_telemetry_message::Message { network_node_manifest: Container<message::NetworkNodeManifest>, telemetry_message_metadata: Container<message::TelemetryMessageMetadata>, data_collection_manifest: Container<message::DataCollectionManifest>, network_operator_metadata: Container<message::NetworkOperatorMetadata>, payload: Option<AnyData>, extra: Extra });
closed_enum!(set::ietf_telemetry_message::TelemetryNotificationEventType { Log, Update, Delete });
same_type!(set::ietf_telemetry_message::TelemetrySessionProtocolType = set::ietf_telemetry_message::SessionProtocol);
variants!(set::ietf_telemetry_message::SessionProtocol: Netconf Restconf YangPush);
same_type!(set::ietf_yang_push::Centiseconds = u32);
same_type!(set::ietf_yang_revisions::RevisionDate = set::ietf_yang_types::DateNoZone);
same_type!(set::ietf_yang_types::Xpath1_0 = XPath);
same_type!(set::ietf_yang_types::Counter32 = u32);
same_type!(set::ietf_yang_types::DateAndTime = DateAndTime);
closed_struct!(set::Datastore { extra: Extra });
closed_enum!(set::Notification { Unknown(AnyData) });
closed_enum!(set::Rpc { Unknown(AnyData) });

//! One message of NETCONF or RESTCONF, or an instance-data file.
#![no_main]

use yang_fuzz::model::{self, Datastore, SCHEMA};
use yang_fuzz::{SAMPLE, lenient, read_both_ways, round_trip, strict, write};
use yang_models::detect::Detected;
use yang_models::ietf_subscribed_notifications::establish_subscription;
use yang_models::ietf_yang_instance_data::InstanceDataSet;
use yang_models::netconf::{Hello, Reply, Request, operations};
use yang_models::push::Capabilities;
use yang_models::restconf::{Errors, Input, Output};
use yang_runtime::{Document, Encoding, WriteOptions};

type ResetOutput = model::lab::shapes::item::reset::Output;

fn request(bytes: &[u8]) {
    // A server can say what was wrong with any request.
    if let Err(error) = Request::<model::Rpc>::decode(bytes, &strict()) {
        let reply = <Reply>::faults(&error).answering_bytes(bytes);
        let xml = write(&reply, WriteOptions::xml()).unwrap();
        let reply = <Reply>::decode(&xml, &lenient()).unwrap().value;
        assert!(reply.into_result().is_err());
        write(&Errors::from(&error), WriteOptions::json()).unwrap();
    }
    round_trip::<Request<model::Rpc>>(bytes, Encoding::Xml);
    let Some((request, _)) = round_trip::<Request<operations::Rpc>>(bytes, Encoding::Xml) else {
        return;
    };
    let filter = match request.operation {
        operations::Rpc::EditConfig(edit) => return drop(edit.edit(&SCHEMA, &lenient())),
        operations::Rpc::EditData(edit) => return drop(edit.edit(&SCHEMA, &lenient())),
        operations::Rpc::Get(get) => get.filter(),
        operations::Rpc::GetConfig(get) => get.filter(),
        operations::Rpc::GetData(get) => get.filter(),
        _ => return,
    };
    if let Ok(Some(filter)) = filter {
        let _ = filter.select(&*SAMPLE);
    }
}

fn netconf(bytes: &[u8]) {
    request(bytes);
    round_trip::<Reply<establish_subscription::Output>>(bytes, Encoding::Xml);
    if let Some((reply, _)) = round_trip::<Reply<Datastore>>(bytes, Encoding::Xml) {
        for error in reply.errors {
            assert!(!error.to_string().is_empty());
            Errors::from(error).http_status();
        }
    }
    if let Some((hello, _)) = round_trip::<Hello>(bytes, Encoding::Xml) {
        let _ = (hello.supports(":url"), hello.parameter(":url", "scheme"));
    }
}

fn restconf(bytes: &[u8], encoding: Encoding) {
    let action = "/data/lab:shapes/item=a/reset";
    for resource in [action, "/operations/net:reset"] {
        read_both_ways(|options| Input::<model::Rpc>::decode_at(resource, bytes, &options));
    }
    read_both_ways(|options| Output::<ResetOutput>::decode_at(action, bytes, &options));
    if let Some((errors, _)) = round_trip::<Errors>(bytes, encoding) {
        let _ = (errors.http_status(), errors.to_rpc_errors());
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let encoding = Encoding::detect(bytes);
    if let Ok(detected) = Detected::read(bytes, &lenient()) {
        let _ = (detected.kind_in(&SCHEMA), detected.modules());
    }
    if encoding == Encoding::Xml {
        netconf(bytes);
    }
    restconf(bytes, encoding);
    if let Some((file, _)) = round_trip::<InstanceDataSet>(bytes, encoding) {
        read_both_ways(|options| file.content::<Datastore>(&options));
    }
    let _ = Capabilities::decode(bytes, &lenient());
});

yang_fuzz::mutate_by_syntax!();

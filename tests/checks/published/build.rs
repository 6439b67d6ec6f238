fn main() -> Result<(), yang_codegen::Error> {
    let drafts = concat!(env!("YANG_TEST_DATA"), "/yang/drafts");
    yang_codegen::Builder::new()
        .search_path(format!("{drafts}/fixed"))
        .search_path(drafts)
        .module("ietf-yp-notification")
        .module("ietf-yp-observation")
        .module("ietf-yang-push")
        .module("ietf-yang-push-revision")
        .module("ietf-yang-push-noti-filter")
        .module("ietf-notification-capabilities")
        .module("ietf-interfaces")
        .module("iana-if-type")
        .generate()
}

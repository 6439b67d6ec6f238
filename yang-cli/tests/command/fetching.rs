//! `yang fetch`, from recorded devices and from netconfd.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use crate::support::{Lab, NETCONF, Outcome, finish};

const LIBRARY: &str = "xmlns='urn:ietf:params:xml:ns:yang:ietf-yang-library'";
const MONITORING: &str = "xmlns='urn:ietf:params:xml:ns:yang:ietf-netconf-monitoring'";
const NOTHING: &str = "<data/>";
const REFUSAL: &str = "<rpc-error><error-type>application</error-type><error-tag>access-denied</error-tag>\
    <error-severity>error</error-severity></rpc-error>";

/// Plays `device.xml`, and records the requests.
const PLAY: &str = "cat device.xml; cat >requests.xml";

/// Records a device that has these modules in its hello, and gives these replies and then `<ok/>`.
fn record(lab: &Lab, modules: &[&str], replies: &[&str]) {
    let capabilities = modules
        .iter()
        .map(|module| format!("<capability>urn:x?module={module}</capability>"));
    let hello = format!(
        "<hello {NETCONF}><capabilities><capability>urn:ietf:params:netconf:base:1.0</capability>{}\
         </capabilities><session-id>1</session-id></hello>]]>]]>",
        String::from_iter(capabilities)
    );
    let replies = replies.iter().chain(&["<ok/>"]).zip(1..);
    let replies = replies.map(|(reply, id)| {
        format!("<rpc-reply {NETCONF} message-id='{id}'>{reply}</rpc-reply>]]>]]>")
    });
    lab.write("device.xml", hello + &String::from_iter(replies));
}

fn schema(text: &str) -> String {
    format!("<data {MONITORING}>\n{text}</data>")
}

fn module(name: &str, body: &str) -> String {
    schema(&format!(
        "module {name} {{ namespace urn:{name}; prefix {name}; {body} }}"
    ))
}

fn fetch(lab: &Lab, command: &str, more: &[&str]) -> Outcome {
    finish(
        lab.command()
            .args(["fetch", "-o", "out/modules", "--command", command])
            .args(more),
        b"",
    )
}

fn files_in(lab: &Lab, folder: &str) -> Vec<String> {
    let entries = lab.path(folder).read_dir().unwrap();
    let mut names =
        Vec::from_iter(entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()));
    names.sort();
    names
}

#[test]
fn imports_and_submodules_come_too_and_what_is_there_is_kept() {
    let lab = Lab::new();
    let a = module(
        "a",
        "import b { prefix b; } include part; revision 2026-01-01;",
    );
    let (b, part) = (
        module("b", "revision 2025-01-01;"),
        schema("submodule part { belongs-to a { prefix a; } }"),
    );
    record(
        &lab,
        &["a&amp;revision=2026-01-01"],
        &[NOTHING, REFUSAL, NOTHING, &a, &b, &part],
    );
    fetch(&lab, PLAY, &[]).says(&[": 3 fetched"]).output();
    assert_eq!(
        files_in(&lab, "out/modules"),
        [
            "a@2026-01-01.yang",
            "b@2025-01-01.yang",
            "library.xml",
            "part.yang"
        ]
    );
    lab.run("check -p out/modules --library out/modules/library.xml")
        .clean();

    fs::remove_file(lab.path("out/modules/part.yang")).unwrap();
    record(
        &lab,
        &["a&amp;revision=2026-01-01"],
        &[NOTHING, NOTHING, NOTHING, &part],
    );
    fetch(&lab, PLAY, &[])
        .says(&[": 1 fetched and 2 kept"])
        .output();
}

#[test]
fn each_kind_of_list_serves() {
    let library = format!(
        "<data><yang-library {LIBRARY}><module-set><name>s</name><module><name>a</name></module></module-set></yang-library></data>"
    );
    let modules_state = format!(
        "<data><modules-state {LIBRARY}><module><name>a</name><revision/></module></modules-state></data>"
    );
    let schemas = format!(
        "<data><netconf-state {MONITORING}><schemas>\
         <schema><identifier>a</identifier><version/><format>yang</format></schema>\
         <schema><identifier>x</identifier><version/><format>xsd</format></schema></schemas></netconf-state></data>"
    );
    let a = module("a", "leaf on { type empty; }");
    for replies in [
        &[&library, &*a][..],
        &[NOTHING, &modules_state, &a],
        &[NOTHING, NOTHING, &schemas, &a],
    ] {
        let lab = Lab::new();
        record(&lab, &[], replies);
        fetch(&lab, PLAY, &[]).output();
        assert_eq!(files_in(&lab, "out/modules"), ["a.yang", "library.xml"]);
        lab.pipe(
            "validate -p out/modules --library out/modules/library.xml -",
            r#"{"a:on":[null]}"#,
        )
        .clean();
    }
}

#[test]
fn a_refusal_is_reported_and_costs_no_other_module() {
    let lab = Lab::new();
    record(
        &lab,
        &["a", "b"],
        &[NOTHING, NOTHING, NOTHING, REFUSAL, &module("b", "")],
    );
    fetch(&lab, PLAY, &[]).fails(1, &["`a`", "access-denied"]);
    assert_eq!(files_in(&lab, "out/modules"), ["b.yang", "library.xml"]);
}

#[test]
fn no_name_leads_outside_the_folder() {
    let lab = Lab::new();
    let absolute = lab.path("out/absolute").display().to_string();
    let schemas = format!(
        "<data><netconf-state {MONITORING}><schemas><schema><identifier>../listed</identifier></schema></schemas></netconf-state></data>"
    );
    let a = module(
        "a",
        "import '../imported' { prefix i; } revision '../../stated';",
    );
    record(
        &lab,
        &["../up", &absolute, "..", "a&amp;revision=/../../dated"],
        &[NOTHING, NOTHING, &schemas, &a],
    );
    lab.write("out/modules/other", "").write("precious", "kept");
    symlink(lab.path("precious"), lab.path("out/modules/library.xml")).unwrap();
    fetch(&lab, PLAY, &[])
        .says(&["../up", "../listed", "../imported"])
        .output();
    assert_eq!(files_in(&lab, "out"), ["modules"]);
    assert_eq!(
        files_in(&lab, "out/modules"),
        ["a.yang", "library.xml", "other"]
    );
    assert_eq!(fs::read_to_string(lab.path("precious")).unwrap(), "kept");
}

#[test]
fn a_silent_or_absent_device_is_given_up() {
    let lab = Lab::new();
    fetch(&lab, "cat >requests.xml", &["--timeout", "1"]).fails(1, &["silent for 1 s"]);
    fetch(&lab, "echo denied >&2", &[]).fails(1, &["denied", "cannot start a NETCONF session"]);
    assert!(!lab.path("out").exists());
}

#[test]
fn a_destination_is_one_argument_of_ssh_and_never_an_option() {
    let lab = Lab::new();
    record(&lab, &["a"], &[NOTHING, NOTHING, NOTHING, &module("a", "")]);
    lab.write(
        "bin/ssh",
        format!("#!/bin/sh\nprintf '%s\\n' \"$@\" >arguments\n{PLAY}\n"),
    );
    fs::set_permissions(lab.path("bin/ssh"), fs::Permissions::from_mode(0o755)).unwrap();
    let path = format!(
        "{}:{}",
        lab.path("bin").display(),
        std::env::var("PATH").unwrap()
    );
    let to = |destination: &str| {
        finish(
            lab.command()
                .env("PATH", &path)
                .args(["fetch", "-o", "out", "--", destination]),
            b"",
        )
    };

    to("-oUser=x").fails(2, &["no host"]);
    assert!(!lab.path("arguments").exists());
    to("me@router.invalid; touch spilled").output();
    let arguments = fs::read_to_string(lab.path("arguments")).unwrap();
    assert_eq!(
        arguments,
        "-s\n--\nme@router.invalid; touch spilled\nnetconf\n"
    );
    assert!(lab.path("out/a.yang").exists() && !lab.path("spilled").exists());
}

struct Server(Child);

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

#[test]
#[ignore = "needs netconfd"]
fn netconfd_gives_all_its_modules() {
    // It listens on the Unix socket alone. The port is only what a session has to claim.
    const START: &str = "echo 0 >startup-cfg-txid.txt; HOME=$PWD exec /usr/sbin/netconfd --no-startup \
        --with-startup=true --superuser=root --target=candidate --with-url=false --port=830 --log=$PWD/log \
        --ncxserver-sockname=$PWD/ncx.sock --module=lamp --modpath=$PWD:/usr/share/yuma/modules";
    const SESSION: &str = "until [ -S ncx.sock ]; do sleep 0.1; done; sleep 0.2; \
        USER=root SSH_CONNECTION='127.0.0.1 50000 127.0.0.1 830' \
        exec /usr/sbin/netconf-subsystem --ncxserver-sockname=830@$PWD/ncx.sock";
    let lab = Lab::new();
    let lamp = "module lamp { namespace \"urn:lamp\"; prefix l; revision 2026-01-01; leaf watts { type uint8; must \". < 99\"; } }\n";
    lab.write("lamp.yang", lamp);
    let mut start = Command::new("sh");
    let mut server = Server(
        start
            .args(["-c", START])
            .current_dir(lab.path(""))
            .stdin(Stdio::null())
            .spawn()
            .unwrap(),
    );
    std::thread::sleep(Duration::from_millis(200));
    assert!(
        server.0.try_wait().unwrap().is_none(),
        "netconfd did not start"
    );

    fetch(&lab, SESSION, &[]).says(&["and 0 kept"]).output();
    assert_eq!(
        fs::read_to_string(lab.path("out/modules/lamp@2026-01-01.yang")).unwrap(),
        lamp
    );
    assert!(files_in(&lab, "out/modules").len() > 10);
    let validate = "validate --config -p out/modules --library out/modules/library.xml -";
    lab.pipe(validate, r#"{"lamp:watts":40}"#).output();
    lab.pipe(validate, r#"{"lamp:watts":99}"#)
        .fails(1, &["must-violation"]);
    fetch(&lab, SESSION, &[]).says(&[": 0 fetched"]).output();
}

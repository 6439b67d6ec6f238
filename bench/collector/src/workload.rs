//! The messages of the reference captures, and the releases of the routers that sent them.

use std::fs::{self, File};
use std::io::BufWriter;
use std::net::{Ipv4Addr, SocketAddr};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use tempfile::{NamedTempFile, TempDir};
use yang_collector::capture::{Capture, CaptureWriter, Datagram};
use yang_models::udp_notif::{Event, JoinOptions, Joiner, MediaType, Splitter};

pub struct Message {
    /// The index of its capture.
    pub router: usize,
    pub payload: Vec<u8>,
}

pub struct Routers {
    pub messages: Vec<Message>,
    /// For each capture, the folder of its modules if there are any.
    pub releases: Vec<Option<PathBuf>>,
    folder: TempDir,
}

/// Each capture gets an address of its own, by which the collector picks its modules.
pub fn address_of(router: usize) -> Ipv4Addr {
    Ipv4Addr::new(127, 0, 0, 10 + router as u8)
}

/// The datagrams of one pass, each with its router. The message ids go on from pass to pass.
pub fn datagrams(messages: &[&Message], pass: usize) -> Vec<(usize, Vec<u8>)> {
    let mut all = Vec::new();
    for of_router in messages.chunk_by(|one, other| one.router == other.router) {
        let mut splitter = Splitter::new(1, (pass * of_router.len()) as u32);
        for message in of_router {
            let datagrams = splitter.split(MediaType::Json, &message.payload).unwrap();
            all.extend(datagrams.map(|datagram| (message.router, datagram)));
        }
    }
    all
}

impl Routers {
    pub fn read() -> Self {
        let data =
            PathBuf::from(std::env::var_os("YANG_TEST_DATA").expect("YANG_TEST_DATA is set"));
        let mut routers = Self {
            messages: Vec::new(),
            releases: Vec::new(),
            folder: TempDir::new().unwrap(),
        };
        let index = fs::read_to_string(data.join("captures/INDEX.tsv")).unwrap();
        let mut config = String::new();
        for (router, row) in index.lines().skip(1).enumerate() {
            let [file, release, ..] = row.split('\t').collect::<Vec<_>>()[..] else {
                panic!("{row}")
            };
            routers.add_capture(&data.join("captures").join(file), router);
            let folder = (!release.is_empty()).then(|| routers.folder.path().join(release));
            if folder.as_ref().is_some_and(|folder| !folder.exists()) {
                let mut tar = Command::new("tar");
                tar.arg("-xf")
                    .arg(data.join(format!("releases/{release}.tar.xz")));
                assert!(
                    tar.current_dir(routers.folder.path())
                        .status()
                        .unwrap()
                        .success()
                );
            }
            if folder.is_some() {
                let address = address_of(router);
                config += &format!(
                    "[[senders]]\naddresses = ['{address}']\npaths = ['{release}']\nlenient-modules = true\n"
                );
            }
            routers.releases.push(folder);
        }
        fs::write(routers.config(), config).unwrap();
        routers
    }

    fn add_capture(&mut self, path: &Path, router: usize) {
        let mut capture = Capture::new(File::open(path).unwrap()).unwrap();
        let mut joiner = Joiner::new(JoinOptions::default());
        while let Some(datagram) = capture.next_datagram().unwrap() {
            for event in joiner.receive(datagram.source, datagram.payload, datagram.time) {
                if let Event::Message(message) = event {
                    self.messages.push(Message {
                        router,
                        payload: message.payload,
                    });
                }
            }
        }
    }

    pub fn config(&self) -> PathBuf {
        self.folder.path().join("collector.toml")
    }

    /// A capture with the messages `passes` times over, at 100,000 datagrams a second.
    pub fn capture(&self, messages: &[&Message], passes: usize) -> NamedTempFile {
        let file = NamedTempFile::new_in(&self.folder).unwrap();
        let mut writer = CaptureWriter::new(BufWriter::new(&file)).unwrap();
        let all = (0..passes).flat_map(|pass| datagrams(messages, pass));
        for ((router, payload), number) in all.zip(0..) {
            let datagram = Datagram {
                time: Duration::from_secs(1_800_000_000) + Duration::from_micros(10) * number,
                source: SocketAddr::from((address_of(router), 50_000)),
                destination: SocketAddr::from((Ipv4Addr::LOCALHOST, 10_003)),
                payload: &payload,
            };
            writer.write(datagram).unwrap();
        }
        // Otherwise the kernel writes it out while the clock runs.
        writer
            .into_inner()
            .into_inner()
            .unwrap()
            .as_file()
            .sync_all()
            .unwrap();
        file
    }
}

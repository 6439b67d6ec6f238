//! Lenient reading of what real routers sent, beside a parser that types nothing.

use yang_bench::{Race, test_data};
use yang_models::Message;
use yang_runtime::{Document, ReadOptions};

pub fn print() {
    let Some(folder) = test_data("vectors/routers") else {
        println!("\nThe routers' messages need YANG_TEST_DATA.");
        return;
    };
    let files = std::fs::read_dir(folder).expect("the folder is readable");
    let messages: Vec<_> = files
        .map(|file| file.expect("the folder is readable").path())
        .filter(|path| {
            path.extension()
                .is_some_and(|extension| extension == "json")
        })
        .map(|path| std::fs::read(path).expect("the message is readable"))
        .collect();
    let options = ReadOptions::lenient();
    let ours = |bytes: &Vec<u8>| Message::decode(bytes, &options).expect("we read it");
    let untyped =
        |bytes: &Vec<u8>| serde_json::from_slice::<serde_json::Value>(bytes).expect("it is JSON");

    let mut race = Race::default();
    race.add("us", || Vec::from_iter(messages.iter().map(ours)));
    race.add("peer", || Vec::from_iter(messages.iter().map(untyped)));
    let times = race.run();
    let [us, peer] = ["us", "peer"].map(|name| times.get(name).expect("it ran"));
    let warnings: usize = messages
        .iter()
        .map(|message| ours(message).warnings.len())
        .sum();
    println!(
        "\n{} JSON messages of routers, with {warnings} warnings, are read {:.2} times as fast as \
         by serde_json::Value ({:.1} µs each).",
        messages.len(),
        peer / us,
        us / messages.len() as f64,
    );
}

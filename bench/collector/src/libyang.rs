//! libyang parses and prints the contents of updates. It gets them without header or datagrams, and
//! drops the nodes that it does not know: less work than the collector has.

use std::collections::BTreeSet;
use std::hint::black_box;

use yang_models::Notification;
use yang_models::detect::Detected;
use yang_runtime::{Document, ReadOptions};
use yang5::context::{Context, ContextFlags};
use yang5::data::{
    Data, DataFormat, DataParserFlags, DataPrinterFlags, DataTree, DataValidationFlags,
};

use crate::workload::{Message, Routers};

fn contents(message: &Message) -> Option<Vec<u8>> {
    let read = yang_models::Message::decode(&message.payload, &ReadOptions::lenient()).ok()?;
    let Notification::PushUpdate(update) = read.value.notification else {
        return None;
    };
    Some(update.datastore_contents?.as_raw()?.1.to_vec())
}

/// For each router, the modules of its release that its updates name.
pub fn contexts(routers: &Routers) -> Vec<Context> {
    let contexts = routers
        .releases
        .iter()
        .enumerate()
        .map(|(router, release)| {
            let mut context =
                Context::new(ContextFlags::NO_YANGLIBRARY | ContextFlags::DISABLE_SEARCHDIR_CWD)
                    .unwrap();
            release
                .iter()
                .for_each(|folder| context.set_searchdir(folder).unwrap());
            let mut names = BTreeSet::new();
            for data in routers
                .messages
                .iter()
                .filter(|message| message.router == router)
                .filter_map(contents)
            {
                let detected = Detected::read(&data, &ReadOptions::lenient()).unwrap();
                names.extend([detected.modules(), detected.mentioned_modules()].concat());
            }
            for name in names {
                // Some are not in the release, or are no modules at all.
                let _ = context.load_module(&name.to_string(), None, &["*"]);
            }
            context
        });
    contexts.collect()
}

fn convert(context: &Context, data: &[u8]) -> Option<String> {
    let only_parse = DataParserFlags::NO_VALIDATION;
    let tree = DataTree::parse_string(
        context,
        data,
        DataFormat::JSON,
        only_parse,
        DataValidationFlags::empty(),
    )
    .ok()?;
    tree.reference()?;
    tree.print_string(
        DataFormat::JSON,
        DataPrinterFlags::WITH_SIBLINGS | DataPrinterFlags::SHRINK,
    )
    .ok()
}

/// The messages whose contents it takes, and a pass over them.
pub fn prepare<'m>(
    all: &[&'m Message],
    contexts: &'m [Context],
) -> (Vec<&'m Message>, impl FnMut() + use<'m>) {
    let taken = all.iter().filter_map(|&message| {
        let (context, data) = (&contexts[message.router], contents(message)?);
        convert(context, &data).map(|_| (message, (context, data)))
    });
    let (messages, payloads): (Vec<_>, Vec<_>) = taken.unzip();
    let pass = move || {
        payloads
            .iter()
            .for_each(|(context, data)| drop(black_box(convert(context, data).unwrap())))
    };
    (messages, pass)
}

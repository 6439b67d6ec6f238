//! libyang, which gets the data without any message around it.

use std::cell::LazyCell;
use std::path::PathBuf;
use std::rc::Rc;

use yang_runtime::Document;
use yang5::context::{Context, ContextFlags};
use yang5::data::{
    Data, DataFormat, DataParserFlags, DataPrinterFlags, DataTree, DataValidationFlags,
};

use crate::contenders::Entrants;
use crate::workloads::Case;

fn context(folders: &[PathBuf], modules: &[&str]) -> &'static Context {
    // OpenConfig's defaults name identities of modules that it only imports.
    let mut context = Context::new(ContextFlags::NO_YANGLIBRARY | ContextFlags::REF_IMPLEMENTED)
        .expect("libyang starts");
    for folder in folders {
        context.set_searchdir(folder).expect("the folder exists");
    }
    for module in modules {
        context
            .load_module(module, None, &["*"])
            .expect("the module loads");
    }
    Box::leak(Box::new(context))
}

fn read(
    context: &'static Context,
    text: &str,
    format: DataFormat,
    flags: DataParserFlags,
) -> DataTree<'static> {
    let flags = flags | DataParserFlags::STRICT;
    let mut validation = DataValidationFlags::PRESENT;
    validation.set(
        DataValidationFlags::NO_STATE,
        flags.contains(DataParserFlags::NO_STATE),
    );
    DataTree::parse_string(context, text, format, flags, validation).expect("libyang reads it")
}

fn write(tree: &DataTree<'_>, format: DataFormat) -> String {
    let flags = DataPrinterFlags::WITH_SIBLINGS | DataPrinterFlags::SHRINK;
    tree.print_string(format, flags).expect("libyang writes it")
}

pub fn enter<M, D: Document>(entrants: &mut Entrants<'_>, case: &Case<M, D>, data: &D) {
    let context = LazyCell::new(|| context(&case.folders, case.modules));
    for (encoding, format) in [("JSON", DataFormat::JSON), ("XML", DataFormat::XML)] {
        let text = LazyCell::new(|| {
            Rc::new(
                if encoding == "XML" {
                    data.to_xml()
                } else {
                    data.to_json()
                }
                .unwrap(),
            )
        });
        entrants.add(&format!("read {encoding}"), "libyang", || {
            let (context, text) = (*context, text.clone());
            move || read(context, &text, format, DataParserFlags::NO_VALIDATION)
        });
        entrants.add(&format!("write {encoding}"), "libyang", || {
            let tree = read(*context, &text, format, DataParserFlags::NO_VALIDATION);
            let theirs = D::decode(
                write(&tree, format).as_bytes(),
                &yang_runtime::ReadOptions::strict(),
            );
            assert!(
                theirs.unwrap().value == *data,
                "libyang has other data in {encoding}"
            );
            move || write(&tree, format)
        });
    }
    entrants.add("read and validate JSON", "libyang", || {
        let (context, text) = (*context, data.to_json().unwrap());
        let is_config = case.is_config;
        let flags = move || {
            if is_config {
                DataParserFlags::NO_STATE
            } else {
                DataParserFlags::empty()
            }
        };
        move || read(context, &text, DataFormat::JSON, flags())
    });
}

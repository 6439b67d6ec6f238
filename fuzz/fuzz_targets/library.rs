//! A device's list of its modules: a hello, or YANG library data.
#![no_main]

use yang_schema::{Settings, compile, listed_files};

const MODULES: [(&str, &str); 3] = [
    (
        "m.yang",
        "module m { namespace urn:m; prefix m; include s; revision 2020-01-01; feature f;
           container c { leaf x { if-feature f; type string; } } }",
    ),
    ("s.yang", "submodule s { belongs-to m { prefix m; } }"),
    (
        "lib.yang",
        "module lib { namespace urn:lib; prefix l; import m { prefix m; }
           deviation /m:c/m:x { deviate not-supported; } }",
    ),
];

fn files(text: &str) -> Option<Vec<(String, Option<String>)>> {
    listed_files(text).ok().map(|(files, _)| files)
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // NETCONF's framing makes no difference, wherever a chunk ends.
    if let Ok(text) = str::from_utf8(bytes)
        && let Some(listed) = files(text).filter(|_| text.starts_with('<'))
        && let Some((first, second)) = text.split_at_checked(text.len() / 2)
    {
        let lengths = (first.len(), second.len());
        let chunks = format!("\n#{}\n{first}\n#{}\n{second}\n##\n", lengths.0, lengths.1);
        for framed in [format!("{text}]]>]]>"), chunks] {
            assert_eq!(files(&framed).as_ref(), Some(&listed), "{framed:?}");
        }
    }
    let mut settings = Settings {
        sources: Vec::from(MODULES.map(|(name, text)| (name.into(), text.into()))),
        library: Some(yang_fuzz::as_file(bytes, "library")),
        ..Settings::default()
    };
    let strict = compile(&settings).map_err(|error| error.to_string());
    settings.lenient_modules = true;
    if let Err(error) = compile(&settings) {
        assert!(strict.is_err(), "only strict modules take it: {error}");
    }
});

yang_fuzz::mutate_by_syntax!();

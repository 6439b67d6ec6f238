//! Both framings of RFC 6242.

use yang_models::netconf::{Deframer, Framing};
use yang_runtime::{ErrorKind, Result};

const BOTH: [Framing; 2] = [Framing::EndOfMessage, Framing::Chunked];

fn messages<'b>(
    framing: Framing,
    limit: usize,
    parts: impl IntoIterator<Item = &'b [u8]>,
) -> Result<Vec<String>> {
    let (mut deframer, mut found) = (Deframer::new(framing, limit), Vec::new());
    for part in parts {
        deframer.receive(part);
        while let Some(message) = deframer.next_message()? {
            found.push(String::from_utf8(message).unwrap());
        }
    }
    Ok(found)
}

#[test]
fn a_stream_may_be_split_at_any_two_bytes() {
    let expected = ["<a>é]]>]</a>", "<b>\n##\n#1\n</b>", "<c/>"];
    let delimited = "<a>é]]>]</a>]]>]]>\n<b>\n##\n#1\n</b>]]>]]>]]>]]> <c/>]]>]]>\n";
    let chunked =
        "\n#4\n<a>Ã\n#9\n©]]>]</a>\n##\n\r\n#14\n<b>\n##\n#1\n</b>\n##\n\n#1\n<\n#3\nc/>\n##\n\n";
    // The chunks part the two bytes of one character.
    let chunked: Vec<u8> = chunked.chars().map(|latin1| latin1 as u8).collect();
    for (framing, stream) in BOTH.into_iter().zip([delimited.as_bytes(), &chunked]) {
        assert_eq!(messages(framing, 14, stream.chunks(1)).unwrap(), expected);
        for second in 0..=stream.len() {
            for first in 0..=second {
                let parts = [&stream[..first], &stream[first..second], &stream[second..]];
                assert_eq!(messages(framing, 14, parts).unwrap(), expected);
            }
        }
    }
}

#[test]
fn what_is_written_is_read() {
    for (framing, expected) in BOTH.into_iter().zip(["<a/>]]>]]>", "\n#4\n<a/>\n##\n"]) {
        let mut out = Vec::new();
        framing.write(b"<a/>", &mut out).unwrap();
        assert_eq!(out, expected.as_bytes());
        assert!(framing.write(b"", &mut out).is_err());
    }
}

#[test]
fn a_message_cannot_smuggle_a_second_one() {
    for message in ["<a><!-- ]]>]]><b/> --></a>", "<a/>]]>"] {
        let mut out = Vec::new();
        let error = Framing::EndOfMessage
            .write(message.as_bytes(), &mut out)
            .unwrap_err();
        assert_eq!((error.kind(), out.len()), (ErrorKind::Unwritable, 0));
        Framing::Chunked
            .write(message.as_bytes(), &mut out)
            .unwrap();
        assert_eq!(messages(Framing::Chunked, 99, [&*out]).unwrap(), [message]);
    }
}

#[test]
fn broken_chunks_are_refused() {
    for stream in [
        "<a/>",
        "#1\na\n##\n",
        "\n##\n",
        "\n#0\n",
        "\n#01\na",
        "\n#\n",
        "\n#-1\n",
        "\n#1 \n",
        "\n#1\r\n",
        "\n#4294967296\n",
        "\n#1\nab\n##\n",
        "\n#1\na\n\n##\n",
        "\n#1\na\n##x",
        "\n#1\na]]>]]>",
    ] {
        for size in [1, 99] {
            let outcome = messages(Framing::Chunked, usize::MAX, stream.as_bytes().chunks(size));
            assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Syntax, "{stream:?}");
        }
    }
}

#[test]
fn a_large_message_is_refused_before_it_has_come() {
    for (framing, start) in [
        (Framing::Chunked, "\n#4294967295\n"),
        (Framing::Chunked, "\n#3\nabc\n#2\n"),
        (Framing::EndOfMessage, "abcdefghij"),
        (Framing::EndOfMessage, "abcde]]>]]>"),
    ] {
        let error = messages(framing, 4, [start.as_bytes()]).unwrap_err();
        assert_eq!(
            (error.kind(), error.error_tag()),
            (ErrorKind::Limit, "too-big")
        );
    }
}

#[test]
fn the_end_of_a_stream_is_told_from_a_cut() {
    for (framing, stream) in BOTH.into_iter().zip(["<a/>]]>]]>", "\n#4\n<a/>\n##\n"]) {
        for length in 2..=stream.len() {
            let mut deframer = Deframer::new(framing, 9);
            deframer.receive(&stream.as_bytes()[..length]);
            let is_whole = deframer.next_message().unwrap().is_some();
            assert_eq!(
                [is_whole, deframer.is_between_messages()],
                [length == stream.len(); 2]
            );
        }
    }
}

//! The formats of captures, of links and of IP, built here byte by byte.

use std::time::Duration;

use yang_collector::capture::{Capture, Skipped};

const PAYLOAD: &[u8] = b"a payload that fills more than one fragment";

fn udp() -> Vec<u8> {
    [
        &[0x13, 0x88, 0x27, 0x13, 0, 8 + PAYLOAD.len() as u8, 0, 0][..],
        PAYLOAD,
    ]
    .concat()
}

/// With one word of options.
fn ipv4(protocol: u8, fragmentation: u16, content: &[u8]) -> Vec<u8> {
    let [high, low] = fragmentation.to_be_bytes();
    let header = [
        0x46,
        0,
        0,
        24 + content.len() as u8,
        0,
        9,
        high,
        low,
        64,
        protocol,
        0,
        0,
    ];
    [
        &header[..],
        &[192, 0, 2, 1, 192, 0, 2, 2, 1, 1, 1, 1],
        content,
    ]
    .concat()
}

/// With hop-by-hop options, and a fragment header.
fn ipv6(fragmentation: u16, content: &[u8]) -> Vec<u8> {
    let [high, low] = fragmentation.to_be_bytes();
    let address = |last: u8| [&[0x20, 1, 0x0d, 0xb8][..], &[0; 11], &[last]].concat();
    let extensions = [44, 0, 1, 4, 0, 0, 0, 0, 17, 0, high, low, 0, 0, 0, 9];
    [
        &[0x60, 0, 0, 0, 0, 16 + content.len() as u8, 0, 64][..],
        &address(1),
        &address(2),
        &extensions,
        content,
    ]
    .concat()
}

fn words(numbers: &[u32], is_big_endian: bool) -> Vec<u8> {
    let convert = if is_big_endian {
        u32::to_be_bytes
    } else {
        u32::to_le_bytes
    };
    numbers.iter().copied().flat_map(convert).collect()
}

fn pcap(link_type: u32, frames: &[Vec<u8>]) -> Vec<u8> {
    let mut file = words(&[0xa1b2_c3d4, 0x0004_0002, 0, 0, 65_535, link_type], false);
    for frame in frames {
        file.extend(words(
            &[5, 250_000, frame.len() as u32, frame.len() as u32],
            false,
        ));
        file.extend(frame);
    }
    file
}

/// A section with two interfaces, of which the second counts in 1/1024 s from 100 s.
fn pcapng(is_big_endian: bool) -> Vec<u8> {
    let halves = |first: u32, second: u32| {
        if is_big_endian {
            first << 16 | second
        } else {
            second << 16 | first
        }
    };
    let block = |kind: u32, fields: &[u32], bytes: &[u8]| {
        let padded = bytes.len().next_multiple_of(4);
        let length = (12 + 4 * fields.len() + padded) as u32;
        let head = words(&[&[kind, length], fields].concat(), is_big_endian);
        [
            head,
            bytes.into(),
            vec![0; padded - bytes.len()],
            words(&[length], is_big_endian),
        ]
        .concat()
    };
    let (resolution, offset) = if is_big_endian {
        (0x8a << 24, [0, 100])
    } else {
        (0x8a, [100, 0])
    };
    let options = [
        halves(9, 1),
        resolution,
        halves(14, 8),
        offset[0],
        offset[1],
        0,
    ];
    let frame = ipv4(17, 0, &udp());
    let length = frame.len() as u32;
    [
        block(
            0x0a0d_0d0a,
            &[0x1a2b_3c4d, halves(1, 0), u32::MAX, u32::MAX],
            &[],
        ),
        block(1, &[halves(101, 0), 0], &[]),
        block(1, &[&[halves(228, 0), 0], &options[..]].concat(), &[]),
        block(5, &[0, 0, 0], &[]),
        block(6, &[0, 1, 0, length, length], &frame),
        block(6, &[1, 0, 1536, length, length], &frame),
        block(3, &[length], &frame),
    ]
    .concat()
}

/// The time and source of each datagram, which must be the one of [`udp`].
fn read(file: &[u8]) -> std::io::Result<(Vec<(Duration, String)>, Skipped)> {
    let (mut capture, mut all) = (Capture::new(file)?, Vec::new());
    while let Some(datagram) = capture.next_datagram()? {
        assert_eq!(
            (datagram.payload, datagram.destination.port()),
            (PAYLOAD, 10_003)
        );
        all.push((datagram.time, datagram.source.to_string()));
    }
    Ok((all, capture.skipped()))
}

#[test]
fn each_link_type_is_read_with_both_ip_versions_and_padding() {
    let versions = [
        ([8, 0], ipv4(17, 0x4000, &udp()), "192.0.2.1:5000"),
        ([0x86, 0xdd], ipv6(0, &udp()), "[2001:db8::1]:5000"),
    ];
    for (ether_type, packet, source) in versions {
        for (link_type, header) in [
            (0, vec![2, 0, 0, 0]),
            (1, [&[0; 12][..], &ether_type].concat()),
            (
                1,
                [
                    &[0; 12][..],
                    &[0x88, 0xa8, 0, 1, 0x81, 0, 0, 2],
                    &ether_type,
                ]
                .concat(),
            ),
            (101, vec![]),
            (113, [&[0; 14][..], &ether_type].concat()),
            (276, [&ether_type[..], &[0; 18]].concat()),
        ] {
            let file = pcap(link_type, &[[header, packet.clone(), vec![0; 5]].concat()]);
            assert_eq!(
                read(&file).unwrap().0,
                [(Duration::from_millis(5250), source.into())],
                "{link_type}"
            );
        }
    }
}

#[test]
fn pcapng_is_read_in_both_byte_orders_with_the_times_of_each_interface() {
    let (datagrams, _) = read(&[pcapng(false), pcapng(true)].concat()).unwrap();
    let micros = Vec::from_iter(datagrams.iter().map(|(time, _)| time.as_micros()));
    assert_eq!(micros, [1 << 32, 101_500_000, 101_500_000].repeat(2));
}

#[test]
fn fragments_are_put_together_in_any_order_and_other_frames_are_counted() {
    let whole = udp();
    let frames = [
        ipv4(17, 4, &whole[32..]),
        ipv6(32, &whole[32..]),
        ipv4(17, 0x2000, &whole[..16]),
        ipv4(17, 0x2000, &whole[..16]),
        ipv6(1, &whole[..32]),
        ipv4(17, 0x2002, &whole[16..32]),
        ipv4(17, 0x2002, &whole[16..32]),
        ipv4(6, 0, &whole),
        ipv4(17, 0, &whole)[..40].into(),
        ipv4(17, 0, &whole[..20]),
    ];
    let (datagrams, skipped) = read(&pcap(101, &frames)).unwrap();
    assert_eq!(
        Vec::from_iter(datagrams.iter().map(|(_, source)| source)),
        ["[2001:db8::1]:5000", "192.0.2.1:5000"]
    );
    assert_eq!(
        skipped,
        Skipped {
            not_udp: 1,
            damaged: 2,
            fragments: 1
        }
    );
}

#[test]
fn a_broken_file_gives_an_error_with_its_place_and_no_panic() {
    let error = |file: &[u8]| read(file).unwrap_err().to_string();
    let file = pcap(
        101,
        &[
            ipv4(17, 0, &udp()),
            ipv6(1, &udp()[..32]),
            ipv6(32, &udp()[32..]),
        ],
    );
    assert_eq!(error(b""), "at byte 0: it is empty");
    assert_eq!(
        error(b"{\"a\": 1}"),
        "at byte 0: it is neither pcap nor pcapng"
    );
    assert_eq!(
        error(&pcap(105, &[])),
        "at byte 0: the link type 105 is not supported"
    );
    assert_eq!(error(&file[..50]), "at byte 24: it ends inside a record");
    for file in [file, pcapng(false)] {
        for (index, byte) in
            (0..file.len()).flat_map(|index| [0, 1, 0x7f, 0xff].map(|byte| (index, byte)))
        {
            let mut changed = file.clone();
            changed[index] = byte;
            for bytes in [&changed, &file[..index]] {
                if let Ok(mut capture) = Capture::new(bytes) {
                    while let Ok(Some(_)) = capture.next_datagram() {}
                }
            }
        }
    }
}

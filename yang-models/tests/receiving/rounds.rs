//! Copies that come in parts.

use serde_json::{Value, json};

use crate::messages::*;

const PERIODIC: &str = "current-accounting";
const INITIAL: &str = "initial-state";

fn observed(point: &str, millis: i64, names: &str) -> Value {
    let observation = json!({"ietf-yp-observation:timestamp": time_ms(millis).as_str(),
        "ietf-yp-observation:point-in-time": point});
    with(copy(1, names), observation)
}

fn started(centiseconds: u32) -> Link {
    let mut link = Link::default();
    let terms = json!({"ietf-yang-push:periodic": {"period": centiseconds}});
    link.send_ms(0, 0, with(event("started", 1), terms));
    link
}

/// Sends copies, each with its time, its interfaces and the mirror after it. `-` is one that is lost.
#[track_caller]
fn follow(link: &mut Link, point: &str, updates: &[(i64, &str, &str)]) {
    for (number, &(millis, names, expected)) in (1..).zip(updates) {
        if names != "-" {
            link.send_ms(number, millis, observed(point, millis, names));
            assert_eq!(link.mirror(1), expected, "after {names} at {millis} ms");
        }
    }
}

#[test]
fn a_periodic_mirror_is_the_last_round_that_is_over() {
    let updates = [
        (0, "a", "a"),
        (10, "b", "Split"),
        (26_000, "c", "Split"),
        (29_990, "b", "abc"),
        (32_000, "d", "abc"),
        (60_000, "e", "bd"),
        (60_000, "b", "bd"),
        (90_000, "b", "eb"),
    ];
    follow(&mut started(3000), PERIODIC, &updates);
}

#[test]
fn a_round_beside_a_gap_is_never_trusted() {
    let updates = [
        (0, "a", "a"),
        (10, "b", "Split"),
        (1000, "a", "ab"),
        (1010, "-", ""),
        (2000, "a", "Gap"),
        (2010, "b", "Gap"),
        (3000, "a", "Split"),
        (3010, "b", "Split"),
        (4000, "a", "ab"),
    ];
    follow(&mut started(100), PERIODIC, &updates);
}

#[test]
fn whole_copies_at_a_short_period_are_no_parts() {
    let changing = [(0, "a", "a"), (10, "b", "b"), (19, "", ""), (30, "c", "c")];
    follow(&mut started(1), PERIODIC, &changing);
    // Without the terms, it shows in what they have in common, and then in their rhythm.
    let overlapping = [
        (0, "ab", "ab"),
        (10, "bc", "bc"),
        (20, "d", "d"),
        (30, "e", "e"),
    ];
    follow(&mut Link::default(), PERIODIC, &overlapping);
}

#[test]
fn without_the_period_a_round_ends_when_its_nodes_come_again() {
    let updates = [
        // It is joined halfway through a round, and later the order changes.
        (0, "b", "b"),
        (10, "c", "Split"),
        (9000, "c", "Split"),
        (9010, "a", "Split"),
        (9020, "b", "Split"),
        (18_000, "a", "cab"),
        (18_010, "b", "cab"),
        (27_000, "b", "Split"),
    ];
    follow(&mut Link::default(), PERIODIC, &updates);
}

#[test]
fn parts_of_one_observation_belong_together_whatever_they_have() {
    let updates = [
        (0, "a", "a"),
        (1000, "b", "b"),
        (1000, "bc", "Split"),
        (2000, "b", "Split"),
    ];
    follow(&mut Link::default(), PERIODIC, &updates);
}

#[test]
fn copies_that_fit_in_one_update_again_are_trusted_at_once() {
    let updates = [
        (0, "a", "a"),
        (10, "b", "Split"),
        (1000, "a", "ab"),
        (2000, "c", "a"),
        (3000, "d", "d"),
    ];
    follow(&mut started(100), PERIODIC, &updates);
}

#[test]
fn the_first_change_ends_the_initial_state_and_a_resync_begins_it_anew() {
    let mut link = Link::default();
    follow(
        &mut link,
        INITIAL,
        &[(0, "a", "a"), (2000, "b", "Split"), (2000, "", "Split")],
    );
    link.send_ms(4, 3000, create(1, "c"));
    assert_eq!(link.mirror(1), "abc");
    let later = [
        (3500, observed(INITIAL, 3500, "d"), "Split"),
        (4000, create(1, "e"), "abcde"),
        (60_000, observed(INITIAL, 60_000, "x"), "Split"),
        (60_010, observed(INITIAL, 60_010, "a"), "Split"),
        (61_000, create(1, "y"), "xay"),
    ];
    for (number, (millis, body, expected)) in (5..).zip(later) {
        link.send_ms(number, millis, body);
        assert_eq!(link.mirror(1), expected, "at {millis} ms");
    }
}

#[test]
fn a_resync_is_no_part() {
    let updates = [
        (0, "ab", "ab"),
        (0, "ab", "ab"),
        (5, "bc", "bc"),
        (9000, "d", "d"),
    ];
    follow(&mut Link::default(), INITIAL, &updates);
}

#[test]
fn a_copy_that_may_be_a_part_after_a_lost_one_is_not_trusted() {
    let mut link = Link::default();
    follow(
        &mut link,
        INITIAL,
        &[
            (0, "a", "a"),
            (10, "-", ""),
            (20, "c", "Split"),
            (30, "d", "Split"),
        ],
    );
    link.send_ms(5, 1000, create(1, "e"));
    assert_eq!(link.mirror(1), "Split");
}

#[test]
fn in_one_count_any_later_message_shows_that_the_parts_are_complete() {
    for (number, millis, expected) in [(3, 5000, "Split"), (3, 20_000, "ab"), (4, 20_000, "Gap")] {
        let mut link = Link::default();
        follow(&mut link, INITIAL, &[(0, "a", "a"), (10, "b", "Split")]);
        link.send_ms(number, millis, copy(2, "x"));
        assert_eq!(link.mirror(1), expected);
    }
}

#[test]
fn whole_copies_that_turn_into_parts_are_trusted_again_after_a_round() {
    let start = [
        (0, "a", "a"),
        (1000, "a", "a"),
        (1010, "b", "Split"),
        (2000, "a", "Split"),
    ];
    let parts = [(2010, "b", "Split"), (3000, "a", "ab")];
    follow(&mut started(100), PERIODIC, &[&start[..], &parts].concat());
    follow(
        &mut started(100),
        PERIODIC,
        &[&start[..], &[(3000, "c", "c")]].concat(),
    );
}

#[test]
fn resyncs_of_data_that_is_all_new_each_time_are_not_taken_for_parts() {
    let updates = [
        (0, "a", "a"),
        (100, "a", "a"),
        (200, "-", ""),
        (300, "b", "b"),
        (400, "c", "Split"),
        (500, "d", "Split"),
        (600, "d", "d"),
    ];
    follow(&mut Link::default(), INITIAL, &updates);
}

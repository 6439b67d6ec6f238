//! A clock that steps back.

use std::time::Duration;

use crate::rig::*;

const HOUR: u64 = 3_600_000;

#[test]
fn periodic_updates_go_on_after_any_call_with_the_earlier_time() {
    let calls: [fn(&mut Rig); 4] = [
        |rig| rig.publisher.advance(rig.now),
        |rig| drop(rig.heard()),
        |rig| rig.set(2, SPEED_A, 5),
        |rig| rig.publisher.close_session(9, rig.now),
    ];
    for call in calls {
        let mut rig = Rig::new();
        rig.now = at(HOUR);
        rig.establish(1, &periodic("", r#""period": 100"#)).unwrap();
        rig.heard();
        rig.now = at(300);
        call(&mut rig);
        assert_eq!(rig.publisher.next_call(), Some(at(1000)));
        rig.wait_until(2000);
        assert_eq!(rig.heard(), ["1 update", "1 update"]);
    }
}

#[test]
fn dampening_ends_at_most_one_period_after_the_step() {
    for is_edit_before in [true, false] {
        let mut rig = Rig::new();
        rig.now = at(HOUR);
        rig.watch("", r#""dampening-period": 100"#);
        if is_edit_before {
            rig.set(2, SPEED_A, 5);
        }
        rig.publisher.advance(at(0));
        rig.now = at(400);
        rig.set(2, SPEED_A, 6);
        assert_eq!(rig.publisher.next_call(), Some(at(1000)));
        rig.wait_until(1000);
        assert_eq!(rig.heard(), ["1 replace port=a/speed 6"]);
    }
}

#[test]
fn a_suspension_times_out_at_most_one_timeout_after_the_step() {
    let timeout = Duration::from_secs(3);
    let mut rig = Rig::with(|options| options.max_queued_messages(1).suspension_timeout(timeout));
    rig.now = at(HOUR);
    rig.establish(1, &on_change("", "")).unwrap();
    rig.set(2, SPEED_A, 5);
    rig.publisher.advance(at(0));
    assert_eq!(rig.publisher.next_call(), Some(at(3000)));
}

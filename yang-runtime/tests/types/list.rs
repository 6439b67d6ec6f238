//! `List` beside a plain vector.

use acme::{ACME, Fan, Power, Rack};
use yang_runtime::{Container, Document, ErrorKind, Extra, List, ListEntry, Text, Yang};

#[derive(Clone, Yang)]
#[yang(module = ACME, keys = "name port")]
struct Link {
    #[yang(leaf = "port")]
    port: Port,
    #[yang(leaf = "name")]
    name: Text,
    extra: Extra,
}

#[derive(Clone, Yang)]
#[yang(union)]
enum Port {
    Number(u8),
    Name(String),
}

struct Random(u64);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1);
        (self.0 >> 33) as usize % limit
    }
}

/// Makes one random change to both.
fn change(list: &mut List<Fan>, model: &mut Vec<Fan>, random: &mut Random, ids: usize) {
    let id = random.below(ids) as u32;
    let duty = Some(random.below(100) as u8);
    let fan = Fan {
        duty,
        ..Fan::new(id)
    };
    let found = model.iter().position(|own| own.id == id);
    let len = model.len();
    let (a, b) = (random.below(len + 1), random.below(len + 1));
    match (random.below(40), found) {
        (0, _) => assert_eq!(list.pop(), model.pop()),
        (1, _) => assert_eq!(list.remove(id), found.map(|at| model.remove(at))),
        (2, _) => assert_eq!(list.swap_remove(id), found.map(|at| model.swap_remove(at))),
        (3, _) => assert_eq!(list.remove_index(a), (a < len).then(|| model.remove(a))),
        (4, _) => {
            list.truncate(len.saturating_sub(a % 3));
            model.truncate(len.saturating_sub(a % 3));
        }
        (5 | 6, _) if a.max(b) < len => {
            list.swap(a, b);
            model.swap(a, b);
        }
        (7, _) if a.max(b) < len => {
            list.move_index(a, b);
            let moved = model.remove(a);
            model.insert(b, moved);
        }
        (8, _) => {
            list.reverse();
            model.reverse();
        }
        (9, _) => {
            list.sort_by_key(|fan| fan.duty);
            model.sort_by_key(|fan| fan.duty);
        }
        (10, _) => {
            list.sort_keys();
            model.sort_by_key(|fan| fan.id);
        }
        (11, _) => {
            let range = a..len.min(a + 2);
            assert!(list.drain(range.clone()).eq(model.drain(range)));
        }
        (12, _) => {
            let keep = |fan: &mut Fan| std::mem::replace(&mut fan.slot, duty) != Some(7);
            list.retain_mut(keep);
            model.retain_mut(keep);
        }
        // A key should not be changed in place, but lookups stay right if it is.
        (13 | 14, None) if a < len => {
            list.get_index_mut(a).unwrap().id = id;
            model[a].id = id;
        }
        (15, _) => list.shrink_to_fit(),
        (16..24, Some(at)) => {
            list.entry(id).or_default().duty = duty;
            model[at].duty = duty;
        }
        (16..24, None) => {
            list.entry(id).or_default().duty = duty;
            model.push(fan);
        }
        (_, Some(_)) => assert_eq!(list.push(fan).unwrap_err().kind(), ErrorKind::Duplicate),
        (_, None) => {
            list.push(fan.clone()).unwrap();
            model.push(fan);
        }
    }
}

#[test]
fn it_agrees_with_a_vector_after_each_operation() {
    // Short lists are searched and long ones have an index, which a lookup builds.
    for (seed, ids, lookups_every) in [(1, 12, 1), (2, 18, 1), (3, 60, 1), (4, 18, 7), (5, 60, 7)] {
        let (mut list, mut model, mut random) = (List::new(), Vec::new(), Random(seed));
        for step in 0..1500 {
            change(&mut list, &mut model, &mut random, ids);
            assert_eq!(list[..], model[..], "seed {seed}, step {step}");
            for id in (0..ids as u32).filter(|_| step % lookups_every == 0) {
                let expected = model.iter().position(|fan| fan.id == id);
                assert_eq!(list.position(id), expected, "seed {seed}, step {step}");
            }
        }
        assert!(list.keys().eq(model.iter().map(|fan| fan.id)));
        assert_eq!(Vec::from(list), model);
    }
}

#[test]
fn a_vacant_entry_is_made_from_all_its_keys() {
    let mut links = List::<Link>::new();
    let key = |port: &Port| (Text::from("a"), port.clone());
    let ports = [Port::Name("5".into()), Port::Number(5)];
    for port in ports.iter().chain(&ports) {
        links.entry(key(port)).or_default();
    }
    assert!(matches!(links[0].port, Port::Name(_)));
    assert!(links.keys().eq(ports.iter().map(key)));

    let template = links[0].clone();
    let ListEntry::Vacant(vacant) = links.entry(key(&Port::Number(6))) else {
        panic!("no link has the port 6");
    };
    assert_eq!(vacant.key(), key(&Port::Number(6)));
    vacant.insert(template.clone());
    assert_eq!(links.position(("a", "6")), Some(2));

    let refusal = links.push(template).unwrap_err().to_string();
    assert_eq!(
        refusal,
        "the list already has the entry [name='a'][port='5']"
    );
}

#[test]
fn serde_takes_a_list_and_a_container_alone() {
    let fans = acme::rack().fan;
    let json = serde_json::to_string(&fans).unwrap();
    assert_eq!(json, r#"[{"id":1,"duty":40},{"id":2,"duty":60}]"#);
    assert_eq!(serde_json::from_str::<List<Fan>>(&json).unwrap(), fans);

    let mut cbor = Vec::new();
    ciborium::into_writer(&fans, &mut cbor).unwrap();
    assert_eq!(
        ciborium::from_reader::<List<Fan>, _>(&cbor[..]).unwrap(),
        fans
    );

    let twice = serde_json::from_str::<List<Fan>>(r#"[{"id":1},{"id":1}]"#);
    assert!(twice.unwrap_err().to_string().contains("[id='1']"));

    let absent = Container::<Power>::default();
    assert_eq!(serde_json::to_string(&absent).unwrap(), "{}");
    let power: Container<Power> = serde_json::from_str(r#"{"limit":800}"#).unwrap();
    assert_eq!(power.limit, Some(800));
}

#[test]
fn a_list_with_only_room_in_it_is_absent() {
    let rack = Rack {
        fan: List::with_capacity(4),
        ..Rack::default()
    };
    assert_eq!(rack.to_json().unwrap(), r#"{"acme:rack":{}}"#);
    assert_eq!(rack, Rack::default());
}

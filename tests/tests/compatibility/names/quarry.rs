//! The names that are generated for mount points and lenient modules, in `yang/compatibility/quarry`.
//!
//! A compile error here means that a name has vanished or changed: change the generator back. Do
//! not edit or remove a line.

use std::ops::Deref;

use yang_runtime::{Container, Extra, List, Module};

use crate::quarry_model::quarry::{self, Quarry, Tons, quarry as inner};
use crate::quarry_model::{Datastore, ietf_yang_schema_mount};

closed_struct!(Datastore { quarry: Container<Quarry>, extra: Extra });
closed_struct!(Quarry {
    hut: Container<inner::Hut>,
    pit: List<inner::Pit>,
    output: Option<Tons>,
    stone: Option<inner::Stone>,
    visit: Vec<inner::Visit>,
    tool: Option<inner::Tool>,
    extra: Extra,
});
closed_struct!(inner::Hut { extra: Extra });
closed_struct!(inner::Pit {
    id: u8,
    extra: Extra
});
closed_struct!(inner::Visit { guest: Option<String>, extra: Extra });
closed_struct!(inner::tool::Drill { bit: Option<u8>, depth: Option<u8>, extra: Extra });
closed_enum!(inner::Stone { Slate, Chalk });
closed_enum!(inner::Tool { Blade(u8), Drill(inner::tool::drill::Drill) });
implements!(Tons: Deref<Target = u8> + TryFrom<u8> + Copy);
signatures! {
    inner::Pit::new => fn(u8) -> inner::Pit;
    || [&quarry::MODULE, &ietf_yang_schema_mount::MODULE] => fn() -> [&'static Module; 2];
}

//! Optical channels.

use crate::Peers;
use crate::values::Member;

crate::forms::in_both_forms! {
    node!(Channels as "channels" in "urn:example:bench-measurements" { channel: Vec<Channel> });
    node!(Channel {
        card: String,
        port: u16,
        frequency: Option<Wide<u64>>,
        input_power: Option<Decimal<2>>,
        output_power: Option<Decimal<2>>,
        error_rate: Option<Decimal<12>>,
        temperature: Option<i16>,
        dispersion: Option<i32>,
        drift: Option<Wide<i64>>,
        corrected_bits: Option<Wide<u64>>,
        attenuation: Option<Union<i32, Control, XML>>,
        target_power: Option<Union<Decimal<2>, Control, XML>>,
        circuit: Option<Union<i32, String, XML>>,
        alarms: Option<Bits<Alarm>>,
        modulation: Option<Modulation>,
        trace: Option<Binary>,
        monitor: Vec<String>,
        note: Option<String>,
        osnr: Option<Osnr>,
    });
    node!(Osnr { instant: Option<Decimal<1>>, min: Option<Decimal<1>>, max: Option<Decimal<1>> });
    enumeration!(Control { Auto = "auto", Off = "off" });
    enumeration!(Modulation { Qpsk = "qpsk", Qam8 = "qam8", Qam16 = "qam16", Qam64 = "qam64" });

    pub struct Alarm;
    impl BitNames for Alarm {
        const NAMES: &[&str] = &["loss-of-signal", "loss-of-frame", "degraded", "high-power", "low-power", "hot"];
    }
}

crate::forms::json_node!(Data { channels as "bench-measurements:channels": Option<json::Channels> });

pub fn measurements() -> Peers {
    Peers::of::<Data, xml::Channels>()
}

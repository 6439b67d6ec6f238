//! Generates the types of each set.

use yang_codegen::{Builder, Error};
use yang_modules::{BASE, BASE_MODULES, TRANSPORTS, TRANSPORTS_MODULES, V2026, V2026_MODULES};

fn main() -> Result<(), Error> {
    Builder::new()
        .sources(BASE)
        .modules(BASE_MODULES)
        .generate()?;
    if cfg!(feature = "v2026") {
        let builder = Builder::new().name("v2026");
        builder.sources(V2026).modules(V2026_MODULES).generate()?;
    }
    if cfg!(feature = "transports") {
        let builder = Builder::new().name("transports").sources(TRANSPORTS);
        builder.modules(TRANSPORTS_MODULES).generate()?;
    }
    if cfg!(feature = "telemetry") {
        Builder::new()
            .name("telemetry")
            .sources(yang_modules::TELEMETRY)
            .modules(yang_modules::TELEMETRY_MODULES)
            .only("/ietf-telemetry-message:message")
            .generate()?;
    }
    Ok(())
}

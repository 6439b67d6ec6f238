//! The flags for the modules of data.

use clap::Args;
use yang_codegen::internal::command::SchemaFlags;

/// The flags that say which modules describe data.
#[derive(Args)]
pub struct DataSchema {
    #[command(flatten)]
    pub flags: SchemaFlags,

    /// The modules that are mounted at the mount points with this label; may be repeated
    #[arg(long = "mount", value_name = "MODULE:LABEL=MODULE,...", value_parser = mount, help_heading = "Schema")]
    pub mounts: Vec<Mount>,
}

#[derive(Clone)]
pub struct Mount {
    pub module: String,
    pub label: String,
    pub mounted: Vec<String>,
}

fn mount(argument: &str) -> Result<Mount, &'static str> {
    let parts = argument
        .split_once('=')
        .and_then(|(point, mounted)| Some((point.split_once(':')?, mounted)));
    let ((module, label), mounted) = parts.ok_or("expected a form such as site:room=lamp,fan")?;
    Ok(Mount {
        module: module.into(),
        label: label.into(),
        mounted: mounted.split(',').map(|name| name.trim().into()).collect(),
    })
}

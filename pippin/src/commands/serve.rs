//! `pippin serve`.

use clap::Args;
use pippin_workbench::Result;
use serde_json::json;

use crate::exit::Exit;
use crate::terminal;

#[derive(Args)]
pub(super) struct ServeArgs {
    /// The port on 127.0.0.1; 0 for any that is free
    #[arg(long, default_value_t = 8650)]
    port: u16,
}

pub(super) fn serve(args: &ServeArgs, as_json: bool) -> Result<Exit> {
    crate::server::serve(args.port, |url| match as_json {
        true => terminal::print_json(&json!({"status": "ok", "url": url})),
        false => terminal::print(format!("The playground is at {url} (Ctrl-C stops it)\n")),
    })?;
    Ok(Exit::Success)
}

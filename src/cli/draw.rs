//! `haarc draw`

#[derive(clap::Args)]
pub struct Arguments {}

pub fn execute(_: Arguments) -> crate::error::Result<()> {
    crate::error::bail!("not in this build")
}

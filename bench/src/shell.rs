//! Running other programs.

use std::io::ErrorKind;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Result, bail, ensure};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Profile {
    Debug,
    Release,
}

impl Profile {
    pub fn name(self) -> &'static str {
        match self {
            Self::Debug => "debug",
            Self::Release => "release",
        }
    }
}

/// The `bench` folder.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn cargo(verb: &str, profile: Profile) -> Command {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(root()).args([verb, "--quiet"]);
    if profile == Profile::Release {
        cargo.arg("--release");
    }
    cargo
}

/// Runs `command` to its end, and returns what it printed. Its messages pass through.
pub fn output(command: &mut Command) -> Result<String> {
    let program = command.get_program().to_string_lossy().into_owned();
    let output = match command.stdin(Stdio::null()).stderr(Stdio::inherit()).output() {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            bail!(
                "this benchmark needs `{program}`; on Debian: apt-get install {}",
                package(&program)
            )
        }
        output => output?,
    };
    let printed = String::from_utf8_lossy(&output.stdout).into_owned();
    ensure!(output.status.success(), "{command:?} failed ({})\n{printed}", output.status);
    Ok(printed)
}

fn package(program: &str) -> &str {
    match program {
        "size" => "binutils",
        "pip" => "python3-pip",
        same => same,
    }
}

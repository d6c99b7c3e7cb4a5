//! Packages, fetched with each registry's own client.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::shell::{Profile, cargo, output};

/// A name and an exact version.
#[derive(Clone, Copy)]
pub enum Package {
    Cargo(&'static str, &'static str),
    Npm(&'static str, &'static str),
    PyPi(&'static str, &'static str),
}

impl Package {
    /// Returns the folder that holds the package's files. None of its code is run.
    pub fn unpack(self, scratch: &Path) -> Result<PathBuf> {
        match self {
            Self::Cargo(name, version) => {
                let manifest = format!(
                    "[package]\nname = \"fetch\"\nedition = \"2024\"\n[lib]\npath = \"lib.rs\"\n\
                     [dependencies]\n{name} = {{ version = \"={version}\", default-features = false }}\n\
                     [workspace]\n"
                );
                fs::write(scratch.join("Cargo.toml"), manifest)?;
                let mut metadata = cargo("metadata", Profile::Debug);
                let metadata = output(metadata.arg("--format-version=1").current_dir(scratch))?;
                let metadata: serde_json::Value = serde_json::from_str(&metadata)?;
                let mut packages = metadata["packages"].as_array().into_iter().flatten();
                packages
                    .find(|package| package["name"] == name && package["version"] == version)
                    .and_then(|package| Path::new(package["manifest_path"].as_str()?).parent())
                    .map(Path::to_owned)
                    .with_context(|| format!("Cargo did not fetch {name} {version}"))
            }
            Self::Npm(name, version) => {
                let mut npm = Command::new("npm");
                npm.args(["pack", "--loglevel=error", &format!("{name}@{version}")]);
                untar(&scratch.join(output(npm.current_dir(scratch))?.trim()), scratch)?;
                Ok(scratch.join("package"))
            }
            Self::PyPi(name, version) => {
                let mut pip = Command::new("pip");
                pip.args(["install", "-qq", "--no-deps", "--no-compile", "--only-binary=:all:"]);
                pip.args(["--disable-pip-version-check", &format!("{name}=={version}")]);
                output(pip.arg("--target").arg(scratch))?;
                Ok(scratch.to_owned())
            }
        }
    }
}

pub fn untar(archive: &Path, into: &Path) -> Result<()> {
    output(Command::new("tar").arg("-xzf").arg(archive).arg("-C").arg(into)).map(drop)
}

/// The files under `folder` whose paths end with `suffix`, sorted.
pub fn files(folder: &Path, suffix: &str) -> Result<Vec<PathBuf>> {
    let (mut pending, mut found) = (vec![folder.to_owned()], Vec::new());
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            for entry in fs::read_dir(&path)? {
                pending.push(entry?.path());
            }
        } else if path.to_string_lossy().ends_with(suffix) {
            found.push(path);
        }
    }
    found.sort();
    Ok(found)
}

//! A copy of a published crate, as it is or with `lexgen-logos` in place of logos.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use super::list::{ALL, Crate};
use crate::fetch::{Package, files};
use crate::shell::{Profile, cargo, root};
use crate::{Options, selects};

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Lexgen,
    Logos,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Lexgen, Self::Logos];

    pub fn name(self) -> &'static str {
        if self == Self::Lexgen { "lexgen" } else { "logos" }
    }

    /// The keys of the dependency `logos`, in place of a crate's `version = …`.
    pub fn dependency(self, version: &str) -> String {
        match self {
            Self::Lexgen => {
                format!("package = \"lexgen-logos\"\npath = {:?}", root().join("../lexgen-logos"))
            }
            Self::Logos => format!("version = \"{version}\""),
        }
    }
}

pub fn chosen(options: &Options) -> impl Iterator<Item = &'static Crate> {
    ALL.iter().filter(|one| selects(&options.crates, one.name))
}

/// A folder under `target/crates`.
pub fn folder(name: &str) -> Result<PathBuf> {
    let folder = root().join("target/crates").join(name);
    fs::create_dir_all(&folder)?;
    Ok(folder)
}

/// Writes a file unless it holds that already, so that Cargo builds only what has changed.
pub fn update(path: &Path, contents: &[u8]) -> Result<()> {
    if fs::read(path).ok().as_deref() != Some(contents) {
        fs::create_dir_all(path.parent().context("a file is in a folder")?)?;
        fs::write(path, contents)?;
    }
    Ok(())
}

impl Crate {
    /// The folder of the crate as it was published.
    pub fn published(&self) -> Result<PathBuf> {
        Package::Cargo(self.name, self.version).unpack(&folder("fetch")?)
    }
}

pub struct Checkout {
    pub folder: PathBuf,
    /// The version of logos that the crate asks for.
    pub logos: String,
}

impl Checkout {
    /// The crate's own lock file is kept.
    ///
    /// `drivers` are added to the file with the lexer. The library is then called `{side}_{name}`,
    /// because Cargo puts no hash in the name of a shared library.
    pub fn new(one: &Crate, side: Side, drivers: Option<&str>) -> Result<Self> {
        let name = format!("{}-{}{}", one.name, side.name(), drivers.map_or("", |_| "-timed"));
        let (published, folder) = (one.published()?, folder(&name)?);
        let manifest = fs::read_to_string(published.join("Cargo.toml"))?;
        let (before, after) = manifest
            .split_once("[dependencies.logos]\n")
            .context("the crate does not use logos")?;
        let (between, after) = after.split_once("version = \"").context("logos has no version")?;
        let (logos, after) = after.split_once('"').context("a string is not closed")?;
        let mut manifest =
            format!("{before}[dependencies.logos]\n{between}{}{after}", side.dependency(logos));
        if drivers.is_some() {
            let (before, after) =
                manifest.split_once("[lib]\n").context("the crate has no library")?;
            let after = after.replacen("name = \"", &format!("name = \"{}_", side.name()), 1);
            manifest = format!("{before}[lib]\n{after}");
        }
        for path in files(&published, "")? {
            let (name, mut contents) = (path.strip_prefix(&published)?, fs::read(&path)?);
            match name.to_str() {
                Some("Cargo.lock") if folder.join(name).exists() => continue,
                Some("Cargo.toml") => contents = manifest.clone().into_bytes(),
                Some(name) if name == one.file => contents.extend(drivers.unwrap_or("").bytes()),
                _ => {}
            }
            update(&folder.join(name), &contents)?;
        }
        Ok(Self { folder, logos: logos.to_owned() })
    }

    /// All checkouts build in one folder, so they share what dependencies they can.
    pub fn cargo(&self, verb: &str, profile: Profile) -> Result<Command> {
        let mut cargo = cargo(verb, profile);
        cargo.current_dir(&self.folder).env("CARGO_TARGET_DIR", folder("target")?);
        Ok(cargo)
    }
}

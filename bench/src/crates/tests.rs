//! Runs each crate's own tests on `lexgen-logos`.
//!
//! Some tests need files that were not published. So whatever fails is run with logos too, and
//! counts against us only if it passes there. Snapshots that were not published are recorded
//! in that run, and our results must equal them.

use std::collections::BTreeSet;
use std::process::Stdio;

use anyhow::{Result, ensure};

use super::checkout::{Checkout, Side, chosen, update};
use super::list::Crate;
use crate::Options;
use crate::fetch::files;
use crate::shell::Profile;
use crate::shell::output;
use crate::table::Table;

pub fn run(options: &Options) -> Result<Table> {
    let header = ["crate", "for logos", "passed", "fail with logos too", "fail only here"];
    let (mut table, mut report) =
        (Table::new("Their own tests, on lexgen-logos", &header), String::new());
    for one in chosen(options) {
        eprintln!("testing {}", one.name);
        let ours = Checkout::new(one, Side::Lexgen, None)?;
        let (mut passed, mut shared, mut own) = (0, 0, 0);
        for target in targets(&ours)? {
            let mut outcome = test(one, &ours, &target, false)?;
            if !outcome.failed.is_empty() {
                let with_logos = Checkout::new(one, Side::Logos, None)?;
                let theirs = test(one, &with_logos, &target, true)?;
                if copy_new_snapshots(&with_logos, &ours)? {
                    outcome = test(one, &ours, &target, false)?;
                }
                let only_here = outcome.failed.difference(&theirs.failed).count();
                (shared, own) = (shared + outcome.failed.len() - only_here, own + only_here);
                report.extend((only_here > 0).then_some(outcome.printed));
            }
            passed += outcome.passed;
        }
        eprintln!("{passed} passed, {shared} fail with logos too, {own} fail only here");
        let name = format!("{} {}", one.name, one.version);
        let counts = [passed, shared, own].map(|count| count.to_string());
        table.rows.push([&[name, ours.logos], &counts[..]].concat());
    }
    ensure!(report.is_empty(), "{report}\n{table}some tests fail only with lexgen-logos");
    Ok(table)
}

/// The option of `cargo test` for each target, so that one that does not build stops no other.
fn targets(checkout: &Checkout) -> Result<Vec<String>> {
    let mut metadata = checkout.cargo("metadata", Profile::Debug)?;
    let metadata = output(metadata.args(["--format-version=1", "--no-deps"]))?;
    let metadata: serde_json::Value = serde_json::from_str(&metadata)?;
    let targets = metadata["packages"][0]["targets"].as_array().into_iter().flatten();
    let tests = targets
        .filter(|target| target["kind"][0] == "test" && target["required-features"].is_null());
    let tests = tests.filter_map(|target| Some(format!("--test={}", target["name"].as_str()?)));
    Ok(["--lib", "--doc"].map(String::from).into_iter().chain(tests).collect())
}

struct Outcome {
    passed: usize,
    /// The names of the tests, or else of the target if it failed as a whole.
    failed: BTreeSet<String>,
    printed: String,
}

/// Returns whether there were any.
fn copy_new_snapshots(from: &Checkout, to: &Checkout) -> Result<bool> {
    let mut any = false;
    for path in files(&from.folder, ".snap")? {
        let copy = to.folder.join(path.strip_prefix(&from.folder)?);
        if !copy.exists() {
            update(&copy, &std::fs::read(&path)?)?;
            any = true;
        }
    }
    Ok(any)
}

fn test(one: &Crate, checkout: &Checkout, target: &str, records: bool) -> Result<Outcome> {
    let mut cargo = checkout.cargo("test", Profile::Debug)?;
    cargo.env("CARGO_PROFILE_DEV_DEBUG", "false").env("CARGO_INCREMENTAL", "0");
    cargo.env("INSTA_UPDATE", if records { "always" } else { "no" }).env("RUST_BACKTRACE", "0");
    let ran = cargo
        .args([target, "--features", one.features, "--", "--format=pretty"])
        .stdin(Stdio::null())
        .output()?;
    let printed = String::from_utf8_lossy(&[ran.stdout, ran.stderr].concat()).into_owned();
    let ending = |verdict: &'static str| {
        let lines = printed.lines().filter_map(|line| line.strip_prefix("test "));
        lines.filter_map(move |line| line.strip_suffix(verdict))
    };
    let mut failed: BTreeSet<String> = ending(" ... FAILED").map(str::to_owned).collect();
    if !ran.status.success() && failed.is_empty() {
        let stage = if printed.contains("could not compile") { "building" } else { "running" };
        failed.insert(format!("{stage} {target}"));
    }
    Ok(Outcome { passed: ending(" ... ok").count(), failed, printed })
}

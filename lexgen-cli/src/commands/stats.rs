//! `stats`: state counts side by side.

use anyhow::Result;

use super::printer::Printer;
use crate::args::{ListFormat, Listing, Sources};
use crate::source::Source;
use crate::stats::Stats;

pub fn stats(sources: &Sources, listing: &Listing, out: &mut Printer) -> Result<()> {
    let format = out.list_format(listing)?;
    let mut stats = Stats::default();
    for source in sources.load(None)? {
        match source {
            Source::Plain(pipeline) => stats.add_plain(&pipeline),
            Source::Lexers(_, modes) => modes.iter().try_for_each(|rules| stats.add_mode(rules))?,
        }
    }
    match format {
        ListFormat::Json => out.json_list(&stats.rows),
        _ => out.sheet(&stats.sheet(), format == ListFormat::Markdown),
    }
}

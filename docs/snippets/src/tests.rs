//! The manual's links lead somewhere, and its quotations are true.

use pulldown_cmark::{Event, Tag};

use crate::page::{Page, pages};

fn trimmed_lines(text: &str) -> Vec<&str> {
    text.lines().map(str::trim).collect()
}

/// The names by which a link can point at the page's headings.
fn anchors(page: &Page) -> Vec<String> {
    let headings = page.events().filter(|(e, _)| matches!(e, Event::Start(Tag::Heading { .. })));
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.replace(|c: char| !c.is_alphanumeric() && c != '-' && c != '_', "")
    };
    headings.map(|(_, range)| anchor(&page.text[range])).collect()
}

#[test]
fn quotations_are_lines_of_their_files() {
    let mut count = 0;
    for page in pages() {
        for block in page.blocks() {
            let Some(source) = block.source.map(Page::read) else { continue };
            let fenced = trimmed_lines(&page.text[block.range]);
            let quoted = &fenced[1..fenced.len() - 1];
            assert!(
                trimmed_lines(&source.text).windows(quoted.len()).any(|lines| lines == quoted),
                "{} quotes lines that {} does not have:\n{}",
                page.path.display(),
                source.path.display(),
                quoted.join("\n")
            );
            count += 1;
        }
    }
    assert!(count > 0, "no quotation was recognised");
}

#[test]
fn no_snippet_is_ignored() {
    for page in pages() {
        for block in page.blocks().filter(|block| block.source.is_none()) {
            let language = &page.text[block.language];
            assert!(!language.contains("ignore"), "{} has `{language}`", page.path.display());
        }
    }
}

#[test]
fn links_lead_somewhere() {
    let mut broken = Vec::new();
    for page in pages() {
        for (event, _) in page.events() {
            let Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) = event
            else {
                continue;
            };
            let (file, anchor) = dest_url.split_once('#').unwrap_or((&dest_url, ""));
            let path =
                if file.is_empty() { page.path.clone() } else { page.path.with_file_name(file) };
            let has_anchor = || anchors(&Page::read(path.clone())).iter().any(|a| a == anchor);
            if !(file.contains("://") || path.exists() && (anchor.is_empty() || has_anchor())) {
                broken.push(format!("{}: {dest_url}", page.path.display()));
            }
        }
    }
    assert!(broken.is_empty(), "broken links:\n{}", broken.join("\n"));
}

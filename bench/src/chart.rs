//! The chart of the manual: bars of speed relative to logos, one panel for each consumer.

use crate::contestants::{Contestant, Side};
use crate::throughput::{Results, Row};

const LABELS: f64 = 110.0;
const PANEL: f64 = 360.0;
const TOP: f64 = 66.0;
const BAR: f64 = 10.0;
const OURS: [&str; 3] = ["#0b62c4", "#56a5f0", "#0a9a8a"];
const PEERS: [&str; 4] = ["#e08a1e", "#59636e", "#98a1ab", "#cfd4da"];

struct Series {
    contestant: &'static Contestant,
    colour: &'static str,
}

impl Series {
    fn ratio(&self, row: &Row) -> Option<f64> {
        let ratio = row.ratio(self.contestant.name, &[Side::Logos])?;
        Some(if self.contestant.side == Side::Logos { 1.0 } else { ratio })
    }
}

pub fn draw(panels: &[Results]) -> String {
    let series = series(&panels[0]);
    let group = (series.len() + 1) as f64 * BAR;
    let (width, bottom) =
        (LABELS + panels.len() as f64 * PANEL, TOP + panels[0].rows.len() as f64 * group);
    let (width, height) = (width.max(640.0), bottom + 28.0);
    let rows = panels.iter().flat_map(|panel| &panel.rows);
    let ratios = rows.flat_map(|row| series.iter().filter_map(|series| series.ratio(row)));
    let most = ratios.fold(1.0, f64::max);
    let unit = (PANEL - 60.0) / most;

    let mut svg = vec![
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" font-family="sans-serif" font-size="12" fill="#1f2328">"##
        ),
        "<title>Lexing speed relative to logos</title>".into(),
        r#"<rect width="100%" height="100%" fill="white"/>"#.into(),
    ];
    let mut x = LABELS;
    for Series { contestant, colour } in &series {
        svg.push(format!(r#"<rect x="{x}" y="12" width="12" height="12" fill="{colour}"/>"#));
        svg.push(text(x + 17.0, 22.0, "", contestant.name));
        x += 36.0 + 7.0 * contestant.name.len() as f64;
    }
    for (index, row) in panels[0].rows.iter().enumerate() {
        let y = TOP + (index as f64 + 0.5) * group;
        svg.push(text(LABELS - 8.0, y, r#"text-anchor="end""#, row.corpus));
    }
    for (index, panel) in panels.iter().enumerate() {
        let left = LABELS + index as f64 * PANEL;
        let title = format!("Speed ÷ logos, {} consumer", panel.consumer);
        svg.push(text(left, TOP - 14.0, r#"font-weight="bold""#, &title));
        for tick in (0..=most as u32).step_by((most / 8.0).ceil() as usize) {
            let x = left + f64::from(tick) * unit;
            svg.push(format!(r##"<path d="M{x:.1} {}V{bottom}" stroke="#d8dee4"/>"##, TOP - 4.0));
            svg.push(text(x, bottom + 14.0, r#"text-anchor="middle""#, &format!("{tick}×")));
        }
        for (index, row) in panel.rows.iter().enumerate() {
            for (place, series) in series.iter().enumerate() {
                let Some(ratio) = series.ratio(row) else { continue };
                let (y, length) = (TOP + index as f64 * group + place as f64 * BAR, ratio * unit);
                let (height, colour) = (BAR - 1.0, series.colour);
                svg.push(format!(r#"<rect x="{left}" y="{y}" width="{length:.1}" height="{height}" fill="{colour}"/>"#));
                if series.contestant.side == Side::Ours {
                    svg.push(text(
                        left + length + 4.0,
                        y + 8.0,
                        r#"font-size="10""#,
                        &format!("{ratio:.1}×"),
                    ));
                }
            }
        }
    }
    svg.join("\n") + "\n</svg>\n"
}

/// One series for each contestant, with logos' two back ends as one.
fn series(results: &Results) -> Vec<Series> {
    let mut contestants: Vec<_> = results.contestants().collect();
    contestants.dedup_by(|a, b| a.side == Side::Logos && b.side == Side::Logos);
    let (ours, peers): (Vec<_>, Vec<_>) =
        contestants.into_iter().partition(|one| one.side == Side::Ours);
    let ours = ours.into_iter().zip(OURS.into_iter().cycle());
    let coloured = ours.chain(peers.into_iter().zip(PEERS.into_iter().cycle()));
    coloured.map(|(contestant, colour)| Series { contestant, colour }).collect()
}

fn text(x: f64, y: f64, attributes: &str, text: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y:.1}" {attributes}>{text}</text>"#)
}

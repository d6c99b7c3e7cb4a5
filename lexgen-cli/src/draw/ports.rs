//! Where edges meet the side of a state, so that one that arrives is not taken for one that leaves.

/// The least distances between ports, as shares of a state's half height: between one that arrives
/// and one that leaves, between two arrowheads, and between two that leave.
const APART: f32 = 0.55;
const HEADS: f32 = 0.4;
const TAILS: f32 = 0.15;

/// One end of an edge.
pub(super) struct Port {
    pub(super) edge: usize,
    pub(super) arrives: bool,
    /// From -1 at the top of the state to 1 at the bottom.
    pub(super) height: f32,
}

/// Moves the ports of one side, given from top to bottom, apart and into `top..=bottom`.
pub(super) fn spread(ports: &mut [Port], top: f32, bottom: f32) {
    let turns = |ports: &[Port]| ports.windows(2).filter(|p| p[0].arrives != p[1].arrives).count();
    // With no room to alternate, each direction gets a part of the side.
    if turns(ports) as f32 * APART > bottom - top {
        let first = ports[0].arrives;
        ports.sort_by_key(|port| port.arrives != first);
    }
    let gap = |pair: &[Port], share: f32| match (pair[0].arrives, pair[1].arrives) {
        (true, true) => HEADS * share,
        (false, false) => TAILS * share,
        _ => APART,
    };
    let fixed = turns(ports) as f32 * APART;
    let wanted = ports.windows(2).map(|pair| gap(pair, 1.0)).sum::<f32>() - fixed;
    let share = ((bottom - top - fixed) / wanted.max(0.01)).min(1.0);
    let gaps: Vec<f32> = ports.windows(2).map(|pair| gap(pair, share)).collect();

    // Pushing ports down keeps the gaps, and so does pushing them up; so then does the mean.
    let push_down = |heights: &mut [f32], mut least: f32| {
        for (height, gap) in heights.iter_mut().zip(gaps.iter().chain([&0.0])) {
            *height = height.max(least);
            least = *height + gap;
        }
    };
    let push_up = |heights: &mut [f32], mut most: f32| {
        for (height, gap) in heights.iter_mut().rev().zip(gaps.iter().rev().chain([&0.0])) {
            *height = height.min(most);
            most = *height - gap;
        }
    };
    let mut down: Vec<f32> = ports.iter().map(|port| port.height).collect();
    let mut up = down.clone();
    push_down(&mut down, top);
    push_up(&mut up, bottom);
    let mut heights: Vec<f32> = down.iter().zip(up).map(|(down, up)| (down + up) / 2.0).collect();
    push_down(&mut heights, top);
    push_up(&mut heights, bottom);
    ports.iter_mut().zip(heights).for_each(|(port, height)| port.height = height);
}

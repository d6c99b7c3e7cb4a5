//! How high each slot stands.
//!
//! Slots that should be level form a block: each edge's own slots, and states that follow one
//! another. Blocks move towards their neighbours, as far as the order in each layer allows.

use std::collections::BTreeMap;

use super::layers::Layers;

/// Sets the `y` of every slot.
pub(super) fn settle(layers: &mut Layers, node_count: usize) {
    let mut block_of: Vec<usize> = (0..node_count).collect();
    for (number, chain) in layers.chains.iter().enumerate() {
        block_of.extend(chain.iter().map(|_| node_count + number));
    }
    let count = node_count + layers.chains.len();
    let mut stack = Stack::new(layers, &block_of, count);
    // Each block is named by one of its parts.
    let mut leader: Vec<usize> = (0..count).collect();
    for slots in level_runs(layers, node_count) {
        let parts: Vec<usize> = slots.iter().map(|&slot| leader[block_of[slot]]).collect();
        let joined: Vec<usize> =
            leader.iter().map(|l| if parts.contains(l) { parts[0] } else { *l }).collect();
        if stack.joined(&joined).order().len() == count {
            leader = joined;
        }
    }
    stack = stack.joined(&leader);
    block_of.iter_mut().for_each(|block| *block = leader[*block]);

    let mut pulls = vec![Vec::new(); count];
    for (id, slot) in layers.slots.iter().enumerate() {
        for &other in slot.sides.iter().flatten().filter(|&&other| block_of[other] != block_of[id])
        {
            // A long edge goes where there is room, and hardly moves its states.
            let is_long = id < node_count
                && layers.slots[other].sides.iter().flatten().any(|&end| end >= node_count);
            // An edge keeps level with the end that has fewer edges, and fans out from the other.
            let fan = layers.slots[other].sides[usize::from(layers.slots[other].layer < slot.layer)]
                .len() as f32;
            let weight = if is_long {
                0.02
            } else if fan > 3.0 {
                1.0 / fan
            } else {
                1.0
            };
            pulls[block_of[id]].push((block_of[other], weight));
        }
    }
    let heights = stack.solve(&pulls);
    layers.slots.iter_mut().zip(block_of).for_each(|(slot, block)| slot.y = heights[block]);
    close_bands(layers);
}

/// Narrows each band across the whole picture in which nothing stands. Parts of a diagram that few
/// edges join can drift far apart.
fn close_bands(layers: &mut Layers) {
    const WIDEST: f32 = 16.0;
    let mut slots: Vec<_> = layers.slots.iter_mut().collect();
    slots.sort_by(|a, b| (a.y - a.above).total_cmp(&(b.y - b.above)));
    let (mut bottom, mut lift) = (slots.first().map_or(0.0, |slot| slot.y), 0.0);
    for slot in slots {
        lift += (slot.y - slot.above - bottom - WIDEST).max(0.0);
        bottom = bottom.max(slot.y + slot.below);
        slot.y -= lift;
    }
}

/// Pairs of states in neighbouring columns, each of which is the middle one of the other's
/// neighbours there; with the slot of the edge between them, if there is just one.
fn level_runs(layers: &Layers, node_count: usize) -> Vec<Vec<usize>> {
    let middle = |node: usize, side: usize| {
        let mut ends: Vec<usize> = layers.slots[node].sides[side]
            .iter()
            .map(|&slot| layers.slots[slot].sides[side][0])
            .collect();
        ends.retain(|&end| end < node_count);
        ends.sort_by_cached_key(|end| {
            layers.layers[layers.slots[*end].layer].iter().position(|slot| slot == end)
        });
        ends.dedup();
        (ends.len() % 2 == 1).then(|| ends[ends.len() / 2])
    };
    let run = |left: usize| {
        let right = middle(left, 1).filter(|&right| middle(right, 0) == Some(left))?;
        let mut between = layers.slots[left].sides[1].clone();
        between.retain(|&slot| layers.slots[slot].sides[1] == [right]);
        Some([left, right].into_iter().chain((between.len() == 1).then_some(between[0])).collect())
    };
    (0..node_count).filter_map(run).collect()
}

fn connected_parts(pulls: &[Vec<(usize, f32)>]) -> Vec<Vec<usize>> {
    let mut seen = vec![false; pulls.len()];
    let part_of = |first: usize| {
        let (mut part, mut worklist) = (Vec::new(), vec![first]);
        while let Some(block) = worklist.pop() {
            if !std::mem::replace(&mut seen[block], true) {
                part.push(block);
                worklist.extend(pulls[block].iter().map(|&(other, _)| other));
            }
        }
        part
    };
    (0..pulls.len()).map(part_of).filter(|part| !part.is_empty()).collect()
}

/// By block, the blocks under it, and how far under each must be.
struct Stack(Vec<Vec<(usize, f32)>>);

impl Stack {
    fn new(layers: &Layers, block_of: &[usize], count: usize) -> Self {
        let mut under = vec![BTreeMap::new(); count];
        for pair in layers.layers.iter().flat_map(|layer| layer.windows(2)) {
            let gap: &mut f32 = under[block_of[pair[0]]].entry(block_of[pair[1]]).or_default();
            *gap = gap.max(layers.slots[pair[0]].below + layers.slots[pair[1]].above);
        }
        Self(under.into_iter().map(Vec::from_iter).collect())
    }

    fn joined(&self, leader: &[usize]) -> Self {
        let mut under = vec![Vec::new(); leader.len()];
        for (block, lower) in self.0.iter().enumerate() {
            under[leader[block]].extend(lower.iter().map(|&(other, gap)| (leader[other], gap)));
        }
        Self(under)
    }

    /// The blocks from the top down. Some are missing if two blocks would have to cross.
    fn order(&self) -> Vec<usize> {
        let mut waiting = vec![0; self.0.len()];
        self.0.iter().flatten().for_each(|&(lower, _)| waiting[lower] += 1);
        let mut order: Vec<usize> =
            (0..self.0.len()).filter(|&block| waiting[block] == 0).collect();
        let mut next = 0;
        while let Some(&block) = order.get(next) {
            for &(lower, _) in &self.0[block] {
                waiting[lower] -= 1;
                order.extend((waiting[lower] == 0).then_some(lower));
            }
            next += 1;
        }
        order
    }

    /// Heights that keep the gaps, with each block near the weighted mean of those that pull it.
    fn solve(&self, pulls: &[Vec<(usize, f32)>]) -> Vec<f32> {
        let order = self.order();
        let mut heights = vec![0.0_f32; order.len()];
        let wish = |block: usize, heights: &[f32]| {
            let add = |(sum, total), &(other, weight): &(usize, f32)| {
                (sum + heights[other] * weight, total + weight)
            };
            let (sum, total) = pulls[block].iter().fold((heights[block] * 0.01, 0.01), add);
            sum / total
        };
        let parts = connected_parts(pulls);
        for _ in 0..200 {
            // Nothing else holds the unconnected parts of a diagram together.
            for part in &parts {
                let mean =
                    part.iter().map(|&block| heights[block]).sum::<f32>() / part.len() as f32;
                part.iter().for_each(|&block| heights[block] -= mean);
            }
            // Pushing blocks down keeps the gaps, and so does pushing them up; so then does the mean.
            let mut down: Vec<f32> =
                (0..order.len()).map(|b| (wish(b, &heights) + heights[b]) / 2.0).collect();
            let mut up = down.clone();
            for &block in &order {
                self.0[block]
                    .iter()
                    .for_each(|&(lower, gap)| down[lower] = down[lower].max(down[block] + gap));
            }
            for &block in order.iter().rev() {
                self.0[block]
                    .iter()
                    .for_each(|&(lower, gap)| up[block] = up[block].min(up[lower] - gap));
            }
            heights = down.iter().zip(up).map(|(down, up)| (down + up) / 2.0).collect();
        }
        // That leaves slack, which each block now takes up by itself.
        for _ in 0..100 {
            let mut highest = vec![f32::MIN; order.len()];
            for &block in &order {
                let lowest = self.0[block]
                    .iter()
                    .map(|&(lower, gap)| heights[lower] - gap)
                    .fold(f32::MAX, f32::min);
                heights[block] = wish(block, &heights).min(lowest).max(highest[block]);
                self.0[block].iter().for_each(|&(lower, gap)| {
                    highest[lower] = highest[lower].max(heights[block] + gap)
                });
            }
        }
        heights
    }
}

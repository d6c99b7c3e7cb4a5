//! A partition of states that can be refined in time proportional to the states that are marked.

use crate::StateId;

#[derive(Clone, Copy)]
struct Block {
    start: u32,
    /// The marked members are at `start..marked_end`.
    marked_end: u32,
    end: u32,
}

#[derive(Clone, Copy)]
struct Place {
    block: u32,
    index: u32,
}

const NO_BLOCK: u32 = u32::MAX;

pub(crate) struct Partition {
    /// Each block's members, side by side.
    members: Box<[StateId]>,
    places: Box<[Place]>,
    /// Has room for a block for each member.
    blocks: Box<[Block]>,
    len: usize,
    /// The blocks that have a marked member.
    touched: Vec<u32>,
}

impl Partition {
    /// Makes a block of each run of `members` that `same` holds together.
    pub(crate) fn new(
        state_count: usize,
        members: Vec<StateId>,
        same: impl Fn(&StateId, &StateId) -> bool,
    ) -> Self {
        let mut places: Box<[Place]> =
            vec![Place { block: NO_BLOCK, index: 0 }; state_count].into();
        let mut blocks: Box<[Block]> =
            vec![Block { start: 0, marked_end: 0, end: 0 }; members.len()].into();
        let (mut len, mut index) = (0, 0);
        for run in members.chunk_by(same) {
            blocks[len] = Block { start: index, marked_end: index, end: index + run.len() as u32 };
            for state in run {
                places[state.index()] = Place { block: len as u32, index };
                index += 1;
            }
            len += 1;
        }
        Self { members: members.into(), places, blocks, len, touched: Vec::new() }
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn block(&self, block: usize) -> &[StateId] {
        &self.members[self.blocks[block].start as usize..self.blocks[block].end as usize]
    }

    #[inline(always)]
    pub(crate) fn block_of(&self, state: StateId) -> Option<usize> {
        let block = self.places[state.index()].block;
        if block == NO_BLOCK { None } else { Some(block as usize) }
    }

    /// Marks a member that is not marked yet.
    #[inline(always)]
    pub(crate) fn mark(&mut self, state: StateId) {
        let place = self.places[state.index()];
        let block = &mut self.blocks[place.block as usize];
        if block.end - block.start == 1 {
            return;
        }
        if block.marked_end == block.start {
            self.touched.push(place.block);
        }
        let displaced = self.members[block.marked_end as usize];
        self.members[place.index as usize] = displaced;
        self.places[displaced.index()].index = place.index;
        self.members[block.marked_end as usize] = state;
        self.places[state.index()].index = block.marked_end;
        block.marked_end += 1;
    }

    /// Parts the marked members of each block from the others, and clears the marks. The smaller
    /// part becomes a new block, numbered after all the others. Returns whether any block split.
    pub(crate) fn split(&mut self) -> bool {
        let before = self.len;
        while let Some(number) = self.touched.pop() {
            let block = &mut self.blocks[number as usize];
            let Block { start, marked_end, end } = *block;
            let (smaller, larger) = if marked_end - start <= end - marked_end {
                (start..marked_end, marked_end..end)
            } else {
                (marked_end..end, start..marked_end)
            };
            *block = Block { start: larger.start, marked_end: larger.start, end: larger.end };
            if !smaller.is_empty() {
                self.blocks[self.len] =
                    Block { start: smaller.start, marked_end: smaller.start, end: smaller.end };
                for index in smaller {
                    self.places[self.members[index as usize].index()].block = self.len as u32;
                }
                self.len += 1;
            }
        }
        self.len > before
    }
}

//! Numbered sets of NFA states, stored compactly: they are most of a subset construction's memory.

use std::hash::Hasher;

use rustc_hash::FxHasher;

use crate::StateId;

const VACANT: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub(crate) struct StateSets {
    /// Each set as the gaps between its members, seven bits to a byte, low bits first.
    bytes: Vec<u8>,
    /// Set `n` is `bytes[bounds[n]..bounds[n + 1]]`.
    bounds: Vec<usize>,
    /// An open-addressed table of set numbers, at most half full.
    slots: Vec<u32>,
}

impl StateSets {
    pub(crate) fn new() -> Self {
        Self { bytes: Vec::new(), bounds: vec![0], slots: vec![VACANT; 16] }
    }

    pub(crate) fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    /// The number of a sorted set, which is the next number if the set is new.
    pub(crate) fn intern(&mut self, set: &[StateId]) -> StateId {
        let start = self.bytes.len();
        let mut previous = 0;
        for state in set {
            let mut gap = state.0 - previous;
            previous = state.0;
            while gap >= 0x80 {
                self.bytes.push(gap as u8 | 0x80);
                gap >>= 7;
            }
            self.bytes.push(gap as u8);
        }
        let slot = self.slot_of(&self.bytes[start..]);
        if self.slots[slot] != VACANT {
            self.bytes.truncate(start);
            return StateId(self.slots[slot]);
        }
        let id = StateId::new(self.len());
        self.slots[slot] = id.0;
        self.bounds.push(self.bytes.len());
        if self.len() * 2 > self.slots.len() {
            self.slots = vec![VACANT; self.slots.len() * 2];
            for number in 0..self.len() {
                let slot = self.slot_of(self.encoded(number));
                self.slots[slot] = number as u32;
            }
        }
        id
    }

    /// Replaces `members` by those of set `id`.
    pub(crate) fn read(&self, id: StateId, members: &mut Vec<StateId>) {
        members.clear();
        let (mut state, mut shift) = (0, 0);
        for &byte in self.encoded(id.index()) {
            state += ((byte & 0x7F) as u32) << shift;
            shift += 7;
            if byte < 0x80 {
                members.push(StateId(state));
                shift = 0;
            }
        }
    }

    fn encoded(&self, number: usize) -> &[u8] {
        &self.bytes[self.bounds[number]..self.bounds[number + 1]]
    }

    /// The slot that holds this set, or the vacant one where it belongs.
    fn slot_of(&self, encoded: &[u8]) -> usize {
        let mut hasher = FxHasher::default();
        hasher.write(encoded);
        let mask = self.slots.len() - 1;
        let mut slot = hasher.finish() as usize & mask;
        while self.slots[slot] != VACANT && self.encoded(self.slots[slot] as usize) != encoded {
            slot = (slot + 1) & mask;
        }
        slot
    }
}

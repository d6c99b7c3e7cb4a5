//! The stack of `push` and `pop`, which is cloned in constant time however deep it is.
//!
//! The top few entries lie in the lexer, so that ordinary nesting allocates nothing. Deeper ones lie
//! in a list of blocks that never change, and that clones share.

#[cfg(not(target_has_atomic = "ptr"))]
use alloc::rc::Rc as Shared;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc as Shared;

/// The entries in a block. The top holds twice as many, so that a `push` and a `pop` in turn never
/// move a block to and fro.
const BLOCK: usize = 4;

/// What a `push` leaves on the stack.
#[derive(Clone, Copy)]
pub(crate) struct Opener {
    /// The mode that `pop` returns to. A lexer has 256 modes at most.
    pub(crate) outer: u8,
    /// Where the token that pushed starts.
    pub(crate) start: usize,
}

#[derive(Clone, Default)]
pub(crate) struct ModeStack {
    /// The entries in use at the top. It is 0 only if the whole stack is empty.
    count: usize,
    outers: [u8; 2 * BLOCK],
    starts: [usize; 2 * BLOCK],
    below: Option<Shared<Block>>,
    /// The blocks down from this depth are from another text, and their entries start at this offset.
    foreign: (usize, usize),
}

struct Block {
    outers: [u8; BLOCK],
    starts: [usize; BLOCK],
    /// The entries in this block and below it.
    depth: usize,
    /// A hash of their modes, which tells deep stacks apart at once.
    digest: u64,
    below: Option<Shared<Block>>,
}

impl ModeStack {
    #[inline]
    pub(crate) fn depth(&self) -> usize {
        self.count + self.below.as_ref().map_or(0, |block| block.depth)
    }

    #[inline(always)]
    pub(crate) fn top(&self) -> Option<Opener> {
        let index = self.count.checked_sub(1)? % (2 * BLOCK);
        Some(Opener { outer: self.outers[index], start: self.starts[index] })
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, opener: Opener) {
        if self.count >= 2 * BLOCK {
            self.spill();
        }
        let index = self.count % (2 * BLOCK);
        (self.outers[index], self.starts[index]) = (opener.outer, opener.start);
        self.count += 1;
    }

    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Option<Opener> {
        let opener = self.top()?;
        self.count -= 1;
        if self.below.is_some() && self.count == 0 {
            self.refill();
        }
        Some(opener)
    }

    /// From the top to the bottom.
    pub(crate) fn openers(&self) -> impl Iterator<Item = Opener> + '_ {
        let top = (0..self.count).rev().map(|index| (self.outers[index], self.starts[index]));
        let blocks = self.blocks().map(|block| block.outers.into_iter().zip(self.starts_of(block)));
        top.chain(blocks.flat_map(Iterator::rev)).map(|(outer, start)| Opener { outer, start })
    }

    /// Lets every entry start at `offset`.
    pub(crate) fn open_at(&mut self, offset: usize) {
        (self.starts, self.foreign) = ([offset; 2 * BLOCK], (self.depth() - self.count, offset));
    }

    /// Whether a stack of the same depth holds the same modes.
    pub(crate) fn has_modes_of(&self, other: &Self) -> bool {
        let count = self.count.max(other.count);
        let [tops, other_tops] =
            [self, other].map(|stack| stack.openers().take(count).map(|opener| opener.outer));
        let [blocks, other_blocks] =
            [self, other].map(|stack| stack.blocks().skip((count - stack.count) / BLOCK));
        let mut unshared = blocks.zip(other_blocks).take_while(|(a, b)| !core::ptr::eq(*a, *b));
        tops.eq(other_tops) && unshared.all(|(a, b)| (a.digest, a.outers) == (b.digest, b.outers))
    }

    fn blocks(&self) -> impl Iterator<Item = &Block> {
        core::iter::successors(self.below.as_deref(), |block| block.below.as_deref())
    }

    fn starts_of(&self, block: &Block) -> [usize; BLOCK] {
        if block.depth <= self.foreign.0 { [self.foreign.1; BLOCK] } else { block.starts }
    }

    #[cold]
    fn spill(&mut self) {
        let outers = core::array::from_fn(|index| self.outers[index]);
        let below = self.below.as_ref().map_or(0, |block| block.digest);
        let digest = below.rotate_left(29) ^ u64::from(u32::from_le_bytes(outers));
        self.below = Some(Shared::new(Block {
            outers,
            digest: digest.wrapping_mul(0x9E37_79B9_7F4A_7C15),
            starts: core::array::from_fn(|index| self.starts[index]),
            depth: self.depth() - BLOCK,
            below: self.below.take(),
        }));
        self.outers.copy_within(BLOCK.., 0);
        self.starts.copy_within(BLOCK.., 0);
        self.count = BLOCK;
    }

    #[cold]
    fn refill(&mut self) {
        if let Some(block) = self.below.take() {
            self.outers[..BLOCK].copy_from_slice(&block.outers);
            let starts = self.starts_of(&block);
            self.starts[..BLOCK].copy_from_slice(&starts);
            self.foreign.0 = self.foreign.0.min(block.depth - BLOCK);
            (self.count, self.below) = (BLOCK, block.below.clone());
        }
    }
}

/// Without this, dropping a deep stack would take a call for each block.
impl Drop for Block {
    fn drop(&mut self) {
        let mut below = self.below.take();
        while let Some(mut block) = below.and_then(Shared::into_inner) {
            below = block.below.take();
        }
    }
}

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
}

struct Block {
    outers: [u8; BLOCK],
    starts: [usize; BLOCK],
    /// The entries in this block and below it.
    depth: usize,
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

    #[cold]
    fn spill(&mut self) {
        self.below = Some(Shared::new(Block {
            outers: core::array::from_fn(|index| self.outers[index]),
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
            self.starts[..BLOCK].copy_from_slice(&block.starts);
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

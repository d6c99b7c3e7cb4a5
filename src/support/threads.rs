//! Lists of scans that run side by side. No list holds more scans than the DFA has states.

/// A scan in progress. The meaning of `outcome` and `at` depends on the list; see [`super::Walk`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Thread {
    pub(crate) state: u32,
    pub(crate) outcome: u32,
    pub(crate) at: usize,
}

pub trait Threads {
    fn all(&self) -> &[Thread];
    fn all_mut(&mut self) -> &mut [Thread];
    fn push(&mut self, thread: Thread);
    fn truncate(&mut self, length: usize);
    fn is_empty(&self) -> bool;
}

/// A list within the lexer, for the usual DFA, whose capacity the generator has worked out.
#[derive(Clone, Debug, Default)]
pub struct Inline<const CAPACITY: usize> {
    length: usize,
    /// Filled on first use, so that making a lexer writes nothing here.
    slots: Option<[Thread; CAPACITY]>,
}

impl<const CAPACITY: usize> Threads for Inline<CAPACITY> {
    #[inline]
    fn all(&self) -> &[Thread] {
        self.slots.as_ref().map_or(&[], |slots| &slots[..self.length])
    }

    fn all_mut(&mut self) -> &mut [Thread] {
        self.slots.as_mut().map_or(&mut [], |slots| &mut slots[..self.length])
    }

    fn push(&mut self, thread: Thread) {
        match &mut self.slots {
            Some(slots) => slots[self.length] = thread,
            None => self.slots = Some([thread; CAPACITY]),
        }
        self.length += 1;
    }

    fn truncate(&mut self, length: usize) {
        self.length = length;
    }

    #[inline(always)]
    fn is_empty(&self) -> bool {
        self.length == 0
    }
}

/// A list on the heap, for a DFA whose list would not fit on the stack.
#[cfg(feature = "alloc")]
pub type Spilled = alloc::vec::Vec<Thread>;

#[cfg(feature = "alloc")]
impl Threads for Spilled {
    #[inline]
    fn all(&self) -> &[Thread] {
        self
    }

    fn all_mut(&mut self) -> &mut [Thread] {
        self
    }

    fn push(&mut self, thread: Thread) {
        Self::push(self, thread);
    }

    fn truncate(&mut self, length: usize) {
        Self::truncate(self, length);
    }

    #[inline(always)]
    fn is_empty(&self) -> bool {
        Self::is_empty(self)
    }
}

/// Earlier scans whose outcomes are known, all advanced to the offset `at`.
#[derive(Clone, Debug, Default)]
pub struct Memo<L: ?Sized> {
    pub(crate) at: usize,
    pub(crate) threads: L,
}

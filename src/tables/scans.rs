//! Lists of scans that run side by side. No list holds more scans than the DFA has states.

/// A scan in progress. The meaning of `outcome` and `at` depends on the list; see `walk`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Scan {
    pub(crate) state: u32,
    pub(crate) outcome: u32,
    pub(crate) at: usize,
}

pub trait Scans {
    fn all(&self) -> &[Scan];
    fn all_mut(&mut self) -> &mut [Scan];
    fn push(&mut self, scan: Scan);
    fn truncate(&mut self, length: usize);
    fn is_empty(&self) -> bool;
}

/// A list within the lexer, for the usual DFA, whose capacity the generator has worked out.
#[derive(Clone, Debug, Default)]
pub struct Inline<const CAPACITY: usize> {
    length: usize,
    /// Filled on first use, so that making a lexer writes nothing here.
    slots: Option<[Scan; CAPACITY]>,
}

impl<const CAPACITY: usize> Scans for Inline<CAPACITY> {
    #[inline]
    fn all(&self) -> &[Scan] {
        self.slots.as_ref().map_or(&[], |slots| &slots[..self.length])
    }

    fn all_mut(&mut self) -> &mut [Scan] {
        self.slots.as_mut().map_or(&mut [], |slots| &mut slots[..self.length])
    }

    fn push(&mut self, scan: Scan) {
        match &mut self.slots {
            Some(slots) => slots[self.length] = scan,
            None => self.slots = Some([scan; CAPACITY]),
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
pub type Spilled = alloc::vec::Vec<Scan>;

#[cfg(feature = "alloc")]
impl Scans for Spilled {
    #[inline]
    fn all(&self) -> &[Scan] {
        self
    }

    fn all_mut(&mut self) -> &mut [Scan] {
        self
    }

    fn push(&mut self, scan: Scan) {
        Self::push(self, scan);
    }

    fn truncate(&mut self, length: usize) {
        Self::truncate(self, length);
    }

    #[inline(always)]
    fn is_empty(&self) -> bool {
        Self::is_empty(self)
    }
}

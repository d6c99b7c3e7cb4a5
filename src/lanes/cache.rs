//! What outlives a lexer, since a program makes one for each file: the tables, which all threads
//! share, and each thread's buffers and policies.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::panic::Location;
use core::sync::atomic::{AtomicUsize, Ordering};
use std::sync::OnceLock;

use super::matches::Matches;
use super::policy::Policy;
use super::speculation::Scratch;
use super::table::Table;
use crate::tables::dfa::Tables;

/// An entry in the list of every mode that lanes were wanted for.
pub(super) struct Mode {
    tables: &'static Tables,
    mode: u32,
    /// The bytes on which the table would have been of use so far.
    wanted: AtomicUsize,
    /// It holds `None` if the table is too large.
    table: OnceLock<Option<Table>>,
    next: OnceLock<Box<Mode>>,
}

impl Mode {
    pub(super) fn find(tables: &'static Tables, mode: u32) -> &'static Self {
        static FIRST: OnceLock<Box<Mode>> = OnceLock::new();
        let mut link = &FIRST;
        loop {
            let entry = link.get_or_init(|| {
                let (wanted, table, next) = Default::default();
                Box::new(Self { tables, mode, wanted, table, next })
            });
            if core::ptr::eq(entry.tables, tables) && entry.mode == mode {
                return entry;
            }
            link = &entry.next;
        }
    }

    /// The table, once the bytes so far and the `left` ones repay composing it. Without it, the
    /// caller is to ask again after `stretch` bytes.
    pub(super) fn table(&self, left: usize, stretch: usize) -> Option<&Table> {
        if let Some(table) = self.table.get() {
            return table.as_ref();
        }
        let past = self.wanted.fetch_add(left.min(stretch), Ordering::Relaxed);
        if past.saturating_add(left) < Table::cost(self.tables) {
            return None;
        }
        self.table.get_or_init(|| Table::new(self.tables, self.mode)).as_ref()
    }
}

/// Enough for `par_fill` on two threads. More is left to the allocator.
const MOST_SPARES: usize = 10;

#[derive(Default)]
pub(super) struct Local {
    pub(super) scratch: Box<Scratch>,
    spares: Vec<Matches>,
    policies: Vec<(&'static Tables, &'static Location<'static>, Policy)>,
}

impl Local {
    /// Does nothing on a thread that is ending. `work` runs none of the user's code.
    pub(super) fn with<R>(work: impl FnOnce(&mut Self) -> R) -> Option<R> {
        std::thread_local!(static LOCAL: RefCell<Local> = RefCell::default());
        LOCAL.try_with(|local| work(&mut *local.try_borrow_mut().ok()?).into()).ok()?
    }

    /// The policy for one definition and one place in the program.
    pub(super) fn policy(
        &mut self,
        tables: &'static Tables,
        caller: &'static Location<'static>,
    ) -> &mut Policy {
        let is_known = |known: &(&Tables, &Location<'_>, _)| {
            core::ptr::eq(known.0, tables) && core::ptr::eq(known.1, caller)
        };
        let index = self.policies.iter().position(is_known).unwrap_or_else(|| {
            self.policies.push((tables, caller, Policy::NEW));
            self.policies.len() - 1
        });
        &mut self.policies[index].2
    }

    pub(super) fn take_spare(&mut self) -> Option<Matches> {
        self.spares.pop()
    }

    pub(super) fn keep_spare(&mut self, matches: Matches) {
        if self.spares.len() < MOST_SPARES {
            self.spares.push(matches);
        }
    }
}

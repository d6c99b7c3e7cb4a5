//! Distinct 32-bit id types.

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub(crate) u32);

        impl $name {
            /// The id with this index. A [`Limit`](crate::Limit) keeps indices within 32 bits.
            #[inline(always)]
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// The id as an index, counted from 0.
            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

id! {
    /// A state of one automaton.
    StateId
}
id! {
    /// A letter of an automaton's alphabet.
    Symbol
}
id! {
    /// What an accepting state accepts. In a lexer it names a rule, and the lowest label wins.
    Label
}

impl Label {
    /// The label of an automaton that only accepts or rejects.
    pub const ACCEPT: Self = Self(0);
}

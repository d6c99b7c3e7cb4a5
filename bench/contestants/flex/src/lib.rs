//! The grammars in flex.

include!(concat!(env!("OUT_DIR"), "/lexers.rs"));

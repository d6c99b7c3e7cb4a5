//! The grammars in re2c.

include!(concat!(env!("OUT_DIR"), "/lexers.rs"));

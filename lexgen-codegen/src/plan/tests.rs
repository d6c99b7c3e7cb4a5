//! The plans of small definitions.

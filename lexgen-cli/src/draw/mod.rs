//! Pictures: what to draw ([`Diagram`]), where ([`Layout`]), and the drawing ([`svg`]).

mod diagram;
mod heights;
mod layers;
mod layout;
mod ports;
mod svg;

pub use diagram::Diagram;
pub use layout::Layout;
pub use svg::{poster, svg};

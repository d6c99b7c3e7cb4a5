//! Published crates that use logos, with that one dependency swapped for `lexgen-logos`.

mod builds;
mod checkout;
mod list;
mod patterns;
mod speed;
mod tests;

pub use builds::measure as builds;
pub use list::ALL;
pub use speed::measure as speed;
pub use tests::run as tests;

//! What panes and overlays draw with.

mod border;
mod canvas;
mod hint;
pub mod markdown;

pub use border::Border;
pub use canvas::{Canvas, cut_bottom, cut_right};
pub use hint::{Hint, Hints};

//! What the physics, the figures and the program all need.

pub mod machine;
pub mod notation;
pub mod picture;
pub mod watch;

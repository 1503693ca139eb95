mod kinds;
pub(super) mod mathematics;
mod paths;

//! What the rest of the program may ask about the place in which it runs.

pub(crate) struct Abilities {
    /// Whether files have paths that can be typed. If not, they are picked and downloaded.
    pub has_folders: bool,
    /// Whether there is an address that can hold the settings.
    pub has_address: bool,
    pub can_quit: bool,
    /// Whether copying goes through the page, which says later whether it was allowed to.
    pub may_refuse_copies: bool,
}

/// What this copy of the program has been started for.
#[allow(dead_code, reason = "each platform has only some of them")]
pub(crate) enum Role {
    /// To do what its arguments say.
    Command,
    /// To be the window in a web page.
    Page,
    /// To wait for work from that page.
    Helper,
}

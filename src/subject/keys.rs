//! The keys that the views of every subject share.

use figure::RangeLocks;

use super::{Colouring, Staging, declare_keys};

declare_keys! {
    COLOUR_KEYS: Colouring;
    COLOUR = (Drawing, "colour", "What the crystal's colour shows", |d| Slot::Word(d))
        => Widget::new("Colour", "What the colour of the crystal shows."),
}

declare_keys! {
    LOCK_KEYS: RangeLocks;
    X_RANGE = (Drawing, "x-range", "Locks the x axes, with ; between panels", |d| Slot::Ranges(&mut d.x)),
    Y_RANGE = (Drawing, "y-range", "Locks the y axes, with ; between panels", |d| Slot::Ranges(&mut d.y)),
    COLOUR_RANGE = (Drawing, "colour-range", "Locks the colour bar", |d| Slot::Range(&mut d.colour))
        => Widget::new("Colour range", "The two ends of the colour bar.").wide(10.0),
}

declare_keys! {
    STAGING_KEYS: Staging;
    PANELS = (Staging, "panels", "The panels to keep", |d| Slot::List(&mut d.panels)),
    TITLES = (Staging, "titles", "New titles for the panels, with ; between them", |d| Slot::List(&mut d.titles)),
    HIDE = (Staging, "hide", "What to leave out", |d| Slot::List(&mut d.hidden)),
    POINT = (Staging, "point", "Labels with arrows, with ; between them", |d| Slot::List(&mut d.pointers)),
    GHOST = (Staging, "ghost", "Draws the pinned needle as “before”", |d| Slot::Switch(&mut d.has_ghost)),
    WHY = (Detail, "why", "Shows the reason behind the view's result", |d| Slot::Switch(&mut d.shows_why))
        => Widget::new("Show why", "Draw the reason behind this result."),
}

//! A figure that has been given its size.

use crate::{Drawing, Group, Item, Rect, Viewport};

pub struct Layout {
    pub drawing: Drawing,
    /// The frame of each panel, in the order of [`Figure::panels`](crate::Figure::panels).
    pub frames: Vec<Viewport>,
}

impl Layout {
    /// Neighbouring layers of the same name share a group.
    pub(super) fn add(&mut self, name: &str, clip: Option<Rect>, items: Vec<Item>) {
        match self.drawing.groups.last_mut() {
            _ if items.is_empty() => {}
            Some(last) if last.name == name => last.items.extend(items),
            _ => self.drawing.groups.push(Group { name: name.to_owned(), clip, items }),
        }
    }
}

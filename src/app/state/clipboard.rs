//! Copying to the clipboard, and saying whether that worked.

use figure::write::Bitmap;
use serde::{Deserialize, Serialize};

use super::notices::Notices;
use crate::platform::{ABILITIES, page};

#[derive(Serialize, Deserialize)]
pub enum Clipping {
    Text(String),
    /// A picture in the form that the toolkit takes, and in the form that a page takes.
    Pixels(Bitmap),
    Png(#[serde(with = "serde_bytes")] Vec<u8>),
    /// Another program has put it on the clipboard already.
    Delivered,
}

#[derive(Default)]
pub struct Clipboard {
    /// The name of what is being copied, and what the user can do if that fails.
    pending: Option<(&'static str, &'static str)>,
}

impl Clipboard {
    pub fn copy(
        &mut self,
        context: &egui::Context,
        name: &'static str,
        way_out: &'static str,
        clipping: Clipping,
    ) {
        self.pending = Some((name, way_out));
        match clipping {
            Clipping::Text(text) if ABILITIES.may_refuse_copies => {
                page::copy("text/plain", text.into_bytes())
            }
            Clipping::Text(text) => context.copy_text(text),
            Clipping::Pixels(bitmap) => context.copy_image(image(&bitmap)),
            Clipping::Png(bytes) => page::copy("image/png", bytes),
            Clipping::Delivered => {}
        }
    }

    /// Tells the outcome, once there is one.
    pub fn follow(&mut self, notices: &mut Notices) {
        let Some((name, way_out)) = self.pending else { return };
        match if ABILITIES.may_refuse_copies { page::was_copied() } else { Some(true) } {
            Some(true) => notices.tell(format!("The {name} is on the clipboard.")),
            Some(false) => notices
                .warn(format!("The browser did not let this page copy the {name}. {way_out}")),
            None => return,
        }
        self.pending = None;
    }
}

pub fn image(bitmap: &Bitmap) -> egui::ColorImage {
    let size = [bitmap.width, bitmap.height].map(|side| side as usize);
    egui::ColorImage::from_rgba_unmultiplied(size, &bitmap.pixels)
}

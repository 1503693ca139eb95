//! The small pictures of the kept states. They are made in the background, one after the other.

use egui::TextureHandle;
use figure::Theme;

use crate::app::Shared;
use crate::export::thumbnails::{self, THUMBNAIL_SIZE};
use crate::settings::Settings;
use crate::subject::WorkError;
use crate::worker::Task;

#[derive(Default)]
pub struct Previews {
    made: Vec<Preview>,
    /// The work on the last of those.
    task: Option<Task<Vec<u8>>>,
}

struct Preview {
    settings: Settings,
    theme: Theme,
    /// It is `None` while the picture is being made, and if that has failed.
    texture: Option<TextureHandle>,
}

impl Previews {
    /// Takes in the picture that is finished.
    pub fn poll(&mut self, context: &egui::Context) {
        if let Some(Ok(pixels)) = Task::finish(&mut self.task)
            && let Some(last) = self.made.last_mut()
        {
            let image = egui::ColorImage::from_rgba_unmultiplied(THUMBNAIL_SIZE, &pixels);
            last.texture =
                Some(context.load_texture("kept state", image, egui::TextureOptions::LINEAR));
        }
    }

    /// The picture of a state, if there is one yet.
    pub fn of(
        &mut self,
        settings: &Settings,
        theme: Theme,
        shared: &Shared,
    ) -> Option<TextureHandle> {
        if let Some(made) =
            self.made.iter().find(|made| made.theme == theme && made.settings == *settings)
        {
            return made.texture.clone();
        }
        if self.task.is_none() {
            let is_kept = |made: &Preview| {
                shared.document.tray.iter().any(|state| state.settings == made.settings)
            };
            self.made.retain(|made| made.theme == theme && is_kept(made));
            self.made.push(Preview { settings: settings.clone(), theme, texture: None });
            let input = (settings.clone(), shared.results.clone(), theme == Theme::Dark);
            self.task =
                Some(Task::start(&shared.wake, input, |(settings, known, is_dark), reporter| {
                    let theme = if is_dark { Theme::Dark } else { Theme::Light };
                    Ok::<_, WorkError>(thumbnails::of_state(&settings, known, theme, reporter))
                }));
        }
        None
    }

    pub fn is_busy(&self) -> bool {
        self.task.is_some()
    }
}

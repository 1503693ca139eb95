//! A window of the program's own.

use std::panic;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use base::watch::guarded;

use super::system::prefers_dark;

#[derive(Debug, thiserror::Error)]
pub(crate) enum WindowError {
    #[error(
        "there is no display to open a window on; `needles solve` and `needles figure` work without one"
    )]
    NoDisplay,
    #[error(
        "the window needs OpenGL and the system's display libraries ({0}); `needles solve` and `needles figure` work without them"
    )]
    NoGraphics(String),
    #[error("the window failed: {0}")]
    Failed(String),
}

/// Runs the window until it is closed.
pub(crate) fn run(
    least_size: egui::Vec2,
    icon: fn() -> Result<egui::IconData, String>,
    create: impl FnOnce(&egui::Context) -> Box<dyn eframe::App> + 'static,
) -> Result<(), WindowError> {
    let viewport = egui::ViewportBuilder::default()
        .with_title("Needles")
        .with_app_id("needles")
        .with_inner_size([1360.0, 840.0])
        .with_min_inner_size(least_size)
        .with_icon(icon().map_err(WindowError::Failed)?);
    let desktop_theme = if prefers_dark() { egui::Theme::Dark } else { egui::Theme::Light };

    // A missing system library makes the toolkit panic. Until the window is up, say so in our words.
    let has_opened = Arc::new(AtomicBool::new(false));
    let usual_hook = panic::take_hook();
    let is_up = Arc::clone(&has_opened);
    panic::set_hook(Box::new(move |panic| {
        if is_up.load(Ordering::Relaxed) {
            usual_hook(panic);
        }
    }));
    let create = |context: &eframe::CreationContext<'_>| {
        has_opened.store(true, Ordering::Relaxed);
        // On Linux the toolkit knows no theme, and takes this one.
        context.egui_ctx.options_mut(|options| options.fallback_theme = desktop_theme);
        Ok(create(&context.egui_ctx))
    };
    let options = eframe::NativeOptions { viewport, ..Default::default() };
    let reason = match guarded(|| eframe::run_native("needles", options, Box::new(create))) {
        Ok(Ok(())) => return Ok(()),
        Ok(Err(eframe::Error::WinitEventLoop(_))) if !has_opened.load(Ordering::Relaxed) => {
            return Err(WindowError::NoDisplay);
        }
        Ok(Err(eframe::Error::NoGlutinConfigs(..))) => "no driver was found".to_owned(),
        Ok(Err(error)) => error.to_string(),
        Err(panic) => panic,
    };
    let reason = reason.lines().next().unwrap_or_default().to_owned();
    if has_opened.load(Ordering::Relaxed) {
        Err(WindowError::Failed(reason))
    } else {
        Err(WindowError::NoGraphics(reason))
    }
}

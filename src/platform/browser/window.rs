//! The window on the page's canvas.

use std::convert::Infallible;

use super::host;

/// Returns at once, and the window lives on. The page has its own size and icon, and tells of a failure.
pub(crate) fn run(
    _least_size: egui::Vec2,
    _icon: fn() -> Result<egui::IconData, String>,
    create: impl FnOnce(&egui::Context) -> Box<dyn eframe::App> + 'static,
) -> Result<(), Infallible> {
    wasm_bindgen_futures::spawn_local(async {
        let create = |context: &eframe::CreationContext<'_>| Ok(create(&context.egui_ctx));
        let runner = eframe::WebRunner::new();
        let start = runner.start(host::canvas(), eframe::WebOptions::default(), Box::new(create));
        host::opened(start.await.err().map(|thrown| host::error(thrown).to_string()));
    });
    Ok(())
}

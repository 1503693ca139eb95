//! What a test in a real browser is told, since all that it could see is a canvas.

use serde_json::{Value, json};

use super::window::Window;
use crate::platform::page;
use crate::subject::needle::tables::json;

/// Tells the name and the place of every widget.
struct Widgets;

impl egui::Plugin for Widgets {
    fn debug_name(&self) -> &'static str {
        "probe"
    }

    fn output_hook(&mut self, _: &egui::Context, output: &mut egui::FullOutput) {
        let nodes = output.platform_output.accesskit_update.iter().flat_map(|update| &update.nodes);
        let widgets = nodes.filter_map(|(_, node)| {
            let rect = node.bounds()?;
            Some(json!({
                "name": node.label().or(node.value())?,
                "role": format!("{:?}", node.role()),
                "rect": [rect.x0, rect.y0, rect.x1, rect.y1],
                "enabled": !node.is_disabled(),
            }))
        });
        page::tell_probe("widgets", &Value::from_iter(widgets).to_string());
    }
}

pub fn install(context: &egui::Context) {
    if page::probe_wants("widgets") {
        context.enable_accesskit();
        context.add_plugin(Widgets);
    }
}

impl Window {
    pub(super) fn tell_probe(&self, context: &egui::Context) {
        if page::probe_wants("state") {
            let solution =
                self.shared.results.needle.optimum.as_ref().and_then(|needle| needle.solution);
            let scene = self.shared.scene(Default::default());
            let state = json!({
                "frame": context.cumulative_frame_nr(),
                "busy": self.is_busy(),
                "solution": solution.map(|solution| json::solution(&scene, &solution, None, None)),
            });
            page::tell_probe("state", &state.to_string());
        }
    }
}

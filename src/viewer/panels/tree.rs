//! The panel on the left: the assembly tree and the objects, with their visibility.

use egui::{Button, Panel, RichText, ScrollArea, Sense, Ui, vec2};

use super::{WARNING, grouped, heading, note};
use crate::model::{Model, Object, Shape};
use crate::render::hud::{color_of, one_line};
use crate::render::palette::to_egui;
use crate::viewer::editor::Selection;
use crate::viewer::session::Session;

const ROW_HEIGHT: f32 = 18.0;
const INDENT: f32 = 12.0;
const MAX_REMARKS: usize = 100;

#[derive(Default)]
pub struct Tree {
    roots: Vec<usize>,
    /// For each node.
    children: Vec<Vec<usize>>,
    expanded: Vec<bool>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Row {
    depth: usize,
    node: usize,
    /// One of the objects of the node's part; with none, the row is the node's own.
    object: Option<usize>,
}

pub fn object_name(object: &Object, index: usize) -> String {
    match (object.name(), object.shape()) {
        ("", Shape::Curve(_)) => format!("Curve {index}"),
        ("", Shape::Face(_)) => format!("Face {index}"),
        ("", Shape::Implicit(_)) => format!("Implicit surface {index}"),
        (name, _) => one_line(name),
    }
}

fn node_name(model: &Model, index: usize) -> String {
    let node = &model.nodes()[index];
    let name =
        [&*node.name, node.part.map_or("", |part| model.parts()[part].name())].into_iter().find(|it| !it.is_empty());
    name.map_or_else(|| node.part.map_or("Group".into(), |part| format!("Part {part}")), one_line)
}

impl Tree {
    /// It starts open down to the first node that branches.
    pub fn new(model: &Model) -> Self {
        let count = model.nodes().len();
        let mut tree = Self { roots: Vec::new(), children: vec![Vec::new(); count], expanded: vec![false; count] };
        for (index, node) in model.nodes().iter().enumerate() {
            node.parent.map_or(&mut tree.roots, |parent| &mut tree.children[parent]).push(index);
        }
        let mut level = &tree.roots;
        while let [only] = level[..] {
            tree.expanded[only] = true;
            level = &tree.children[only];
        }
        tree
    }

    fn rows(&self, model: &Model) -> Vec<Row> {
        // A plain model's one nameless node is not worth a row.
        let is_plain = matches!(model.nodes(), [only] if only.name.is_empty());
        let (mut rows, mut waiting) = (Vec::new(), Vec::from_iter(self.roots.iter().rev().map(|&node| (node, 0))));
        while let Some((node, depth)) = waiting.pop() {
            rows.extend((!is_plain).then_some(Row { depth, node, object: None }));
            if self.expanded[node] {
                let depth = depth + usize::from(!is_plain);
                let objects = model.nodes()[node].part.map_or(0..0, |part| model.parts()[part].objects());
                rows.extend(objects.map(|object| Row { depth, node, object: Some(object) }));
                waiting.extend(self.children[node].iter().rev().map(|&child| (child, depth)));
            }
        }
        rows
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        Panel::left("objects").default_size(200.0).size_range(140.0..=480.0).show(ui, |ui| {
            let model = session.editor.scene.model();
            heading(ui, "Model");
            let unit = model.unit().map_or(String::new(), |unit| format!(", in {}", unit.symbol()));
            let count = model.objects().len() as u64;
            note(ui, format!("{} object{}{unit}", grouped(count), if count == 1 { "" } else { "s" }));
            remarks(ui, &session.remarks);
            let rows = self.rows(model);
            ui.spacing_mut().item_spacing = vec2(3.0, 3.0);
            ScrollArea::vertical().auto_shrink(false).show_rows(ui, ROW_HEIGHT, rows.len(), |ui, seen| {
                for &row in &rows[seen] {
                    ui.horizontal(|ui| {
                        ui.spacing_mut().button_padding = vec2(4.0, 0.0);
                        ui.add_space(INDENT * row.depth.min(12) as f32);
                        match row.object {
                            Some(object) => object_row(ui, session, row.node, object),
                            None => self.node_row(ui, session, row.node),
                        }
                    });
                }
            });
        });
    }

    fn node_row(&mut self, ui: &mut Ui, session: &mut Session, node: usize) {
        let arrow = ui.allocate_response(vec2(12.0, 12.0), Sense::click());
        egui::collapsing_header::paint_default_icon(ui, self.expanded[node].into(), &arrow);
        visibility(ui, &mut session.editor.scene.hidden.nodes[node]);
        let holds_selection = session.editor.selection().is_some_and(|it| it.copy.node == node) && !self.expanded[node];
        let name =
            ui.add(Button::selectable(holds_selection, node_name(session.editor.scene.model(), node)).truncate());
        self.expanded[node] ^= arrow.clicked() || name.clicked();
    }
}

fn object_row(ui: &mut Ui, session: &mut Session, node: usize, index: usize) {
    visibility(ui, &mut session.editor.scene.hidden.objects[index]);
    let model = session.editor.scene.model();
    let (object, swatch) = (&model.objects()[index], ui.allocate_space(vec2(10.0, 10.0)).1);
    ui.painter().circle_filled(swatch.center(), 4.0, to_egui(color_of(object)));
    let is_selected = session.editor.selection().is_some_and(|it| (it.copy.node, it.object) == (node, index));
    if ui.add(Button::selectable(is_selected, object_name(object, index)).truncate()).clicked() {
        let copy = model.placements().into_iter().find(|copy| copy.node == node).filter(|_| !is_selected);
        session.select(copy.map(|copy| Selection { copy: copy.into(), object: index, handle: None }));
    }
}

fn visibility(ui: &mut Ui, hidden: &mut bool) {
    *hidden ^= ui.add(egui::Checkbox::without_text(&mut !*hidden)).changed();
}

fn remarks(ui: &mut Ui, remarks: &[String]) {
    if remarks.is_empty() {
        return;
    }
    let title = RichText::new(format!("Warnings: {}", remarks.len())).color(WARNING);
    egui::CollapsingHeader::new(title).id_salt("remarks").show(ui, |ui| {
        ScrollArea::vertical().max_height(160.0).show(ui, |ui| {
            remarks.iter().take(MAX_REMARKS).for_each(|remark| note(ui, remark));
        });
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::read;

    #[test]
    fn an_assembly_opens_to_its_first_branch_and_lists_objects_under_their_node() {
        let scene = br#"{"parts": [{"name": "ball", "objects": [{"type": "sphere", "radius": 1}]}],
            "nodes": [{"name": "top"}, {"parent": 0, "part": 0}, {"parent": 0, "name": "arm"},
                      {"parent": 2, "part": 0}]}"#;
        let model = read::bytes("scene.json", scene).unwrap();
        let mut tree = Tree::new(&model);
        let lines = |tree: &Tree| {
            let name =
                |row: Row| row.object.map_or(node_name(&model, row.node), |it| object_name(&model.objects()[it], it));
            tree.rows(&model).into_iter().map(|row| "-".repeat(row.depth) + &name(row)).collect::<Vec<_>>()
        };
        assert_eq!(lines(&tree), ["top", "-ball", "-arm"]);
        tree.expanded.fill(true);
        assert_eq!(lines(&tree), ["top", "-ball", "--Face 0", "-arm", "--ball", "---Face 0"]);
    }
}

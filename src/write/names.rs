//! Which names a file carries, and how they stay text in it.

use crate::model::{Model, Placement, Shape};

/// What a placed copy is called: by its node, or else by its part.
pub(super) fn of_placement<'a>(model: &'a Model, placement: &Placement) -> &'a str {
    match model.nodes()[placement.node].name.as_str() {
        "" => model.parts()[placement.part].name(),
        name => name,
    }
}

/// What a part is called: by its own name, or else by the one that all its objects have.
pub(super) fn of_part(model: &Model, part: usize) -> &str {
    let part = &model.parts()[part];
    match &model.objects()[part.objects()] {
        [first, rest @ ..] if part.name().is_empty() && rest.iter().all(|other| other.name() == first.name()) => {
            first.name()
        }
        _ => part.name(),
    }
}

/// What the whole model is called: by its one root.
pub(super) fn of_model(model: &Model) -> &str {
    let mut roots = model.nodes().iter().filter(|node| node.parent.is_none());
    match (roots.next(), roots.next()) {
        (Some(root), None) => match root.part {
            Some(part) if root.name.is_empty() => of_part(model, part),
            _ => &root.name,
        },
        _ => "",
    }
}

/// Whether a part's objects are things of their own. The faces of a CAD solid are not: listing
/// each under its entity number would bury the assembly.
pub(super) fn lists_objects(model: &Model, part: usize) -> bool {
    let objects = &model.objects()[model.parts()[part].objects()];
    !objects.iter().any(|object| matches!(object.shape(), Shape::Face(face) if face.has_edges()))
}

/// Whether some reader or terminal takes the character for more than text.
pub(super) fn is_control(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}' | '\u{2029}' | '\u{FFFE}' | '\u{FFFF}')
}

/// A name for the rest of an OBJ line, where a final backslash would join the next line to it.
pub(super) fn one_line(name: &str) -> String {
    let line = name.replace(is_control, " ");
    match line.trim() {
        "" => "unnamed".into(),
        line if line.ends_with('\\') => format!("{line}_"),
        line => line.into(),
    }
}

/// A name as one short ASCII token, which is all that STL readers agree on.
pub(super) fn one_word(name: &str) -> String {
    const MAX_LENGTH: usize = 64;
    let name = if name.is_empty() { "knotmesh" } else { name };
    name.chars().take(MAX_LENGTH).map(|character| if character.is_ascii_graphic() { character } else { '_' }).collect()
}

/// A name for an XML attribute or element. What XML cannot hold at all becomes a space.
pub(super) fn xml(name: &str) -> String {
    let mut escaped = String::with_capacity(name.len());
    for character in name.chars() {
        match character {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\'' | '\t' | '\n' | '\r' => escaped.push_str(&format!("&#{};", u32::from(character))),
            _ => escaped.push(if is_control(character) { ' ' } else { character }),
        }
    }
    escaped
}

//! A part's bodies, under the key `bodies`.

use super::tidy::Tidy;
use crate::brep::{Body, BodyKind, Builder, FaceId, Shell};
use crate::model::Shape;
use crate::read::Fault;
use crate::read::json::{Fields, Json};

/// Adds them to a part that has all its objects.
pub(super) fn read(part: &Fields, brep: &mut Builder) -> Result<(), Fault> {
    let face = |json: Json| match json.whole()? {
        index
            if brep
                .objects
                .get(index)
                .is_some_and(|it: &crate::model::Object| matches!(it.shape(), Shape::Face(_))) =>
        {
            Ok(FaceId(index))
        }
        index => Err(json.fault(format_args!("object {index} of the part is no face; they count from 0"))),
    };
    let shell = |fields: &Fields| {
        let (faces, is_void) = (fields.need("faces")?.list(face)?, fields.flag("void")?);
        Ok(Shell { faces, is_closed: fields.flag("closed")? || is_void, is_void })
    };
    let body = |fields: &Fields| {
        let kind = fields
            .need("kind")?
            .choice([BodyKind::Solid, BodyKind::Sheet].into_iter().map(|kind| (kind.name(), kind)))?;
        let shells = fields.need("shells")?.list(|json| json.strictly(shell))?;
        let source = Some(fields.text("source")?.to_string()).filter(|source| !source.is_empty());
        Ok(Body { source, ..Body::new(kind, shells).with_name(fields.text("name")?) })
    };
    let bodies = part.list_of("bodies", |json| json.strictly(body))?;
    bodies.into_iter().for_each(|body| _ = brep.body(body));
    Ok(())
}

pub(super) fn save(body: &Body) -> Tidy {
    let shell = |shell: &Shell| {
        let faces = Tidy::list(shell.faces(), |face| Tidy::word(face.index()));
        Tidy::object([
            ("closed", Tidy::switch(shell.is_closed())),
            ("void", Tidy::switch(shell.is_void())),
            ("faces", Some(faces)),
        ])
    };
    Tidy::object([
        ("name", Tidy::string(body.name()).unless_empty()),
        ("source", body.source().map(Tidy::string)),
        ("kind", Some(Tidy::string(body.kind().name()))),
        ("shells", Some(Tidy::list(body.shells(), shell))),
    ])
}
